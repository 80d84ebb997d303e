import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

test('whatever state the hub is in, closing leaves no socket or timer, and prints nothing', async () => {
  const script = fileURLToPath(new URL('exit-scenarios.ts', import.meta.url));
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    '--no-deprecation',
    '--import=tsx',
    script,
  ]);
  expect({ stdout, stderr }).toEqual({ stdout: '[]\n', stderr: '' });
});
