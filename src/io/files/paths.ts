import { fileSystem, type Paths } from './file-system.js';

// Paths are spelt as the file system spells them: on Windows, with drives and backslashes.
export const basename: Paths['basename'] = (...given) => fileSystem().paths.basename(...given);
export const dirname: Paths['dirname'] = (...given) => fileSystem().paths.dirname(...given);
export const extname: Paths['extname'] = (...given) => fileSystem().paths.extname(...given);
export const isAbsolute: Paths['isAbsolute'] = (...given) => fileSystem().paths.isAbsolute(...given);
export const join: Paths['join'] = (...given) => fileSystem().paths.join(...given);
export const relative: Paths['relative'] = (...given) => fileSystem().paths.relative(...given);
export const resolve: Paths['resolve'] = (...given) => fileSystem().paths.resolve(...given);

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(resolve(folder), resolve(path));
  return route.split(/[\\/]/)[0] !== '..' && !isAbsolute(route);
}

/** The first name of a relative path. */
export const topOf = (path: string): string => path.split(/[\\/]/)[0];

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
