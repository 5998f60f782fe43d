import { readdirSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { cacheFolder, diskCache } from '../../src/node/cache.js';
import * as t from '../../src/tensor/index.js';
import { useProgramStore } from '../../src/tensor/store.js';
import { scratchFolder } from '../folders.js';
import { expectClose, gradientAt, hessianTimes } from './close.js';

afterEach(() => useProgramStore(undefined));

function useCache(folder = scratchFolder(), version = 'one') {
  useProgramStore(diskCache(version, { folderOf: () => folder }));
  return folder;
}

/** Σ w·exp(r·x), with the rates of one row of a table, after enough steps that change nothing to be worth storing. */
function weightedSum({ weights = [3, 4], rate = 0.3, row = 0, operation = t.exp, steps = 4 }) {
  return (x) => {
    for (let step = 0; step < 60; step++) x = t.log(t.exp(x));
    const table = t.constant([1.5, 2.5, 3.5, 4.5], [2, 2]);
    const terms = t.mul(t.constant(weights), operation(t.mul(t.mul(x, rate), t.unstack(table)[row])));
    return t.sum(t.scan(steps, [t.zeros([2])], ([total]) => ({ next: [t.add(total, terms)] })).final[0]);
  };
}

function expectClosedForm(options) {
  const { weights = [3, 4], rate = 0.3, row = 0, operation, steps = 4 } = options;
  const x = [0.2, -0.4];
  const rates = [1.5 + 2 * row, 2.5 + 2 * row].map((own) => own * rate);
  const terms = x.map((value, i) => steps * weights[i] * Math.exp(rates[i] * value));
  const objective = t.compileObjective(2, weightedSum(options));
  const shift = operation ? steps * (weights[0] + weights[1]) : 0;
  expectClose([objective.value(x)], [terms[0] + terms[1] - shift], 1e-12);
  const slopes = terms.map((term, i) => term * rates[i]);
  expectClose(gradientAt(objective, x), slopes, 1e-12);
  expectClose(hessianTimes(objective, x, [1, 1]), [slopes[0] * rates[0], slopes[1] * rates[1]], 1e-12);
  const compiled = t.compileFunction({ x: 2 }, (inputs) => ({ total: weightedSum(options)(inputs.x) }));
  expectClose(compiled.run({ x }).total, [terms[0] + terms[1] - shift], 1e-12);
  expectClose(compiled.jacobian({ x }, 'total', 'x'), slopes, 1e-12);
}

const identities = (folder) => readdirSync(folder).map((name) => `${name} ${statSync(join(folder, name)).ino}`);

describe('the cache of compiled programs', () => {
  it('serves a graph with other numbers, and gives the results of those numbers', () => {
    const folder = useCache();
    expectClosedForm({});
    const written = identities(folder);
    expect(written).toHaveLength(4);
    expectClosedForm({ weights: [7, 0.25], rate: -1.3 });
    expect(identities(folder)).toEqual(written);
  });

  it.each([[{ row: 1 }], [{ operation: t.expm1 }], [{ steps: 5 }], [{ rate: 2 }], [{ weights: [5, 5] }]])(
    'compiles afresh for another structure: %o',
    (change) => {
      const folder = useCache();
      expectClosedForm({});
      expectClosedForm(change);
      expect(readdirSync(folder)).toHaveLength(8);
    },
  );

  it('compiles afresh for another version of the engine', () => {
    const folder = useCache();
    expectClosedForm({});
    useCache(folder, 'two');
    expectClosedForm({});
    expect(readdirSync(folder)).toHaveLength(8);
  });

  it('replaces files that are changed, cut short, empty or renamed', () => {
    const folder = useCache();
    expectClosedForm({});
    const paths = readdirSync(folder).map((name) => join(folder, name));
    const sound = paths.map((path) => readFileSync(path));
    renameSync(paths[0], paths[1]);
    writeFileSync(paths[0], '');
    writeFileSync(paths[2], sound[2].subarray(0, -9));
    writeFileSync(paths[3], sound[3].with(sound[3].length >> 1, sound[3][sound[3].length >> 1] ^ 1));
    expectClosedForm({});
    expect(paths.map((path) => statSync(path).size)).toEqual(sound.map(({ length }) => length));
    expect(readFileSync(paths[3]).equals(sound[3])).toBe(true);
  });

  it('is done without where its folder cannot be made', () => {
    useCache(join(scratchFolder({ file: '' }), 'file', 'cache'));
    expectClosedForm({});
  });

  it("stays within its size, dropping what was used longest ago and none of the user's files", () => {
    const folder = scratchFolder({ 'notes.txt': 'x'.repeat(5000) });
    const cache = diskCache('one', { folderOf: () => folder, limit: 2500 });
    for (const name of ['used', 'idle']) cache.write(name, new Uint8Array(1000));
    for (const name of readdirSync(folder)) utimesSync(join(folder, name), 0, 0);
    cache.read('used');
    cache.write('new', new Uint8Array(1000));
    expect(['used', 'idle', 'new'].filter((name) => cache.read(name))).toEqual(['used', 'new']);
    expect(readdirSync(folder)).toContain('notes.txt');
  });

  it("is in the folder that OTOLITH_CACHE names, or else in the system's place for caches", () => {
    const env = { XDG_CACHE_HOME: 'caches', LOCALAPPDATA: 'local' };
    expect(cacheFolder({ env, platform: 'linux' })).toBe(join('caches', 'otolith'));
    expect(cacheFolder({ env, platform: 'win32' })).toBe(join('local', 'otolith', 'cache'));
    expect(cacheFolder({ env: { ...env, OTOLITH_CACHE: 'mine' }, platform: 'linux' })).toBe('mine');
    expect(cacheFolder({ env: { ...env, OTOLITH_CACHE: 'off' }, platform: 'linux' })).toBeUndefined();
  });
});
