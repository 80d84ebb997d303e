import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Metafile } from 'esbuild';
import { resolvePath } from '../src/settings/files/path.ts';
import { parseSettings } from '../src/settings/settings.ts';
import { mirror, type OutputFile } from './mirror.ts';
import { listFiles } from './stamp.mjs';

const ENTRY = 'dist/functions.js';

/** Gathers what `azd` uploads: the functions' bundle, the files that it reads, and nothing else. */
export async function writePackage(
  { outputs }: Pick<Metafile, 'outputs'>,
  { folder, env, to }: { folder: string; env: NodeJS.ProcessEnv; to: string },
): Promise<void> {
  // azd builds with its environment's settings. A bad one must fail here, not in an app that then has no functions.
  if (env.AZURE_ENV_NAME) parseSettings(anticipateResources(env), { folder, host: 'cli' });

  const bundle = new Set([ENTRY]);
  for (const file of bundle) {
    for (const { path, external } of outputs[file]?.imports ?? []) if (!external) bundle.add(path);
  }
  const files: OutputFile[] = [];
  const add = (name: string, contents: Uint8Array) =>
    files.push({ path: resolve(to, name), contents });
  for (const file of [...bundle, ...listFiles('dist/dashboard'), 'host.json'])
    add(file, await readFile(file));
  add(
    'package.json',
    Buffer.from(JSON.stringify({ name: 'moodwire', type: 'module', main: ENTRY })),
  );

  const usersFiles = {
    'topics.json': env.MOODWIRE_TOPICS || 'topics.json',
    'test-texts.txt': env.TEST_TEXTS,
  };
  for (const [name, given] of Object.entries(usersFiles)) {
    const path = given && resolvePath(folder, given);
    if (path && existsSync(path)) add(name, await readFile(path));
  }
  await mirror(to, files);
}

/** Stands in for what the template will make, whose addresses may not be known yet. */
function anticipateResources(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const scorer = env.SCORER?.trim().toLowerCase();
  if (scorer === 'azure') return { ...env, SCORER: '' };

  const endpoint = env.LLM_ENDPOINT?.trim();
  const hasOwnModel = endpoint && endpoint !== env.AZURE_LLM_ENDPOINT;
  if (scorer !== 'llm' || hasOwnModel) return env;
  if (env.LLM_KEY) {
    throw new Error(
      'LLM_KEY: the model that the deployment makes takes no key. Empty it, or set LLM_ENDPOINT to the address that it is for.',
    );
  }
  return { ...env, LLM_ENDPOINT: 'https://model.invalid', LLM_MODEL: env.LLM_MODEL || 'model' };
}
