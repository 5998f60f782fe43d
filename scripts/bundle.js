import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readJson, root } from './install.js';

/** Bundled CommonJS packages expect `require`. */
const requireShim =
  "import{createRequire as __requireFrom}from'node:module';const require=__requireFrom(import.meta.url);";

/** `{ z }` would bring in all of zod, with its messages in fifty languages. From `* as z` only what is used goes in. */
export const leanZod = {
  name: 'lean-zod',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace("import { z } from 'zod'", "import * as z from 'zod'"),
      loader: 'ts',
    }));
  },
};

/** Leaves every other command out of the script of `fit`. */
const fitOnly = {
  name: 'fit-only',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\// }, ({ importer, path }) =>
      importer.endsWith(join('cli', 'commands.ts')) && path !== './models/fit.js' ? { external: true } : undefined,
    );
  },
};

/** Compiled programs are cached under this, so that no other engine's are ever used. */
function engineVersion() {
  const folder = join(root, 'src', 'tensor');
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
  return files
    .sort()
    .reduce((hash, file) => hash.update(readFileSync(join(folder, file))), createHash('sha256'))
    .digest('hex');
}

const common = {
  define: { ENGINE_VERSION: JSON.stringify(engineVersion()) },
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // tfjs requires node-fetch only to download a model, and it would double the size of the engine.
  external: ['@tensorflow/tfjs-node', 'node-fetch'],
  minifyWhitespace: true,
  legalComments: 'none',
};

/** Bundles the command line, the library and each worker into `out`. Gives the source files that went in. */
export async function bundle(out) {
  const workers = readdirSync(join(root, 'src'), { recursive: true }).filter((file) => file.endsWith('worker.ts'));
  const entries = ['cli/otolith.ts', 'index.ts', ...workers];
  const { metafile } = await build({
    ...common,
    entryPoints: entries.map((file) => ({ in: join('src', file), out: basename(file, '.ts') })),
    outdir: out,
    chunkNames: 'chunk-[hash]',
    splitting: true,
    format: 'esm',
    banner: { js: requireShim },
    plugins: [leanZod],
    metafile: true,
  });
  const written = Object.keys(metafile.outputs).map((path) => basename(path));
  for (const name of readdirSync(out))
    if (/\.(js|bytecode)$/.test(name) && !written.includes(name)) rmSync(join(out, name));
  const copied = Object.values(readJson('src/node/painter-files.json')).map((file) => `node_modules/${file}`);
  for (const file of copied) copyFileSync(join(root, file), join(out, basename(file)));
  return [...Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)), ...copied];
}

/** Bundles the command line again with only `fit`, as the one function that src/node/bytecode.ts calls. */
export async function bundleFit(outfile) {
  await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { ...common.define, 'import.meta.url': 'scriptUrl' },
    banner: { js: "(function(module,require,scriptUrl){'use strict';" },
    footer: { js: '})' },
    plugins: [leanZod, fitOnly],
  });
}
