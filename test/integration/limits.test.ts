import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, it } from 'vitest';
import { processors, useProcessors } from '../../src/batch/processors.js';
import { refuseLongTable } from '../../src/io/formats/stockplotr/size.js';
import { buildModel } from '../../src/model/model.js';
import { range } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { filesIn, otolith, scratchFolder } from '../folders.js';
import { smallFleet, smallModel, smallPool, smallStock } from '../models.js';
import { runOtolith } from './built.js';
import { cases, commandsOn, modelAt } from './models-at-limits.js';

const given = processors();
const { stringify } = JSON;
afterEach(() => {
  useProcessors(given);
  JSON.stringify = stringify;
});

/** The places of NaN in a result. */
function nanIn(value, path = ''): string[] {
  if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? [path] : [];
  return Object.entries(value).flatMap(([key, entry]) => nanIn(entry, `${path}.${key}`));
}

// FUZZ=20 tries twenty times as many.
const fuzz = Number(process.env.FUZZ ?? 1);
const plainCase = fc.sample(cases, { seed: 1, numRuns: 1 })[0];

it(
  'has no command that fails or gives NaN, on models with numbers at their limits',
  { timeout: 600_000 * fuzz },
  () => {
    useProcessors({});
    // JSON would hide a NaN as null, so results are searched on their way to it.
    const hidden: string[] = [];
    JSON.stringify = (value, replacer, indent) => {
      if (indent || value?.totals) hidden.push(...nanIn(value));
      return stringify(value, replacer, indent);
    };
    const property = fc.asyncProperty(cases, async ({ shape, chosen }) => {
      const folder = scratchFolder({ 'model.yaml': stringify(modelAt(shape, chosen)) });
      for (const args of commandsOn(join(folder, 'model.yaml'), join(folder, 'run'), folder)) {
        const { status, stdout, stderr } = await otolith(...args);
        expect(status, `${args[0]}: ${stderr}`).not.toBe(70);
        expect(stdout + stderr, args[0]).not.toMatch(/\bNaN\b/);
        expect(hidden, args[0]).toEqual([]);
      }
      const files = Object.entries(filesIn(folder));
      expect(files.flatMap(([name, text]) => (/\bNaN\b/.test(text) ? name : []))).toEqual([]);
    });
    const examples = [[{ ...plainCase, chosen: ['steepness 0.2'] }]];
    return fc.assert(property, { seed: 2004, numRuns: 3 * fuzz, examples, endOnFailure: true });
  },
);

it('checks and fits 20 stocks of 120 ages in 20 habitats in under 1 GB', { timeout: 600_000 }, async () => {
  const habitats = range(1, 20).map((place) => `reef ${place}`);
  const stock = (habitat, place) => {
    const routes = [{ from: habitat, to: habitats.at(place - 1), share: 0.1 }];
    return [`stock ${place}`, smallStock({ habitat, movement: { model: 'routes', routes } })];
  };
  const catches = range(2001, 2020).map((year) => ({ fleet: 'line', year, unit: 'weight', value: 800, sd: 0.2 }));
  const model = smallModel({
    years: { first: 2001, last: 2020 },
    ages: { first: 1, last: 120 },
    habitats,
    stocks: Object.fromEntries(habitats.map(stock)),
    recruitment: { snapper: smallPool({ logR0: { value: 7, phase: 1 } }) },
    fleets: { line: smallFleet() },
    data: { catches },
  });
  const folder = scratchFolder({
    'model.yaml': JSON.stringify(model),
    'peak.cjs': `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`,
  });
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(join(folder, 'peak.cjs'))}` };
  for (const args of [['check'], ['fit', '--out', join(folder, 'run')]]) {
    const { status, stderr } = await runOtolith([...args, join(folder, 'model.yaml')], env);
    expect(status, stderr).toBe(0);
    expect(Number(/peak (\d+)/.exec(stderr)[1]), 'kB').toBeLessThan(2 ** 20);
  }
  const lines = readFileSync(join(folder, 'run', 'catch-at-age.csv'), 'utf8')
    .trimEnd()
    .split('\n');
  expect(lines.length).toBe(1 + 20 * 20 * 20 * 120);
  expect(lines.at(-1)).toMatch(/^line,2020,stock 19,reef 20,120,/);
});

it('refuses a table for stockplotr that could not be written', () => {
  const model = buildModel(parseSpec(smallModel({ years: { first: 1, last: 1000 }, ages: { first: 1, last: 700 } })));
  expect(() => refuseLongTable(model)).toThrow('2,800,000 rows by age');
});
