import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import '../batch/in-process.js';
import { scratchFolder } from '../folders.js';
import { namesIn } from './names.js';
import { lostNames, namedData, shapesOf } from './shapes.js';

const released = JSON.parse(readFileSync(packagePath('test/fixtures/released/4f6108a.json'), 'utf8'));
const today = namesIn(packagePath(), scratchFolder());

it.each(Object.keys(released))('none of the %s of commit 4f6108a is lost', async (kind) => {
  expect(lostNames(released[kind], shapesOf(await today[kind]()))).toEqual([]);
});

it('a name that is added passes, and one that is lost is given with its path', () => {
  const earlier = shapesOf(namedData({ years: [{ f: 1 }, { spr: 1 }], final: { f: 1, spr: 1 } }));
  const now = shapesOf(namedData({ years: [{ f: 1, added: 1 }], final: { f: 1, spr: 1 }, added: {} }));
  expect(lostNames(earlier, now)).toEqual(['years > spr']);
});
