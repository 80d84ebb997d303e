import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { mirror } from './mirror.ts';
import { writePackage } from './package.ts';
import { hashSources, writeStamp } from './stamp.mjs';

const PACKAGE = 'dist/package';

// Before the bundler reads them, so that an edit during the build leaves it stale.
const sources = hashSources();

/** Copies the model's weights beside the bundles, and gives the scorer the path of the copy. */
const weights: Plugin = {
  name: 'weights',
  setup(bundler) {
    bundler.onResolve({ filter: /\/weights-path\.ts$/ }, ({ resolveDir }) => ({
      path: join(resolveDir, 'weights.bin'),
    }));
  },
};

const { metafile, outputFiles: server } = await build({
  write: false,
  entryPoints: {
    cli: 'src/cli/main.ts',
    functions: 'src/functions/main.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Names are kept, so that a stack trace reads well, and lines are short, since Node prints the one that threw.
  minifyWhitespace: true,
  lineLimit: 120,
  // Escapes would swell the language data.
  charset: 'utf8',
  // The Functions worker supplies the first at run time; the others cannot be bundled, and are never deployed.
  external: ['@azure/functions-core', 'azurite', 'libsql'],
  // Its UMD build breaks in a bundle.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  // The CommonJS dependencies need a `require`.
  banner: {
    js: "import { createRequire as __require_ } from 'node:module'; const require = __require_(import.meta.url);",
  },
  plugins: [weights],
  loader: { '.bin': 'file' },
  metafile: true,
  logLevel: 'warning',
});
const { outputFiles: browser } = await build({
  write: false,
  entryPoints: ['main.tsx', 'style.css', 'index.html', 'icon.svg'].map((file) => ({
    in: `src/dashboard/${file}`,
    out: /\.(tsx|css)$/.test(file) ? 'app' : file.replace(/\.\w+$/, ''),
  })),
  outdir: 'dist/dashboard',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  loader: { '.html': 'copy', '.svg': 'copy' },
  logLevel: 'warning',
});
await mirror('dist', [...server, ...browser], [PACKAGE]);
await chmod('dist/cli.js', 0o755);
await writePackage(metafile, { folder: '.', env: process.env, to: PACKAGE });
writeStamp(sources);
