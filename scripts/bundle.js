import { build } from 'esbuild';
import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readJson, root } from './install.js';

/** Bundled CommonJS packages expect `require`. */
const requireShim =
  "import{createRequire as __requireFrom}from'node:module';const require=__requireFrom(import.meta.url);";

/** zod's messages in fifty other languages would be parsed at every start, and never shown. */
const englishOnly = {
  name: 'english-only',
  setup(bundler) {
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/** Bundles the command line, the library and each worker into `out`. Gives the source files that went in. */
export async function bundle(out) {
  const workers = readdirSync(join(root, 'src'), { recursive: true }).filter((file) => file.endsWith('worker.ts'));
  const entries = ['cli/otolith.ts', 'index.ts', ...workers];
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: entries.map((file) => ({ in: join('src', file), out: basename(file, '.ts') })),
    outdir: out,
    chunkNames: 'chunk-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    // tfjs requires node-fetch only to download a model, and it would double the size of the engine.
    external: ['@tensorflow/tfjs-node', 'node-fetch'],
    minifyWhitespace: true,
    legalComments: 'none',
    banner: { js: requireShim },
    plugins: [englishOnly],
    metafile: true,
  });
  const written = Object.keys(metafile.outputs).map((path) => basename(path));
  for (const name of readdirSync(out)) if (name.endsWith('.js') && !written.includes(name)) rmSync(join(out, name));
  const copied = Object.values(readJson('src/node/painter-files.json')).map((file) => `node_modules/${file}`);
  for (const file of copied) copyFileSync(join(root, file), join(out, basename(file)));
  return [...Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)), ...copied];
}
