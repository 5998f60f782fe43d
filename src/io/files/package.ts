import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readFileSync } from 'node:fs';

/** The build puts every script straight into dist/. */
const bundled = !import.meta.url.endsWith('.ts');
const root = fileURLToPath(new URL(bundled ? '..' : '../../..', import.meta.url));

/** A file or folder that ships with the package, such as `models/porch-2004`. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

const loader = (entry: string): string => pathToFileURL(createRequire(import.meta.url).resolve(entry)).href;

/** What to hand to `new Worker` to run a `*worker.ts` of src/, such as `batch/worker`: its bundle, or in a checkout the source itself. */
export function workerScript(name: string): URL {
  if (bundled) return pathToFileURL(packagePath('dist', `${basename(name)}.js`));
  const [api, source] = [
    loader('tsx/esm/api').replace(/\.cjs$/, '.mjs'),
    pathToFileURL(packagePath('src', `${name}.ts`)).href,
  ];
  const script = `import { register } from ${JSON.stringify(api)}; register(); await import(${JSON.stringify(source)});`;
  return new URL(`data:text/javascript,${encodeURIComponent(script)}`);
}

/** The program and arguments that start this same `otolith` in another process. */
export function ownCommand(): string[] {
  if (bundled) return [process.execPath, packagePath('dist', 'otolith.js')];
  return [process.execPath, '--import', loader('tsx'), packagePath('src', 'cli', 'otolith.ts')];
}

/** The package's version. */
export const version: string = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
