import { build } from 'esbuild';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Bundles the command line, the library and each worker into `out`. Gives the source files that went in. */
export async function bundle(root, out) {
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
    external: ['@tensorflow/tfjs-node'],
    minify: true,
    legalComments: 'none',
    metafile: true,
    // Bundled CommonJS packages expect `require`.
    banner: {
      js: "import{createRequire as __requireFrom}from'node:module';const require=__requireFrom(import.meta.url);",
    },
  });
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}
