import { chmod, rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { writePackage } from './package.ts';

await rm('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    cli: 'src/cli/main.ts',
    functions: 'src/functions/main.ts',
    keeper: 'src/storage/embedded/keeper.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The Functions worker supplies the first at run time; the second is too big to bundle and never deployed.
  external: ['@azure/functions-core', 'azurite'],
  // Its UMD build breaks in a bundle.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  // The CommonJS dependencies need a `require`.
  banner: {
    js: "import { createRequire as __require_ } from 'node:module'; const require = __require_(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
await chmod('dist/cli.js', 0o755);
await writePackage(metafile, { folder: '.', env: process.env, to: 'dist/package' });
