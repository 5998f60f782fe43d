/** Compiled programs on disk. The cache only saves time, so no failure of it is an error. */
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { ProgramStore } from '../tensor/store.js';

const mostBytes = 200 * 2 ** 20;
const digestBytes = 32;
/** Nothing else is ever removed from the folder, which may be one of the user's own. */
const ownFile = /^[0-9a-f]{64}\.compiled(\.[0-9a-f-]+)?$/;

/** The folder that `OTOLITH_CACHE` names, or the system's place for caches. Nothing if it says `off`. */
export function cacheFolder({ env, platform }: Pick<NodeJS.Process, 'env' | 'platform'> = process): string | undefined {
  if (env.OTOLITH_CACHE) return env.OTOLITH_CACHE === 'off' ? undefined : env.OTOLITH_CACHE;
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'otolith', 'cache');
  if (platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'otolith');
  return join(env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'otolith');
}

function orNothing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Removes the files that were used longest ago, until the rest fit. */
function trim(folder: string, limit: number): void {
  const files = readdirSync(folder).flatMap((name) => {
    const stats = ownFile.test(name) && statSync(join(folder, name), { throwIfNoEntry: false });
    return stats ? { name, size: stats.size, used: stats.mtimeMs } : [];
  });
  let kept = 0;
  for (const { name, size } of files.sort((a, b) => b.used - a.used))
    if ((kept += size) > limit) orNothing(() => rmSync(join(folder, name)));
}

/**
 * `version` stands for the engine's code. A file starts with a digest of its name and its content, so one that is
 * damaged, cut short or renamed is passed over, and then replaced.
 */
export function diskCache(
  version: string,
  { folderOf = cacheFolder, limit = mostBytes }: { folderOf?: () => string | undefined; limit?: number } = {},
): ProgramStore {
  const digest = (name: string, content: NodeJS.ArrayBufferView | string = ''): Buffer =>
    createHash('sha256').update(`${version} ${name}\n`).update(content).digest();
  const inFolder = <Result>(name: string, work: (path: string, folder: string) => Result): Result | undefined =>
    orNothing(() => {
      const folder = folderOf();
      return folder === undefined ? undefined : work(join(folder, `${digest(name).toString('hex')}.compiled`), folder);
    });
  return {
    nameOf: (signature) => digest('', signature).toString('hex'),
    read: (name) =>
      inFolder(name, (path) => {
        const file = readFileSync(path);
        const content = file.subarray(digestBytes);
        if (!digest(name, content).equals(file.subarray(0, digestBytes))) return undefined;
        orNothing(() => utimesSync(path, new Date(), new Date()));
        return deserialize(content) as unknown;
      }),
    write: (name, value) =>
      inFolder(name, (path, folder) => {
        const content = serialize(value);
        if (content.length > limit / 2) return;
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        const part = `${path}.${randomUUID()}`;
        try {
          writeFileSync(part, Buffer.concat([digest(name, content), content]));
          renameSync(part, path);
        } finally {
          rmSync(part, { force: true });
        }
        trim(folder, limit);
      }),
  };
}
