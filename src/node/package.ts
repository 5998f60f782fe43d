import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The build puts every script straight into dist/. */
const bundled = !import.meta.url.endsWith('.ts');

export const packageFolder = fileURLToPath(new URL(bundled ? '..' : '../..', import.meta.url));

const loader = (entry: string): string => pathToFileURL(createRequire(import.meta.url).resolve(entry)).href;

/** What to hand to `new Worker` to run a `*worker.ts` of this folder: its bundle, or in a checkout the source itself. */
export function workerScript(name: string): URL {
  if (bundled) return pathToFileURL(join(packageFolder, 'dist', `${name}.js`));
  const [api, source] = [
    loader('tsx/esm/api').replace(/\.cjs$/, '.mjs'),
    pathToFileURL(join(packageFolder, 'src', 'node', `${name}.ts`)).href,
  ];
  const script = `import { register } from ${JSON.stringify(api)}; register(); await import(${JSON.stringify(source)});`;
  return new URL(`data:text/javascript,${encodeURIComponent(script)}`);
}

/** The program and arguments that start this same `otolith` in another process. */
export function ownCommand(): string[] {
  if (bundled) return [process.execPath, join(packageFolder, 'dist', 'otolith.js')];
  return [process.execPath, '--import', loader('tsx'), join(packageFolder, 'src', 'cli', 'otolith.ts')];
}

/** A file of another package, which the build copies into dist/. */
export function copiedFile(file: string): string {
  return bundled ? join(packageFolder, 'dist', basename(file)) : join(packageFolder, 'node_modules', file);
}
