import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from './cli.ts';
import { startFunctionsHost } from './functions-host.ts';

/** The deployment package under a Functions host, in a folder with no node_modules above it. */
export async function unpacked(env, files = {}) {
  const user = workspace(env, files);
  cpSync('dist/package', user.folder, { recursive: true, force: false });
  const { main } = JSON.parse(readFileSync(join(user.folder, 'package.json'), 'utf8'));
  const host = await startFunctionsHost(join(user.folder, main), { env, cwd: user.folder }).catch(
    async (error) => {
      await user.close();
      throw error;
    },
  );
  return { user, host, close: () => host.close().finally(user.close) };
}
