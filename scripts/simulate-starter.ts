// Draws the tables of models/starter from its own model, at the true values below.
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'yaml';
import { simulateData } from '../src/diagnostics/simulation/simulate.js';
import { packagePath } from '../src/io/files/package.js';
import { modelFiles } from '../src/io/model/write.js';
import '../src/node/index.js';
import { range } from '../src/numerics/lists.js';
import { randomStream } from '../src/numerics/random.js';
import { parseSpec } from '../src/spec/parse.js';

const pathOf = (name: string): string => packagePath('models', 'starter', name);
const model = parse(readFileSync(pathOf('model.yaml'), 'utf8'));
const years = range(model.years.first, model.years.last);
const bins = range(model.ages.first, model.ages.last);

/** Commercial F peaks in 2008 and is then cut. Recreational F grows throughout. */
const fleets = {
  commercial: {
    unit: 'weight',
    cv: 0.05,
    midpoint: 3.5,
    slope: 2,
    f: (year: number) => 0.03 + 0.3 * Math.exp(-(((year - 2008) / 10) ** 2)),
  },
  recreational: {
    unit: 'numbers',
    cv: 0.1,
    midpoint: 2.5,
    slope: 2.5,
    f: (year: number) => 0.02 + 0.005 * (year - years[0]),
  },
};

const values: Record<string, number> = { 'recruitment.snapper.logR0': 8 };
for (const [name, { midpoint, slope, f }] of Object.entries(fleets)) {
  values[`fleets.${name}.selectivity.age.midpoint`] = midpoint;
  values[`fleets.${name}.selectivity.age.slope`] = slope;
  for (const year of years) values[`fleets.${name}.fishing.${year}`] = f(year);
}

const data = {
  catches: Object.entries(fleets).flatMap(([fleet, { unit, cv }]) =>
    years.map((year) => ({ fleet, year, unit, value: 1, cv })),
  ),
  indices: years.slice(5).map((year) => ({ fleet: 'video', year, value: 1, cv: 0.2 })),
  ageCompositions: Object.keys(fleets).flatMap((fleet) =>
    years.slice(5).map((year) => ({ fleet, year, sampleSize: 100, bins, counts: bins.map(() => 1) })),
  ),
};

const drawn = simulateData(parseSpec({ ...model, data }), { random: randomStream(2), values, newDeviations: true }).spec
  .data;
const rounded = (table: 'catches' | 'indices'): object[] =>
  data[table].map((row, place) => ({ ...row, value: Number(drawn[table][place].value.toPrecision(4)) }));
const ageCompositions = data.ageCompositions.map((row, place) => ({
  ...row,
  counts: drawn.ageCompositions[place].counts,
}));
const files = modelFiles(
  { ...model, data: { catches: rounded('catches'), indices: rounded('indices'), ageCompositions } },
  '',
);

for (const [name, text] of files)
  if (name.endsWith('.csv')) writeFileSync(pathOf(name.replace('age-compositions', 'ages')), text);
