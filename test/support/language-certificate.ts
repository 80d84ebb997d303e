import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** A throw-away certificate for 127.0.0.1, since the SDK sends bearer tokens over TLS only. Needs `openssl`. */
export async function loopbackCertificate(): Promise<{ key: string; cert: string }> {
  const cwd = await mkdtemp(join(tmpdir(), 'moodwire-tls-'));
  const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -keyout key -out cert
    -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1`;
  try {
    await promisify(execFile)('openssl', command.split(/\s+/), { cwd });
    return {
      key: await readFile(join(cwd, 'key'), 'utf8'),
      cert: await readFile(join(cwd, 'cert'), 'utf8'),
    };
  } finally {
    await rm(cwd, { recursive: true });
  }
}
