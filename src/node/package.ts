import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The build puts every script straight into dist/. */
const bundled = !import.meta.url.endsWith('.ts');

export const packageFolder = fileURLToPath(new URL(bundled ? '..' : '../..', import.meta.url));

const loader = (entry: string): string => pathToFileURL(createRequire(import.meta.url).resolve(entry)).href;

/**
 * What to hand to `new Worker` to run a `*worker.ts` of this folder: its bundle, or in a checkout the source itself. A worker
 * inherits Node's flags, and `--input-type` forbids a file as the entry point. So the entry is a text that imports the file.
 */
export function workerScript(name: string): URL {
  const importOf = (address: string): string => `await import(${JSON.stringify(address)})`;
  const fileAt = (...parts: string[]): string => pathToFileURL(join(packageFolder, ...parts)).href;
  const script = bundled
    ? importOf(fileAt('dist', `${name}.js`))
    : `(${importOf(loader('tsx/esm/api').replace(/\.cjs$/, '.mjs'))}).register(); ${importOf(fileAt('src', 'node', `${name}.ts`))}`;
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
