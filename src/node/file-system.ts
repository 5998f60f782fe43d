import fs from 'node:fs';
import paths from 'node:path';
import type { FileSystem } from '../io/files/file-system.js';
import { packageFolder } from './package.js';

/** The machine's own files, with its own spelling of paths. */
export const nodeFileSystem: FileSystem = {
  paths,
  packageFolder,
  status(path, { followLinks } = { followLinks: true }) {
    const entry = followLinks ? fs.statSync(path) : fs.lstatSync(path);
    const kind = entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';
    return { kind, bytes: entry.size, modified: entry.mtimeMs };
  },
  list: (folder) => fs.readdirSync(folder),
  realPath: (path) => fs.realpathSync.native(path),
  read: (path) => fs.readFileSync(path),
  create(path, content) {
    const descriptor = fs.openSync(path, 'wx');
    try {
      fs.writeFileSync(descriptor, content);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  },
  makeFolder: (path) => void fs.mkdirSync(path, { recursive: true }),
  rename: (from, to) => fs.renameSync(from, to),
  remove: (path) => fs.rmSync(path, { recursive: true, force: true, maxRetries: 4 }),
  removeIfEmpty(folder) {
    try {
      fs.rmdirSync(folder);
    } catch {
      // It is gone, or in use again.
    }
  },
  checkWritable: (folder) => fs.accessSync(`${folder}/.`, fs.constants.W_OK),
};
