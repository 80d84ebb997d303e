import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const onPath = (name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

/** Chromium's path, if this machine has one. With CHROMIUM set, the browser tests cannot be skipped. */
export const CHROMIUM =
  process.env.CHROMIUM ||
  ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);

/** The network guard does not reach into Chromium, so these keep it on loopback. */
export const launchBrowser = async () =>
  (await import('playwright-core')).chromium.launch({
    executablePath: CHROMIUM,
    args: [
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--no-proxy-server',
      '--disable-quic',
      '--disable-gpu',
    ],
  });
