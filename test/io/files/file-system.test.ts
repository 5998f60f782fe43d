import { createHash } from 'node:crypto';
import { join, win32 } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, it } from 'vitest';
import { useFileSystem } from '../../../src/io/files/file-system.js';
import { sha256 } from '../../../src/io/files/hash.js';
import { memoryFileSystem } from '../../../src/io/files/memory.js';
import { isWithin, join as joined } from '../../../src/io/files/paths.js';
import { nodeFileSystem } from '../../../src/node/file-system.js';
import { scratchFolder } from '../../folders.js';

afterEach(() => useFileSystem(nodeFileSystem));

describe('the file system in memory', () => {
  const actions = {
    status: (files, path) => files.status(path).kind,
    list: (files, path) => files.list(path).sort(),
    read: (files, path) => [...files.read(path)],
    create: (files, path) => files.create(path, 'é'),
    removeIfEmpty: (files, path) => void (files.makeFolder(join(path, '..')), files.removeIfEmpty(path)),
    makeFolder: (files, path) => files.makeFolder(path),
    rename: (files, path, other) => files.rename(path, other),
    remove: (files, path) => void (files.makeFolder(join(path, '..')), files.remove(path)),
    checkWritable: (files, path) => files.checkWritable(path),
  };
  const path = fc.array(fc.constantFrom('a', 'b'), { minLength: 1, maxLength: 2 });
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(actions)), path, path), { minLength: 30 });

  function outcomes(files, root, steps) {
    return steps.map(([action, ...paths]) => {
      try {
        return actions[action](files, ...paths.map((names) => join(root, ...names)));
      } catch (error) {
        // Where a move is wrong in two ways, systems differ in which they name.
        return action === 'rename' ? 'refused' : error.code;
      }
    });
  }

  it.skipIf(process.platform === 'win32')('answers and refuses as the disk does', () => {
    const property = fc.property(steps, (steps) => {
      expect(outcomes(memoryFileSystem(), '/', steps)).toEqual(outcomes(nodeFileSystem, scratchFolder(), steps));
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('keeps its own copy of what is written and read', () => {
    const bytes = Uint8Array.of(1);
    const files = memoryFileSystem({ 'data/one': bytes });
    bytes[0] = files.read('data/one')[0] = 2;
    expect(files.read('/data/one')).toEqual(Uint8Array.of(1));
  });
});

it('paths are spelt as the file system spells them, as on Windows', () => {
  useFileSystem({ ...nodeFileSystem, paths: win32 });
  expect(joined('C:\\runs', 'base/inputs')).toBe('C:\\runs\\base\\inputs');
  const paths = ['c:\\Runs\\base', 'D:\\runs\\base', '\\\\server\\runs\\base', 'C:\\runs\\..\\base'];
  expect(paths.map((path) => isWithin('C:\\runs', path))).toEqual([true, false, false, false]);
});

it("a hash is OpenSSL's SHA-256, of text and of bytes", () => {
  for (const content of ['', 'Lutjanus – 鯛 \ud800'.repeat(9), new Uint8Array(300).fill(200).subarray(7)]) {
    expect(sha256(content)).toBe(createHash('sha256').update(content).digest('hex'));
  }
});
