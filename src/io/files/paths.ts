import { isAbsolute, relative, resolve } from 'node:path';

export { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(resolve(folder), resolve(path));
  return route.split(/[\\/]/)[0] !== '..' && !isAbsolute(route);
}

/** A path as a user would type it: from the working folder if it lies below that. */
export function displayPath(path: string): string {
  return isWithin('.', path) ? relative('.', path) || '.' : resolve(path);
}

/** A user's name made safe as the name of one file or folder, on any system. */
export function fileNameOf(name: string): string {
  const safe = name
    .normalize('NFC')
    .replace(/[^\p{L}\p{N}._-]+/gu, '-')
    .replace(/^[.-]+|[.-]+$/g, '')
    .slice(0, 60);
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(safe) ? `_${safe}` : safe || 'unnamed';
}
