/** Small random models in which a few numbers stand at the limits of what is valid, and every command to try on them. */
import fc from 'fast-check';
import { range } from '../../src/numerics/lists.js';

const logistic = (midpoint) => ({ curve: 'logistic', midpoint, slope: 1.5 });
const loose = (value) => ({ value, prior: { distribution: 'normal', mean: value, sd: 0.2 } });

const shapes = fc.record({
  curve: fc.constantFrom('beverton-holt', 'beverton-holt', 'ricker', 'shepherd', 'ricker-power', 'hockey-stick'),
  method: fc.constantFrom('parameters', 'catch', 'effort'),
  catchEquation: fc.constantFrom('baranov', 'baranov', 'pope'),
  measure: fc.constantFrom('exploitation-biomass', 'exploitation-numbers', 'apical-sum', 'pooled-ages', 'mean-of-ages'),
  reference: fc.constantFrom('msy', 'spr', 'spawnTarget', 'f01'),
  seasons: fc.constantFrom(1, 1, 1, 2),
  stocks: fc.constantFrom(1, 1, 2),
  initialF: fc.constantFrom(0, 0.05),
});

function ordinaryModel({ curve, method, catchEquation, measure, reference, seasons, stocks, initialF }) {
  const years = range(2001, 2008);
  const habitats = ['east', 'west'].slice(0, stocks);
  const byStock = (make) => Object.fromEntries(habitats.map((name, place) => [name, make(name, habitats[1 - place])]));
  const steepness = curve === 'hockey-stick' ? { breakpoint: 0.3, floor: 0.1 } : { steepness: 0.7 };
  return {
    formatVersion: 1,
    units: { numbers: 'thousands', weight: 'kg' },
    years: { first: 2001, last: 2008 },
    ages: { first: 1, last: 5 },
    lengths: { bins: { from: 10, to: 70, width: 15 } },
    seasons,
    habitats,
    catchEquation,
    stocks: byStock((habitat, to) => ({
      habitat,
      naturalMortality: 0.3,
      growth: { curve: 'von-bertalanffy', asymptoticLength: 60, k: 0.4, t0: 0, spread: { young: 0.1, old: 0.1 } },
      weight: { coefficient: 2e-5, exponent: 3 },
      maturity: { age: logistic(2) },
      femaleShare: 0.5,
      movement: to && { model: 'routes', routes: [{ from: habitat, to, share: 0.1 }] },
    })),
    recruitment: byStock(() => ({
      curve,
      logR0: loose(7),
      ...steepness,
      ...(['shepherd', 'ricker-power'].includes(curve) && { power: 1.5 }),
      deviations: { sd: 0.4, from: 2005 },
    })),
    fleets: {
      line: {
        fishing: method === 'effort' ? { method, effort: 0.1 } : { method },
        initialF,
        selectivity: { age: logistic(loose(2)) },
        ...(seasons * stocks > 1 ? { sizeLimit: 30 } : { retention: { length: logistic(30) } }),
        releaseMortality: 0.3,
      },
      shrimp: { type: 'bycatch', fishing: { method: 'effort', effort: 0.1 }, selectivity: { age: [1, 0, 0, 0, 0] } },
      video: { type: 'survey' },
    },
    reporting: { fishingMortality: measure },
    referencePoints: { status: { reference } },
    projections: { to: 2012, scenarios: { target: { f: reference }, quota: { quota: 200 }, plan: { f: 'rebuild' } } },
    data: {
      catches: years.flatMap((year) =>
        range(1, seasons).map((season) => ({
          fleet: 'line',
          year,
          season,
          unit: 'weight',
          value: 100 + 20 * (year % 3),
          sd: 0.1,
        })),
      ),
      indices: years.map((year) => ({ fleet: 'video', year, value: 1 + 0.2 * Math.sin(year), sd: 0.2 })),
      ageCompositions: years.map((year) => ({
        fleet: 'line',
        year,
        sampleSize: 20,
        bins: range(1, 5),
        counts: [2, 6 + (year % 3), 5, 3, 6],
      })),
    },
  };
}

const everyRow = (table, changes) => (model) => model.data[table].forEach((row) => Object.assign(row, changes));
const inStock = (changes) => (model) => Object.assign(model.stocks.east, changes);
const inPool = (changes) => (model) => Object.assign(model.recruitment.east, changes);
const inFleet = (changes) => (model) => Object.assign(model.fleets.line, changes);
const inProjections = (changes) => (model) => Object.assign(model.projections, changes);
const withShape = (steepness, breakpoint) => (model) =>
  inPool(model.recruitment.east.curve === 'hockey-stick' ? { breakpoint, floor: 0 } : { steepness })(model);

/** For a limit that leaves a fleet without a catch, which no observation of one could then be fitted to. */
const unobserved = (limit) => (model) => {
  inFleet({ fishing: { method: 'effort', effort: 0.1 } })(model);
  Object.assign(model.data, { catches: [], ageCompositions: [] });
  limit(model);
};

/** Stands for the least of a number that must be above 0. */
const least = 1e-9;

const withAges = (first, last) => (model) => {
  Object.assign(model.ages, { first, last });
  model.fleets.shrimp.selectivity = { age: { byAge: { [first]: 1, [first + 1]: 0 } } };
  everyRow('ageCompositions', { bins: range(first, last), counts: range(first, last).map((age) => 1 + age) })(model);
};

const withYears = (first) => (model) => {
  model.years.first = first;
  for (const pool of Object.values(model.recruitment)) if (pool.deviations) delete pool.deviations.from;
  for (const table in model.data) model.data[table] = model.data[table].filter(({ year }) => year >= first);
};

/** Each takes a number to an end of its range in src/spec/domains.ts or in the schema. */
export const limits = {
  'steepness 0.2': withShape(0.2, 1),
  'steepness 1': withShape(1, 0),
  'no M': inStock({ naturalMortality: 0 }),
  'no M and no plus group': (model) => (inStock({ naturalMortality: 0 })(model), (model.ages.plusGroup = false)),
  'no survivors': inStock({ naturalMortality: 50 }),
  'one mature age': inStock({ maturity: { age: { byAge: { 0: 1, 2: 0 } } } }),
  'no maturity': inStock({ maturity: { age: 0 } }),
  'no females': inStock({ femaleShare: 0 }),
  'no weight': inStock({ weight: 0 }),
  'no spread of lengths': (model) => Object.assign(model.stocks.east.growth.spread, { young: 0, old: 0 }),
  'no growth': (model) => (model.stocks.east.growth.k = 0),
  'all fish leave': (model) => model.stocks.east.movement?.routes.forEach((route) => (route.share = 1)),
  'least sd of recruits': inPool({ deviations: { sd: least } }),
  'recruits on a random walk': inPool({ deviations: { sd: 0.3, correlation: 1 } }),
  'recruits that alternate': inPool({ deviations: { sd: 0.3, correlation: -1 } }),
  'nothing to estimate': (model) => {
    for (const pool of Object.values(model.recruitment)) Object.assign(pool, { logR0: 7, deviations: undefined });
    inFleet({ fishing: { method: 'catch' }, selectivity: { age: logistic(2) } })(model);
  },
  'spawning at the end': (model) => (model.spawning = { timing: 1 }),
  'no selectivity': unobserved(inFleet({ selectivity: { age: 0 } })),
  'no retention': unobserved(inFleet({ retention: 0 })),
  'no legal fish': unobserved(inFleet({ sizeLimit: 1000 })),
  'no deaths on release': inFleet({ releaseMortality: 0 }),
  'no effort': unobserved(inFleet({ fishing: { method: 'effort', effort: 0 } })),
  'collapsed at the start': unobserved((model) => (inFleet({ initialF: 20 })(model), (model.data.indices = []))),
  'no fleets': (model) =>
    Object.assign(model, {
      fleets: { line: { type: 'survey' }, shrimp: { type: 'survey' }, video: { type: 'survey' } },
      data: { ...model.data, catches: [] },
    }),
  'no bycatch': (model) => (model.fleets.shrimp.fishing = { method: 'effort', effort: 0 }),
  'bycatch of every recruit': (model) => (model.fleets.shrimp.fishing = { method: 'effort', effort: 50 }),
  'a blind survey': (model) => ((model.fleets.video.selectivity = { age: 0 }), (model.data.indices = [])),
  'no catch': everyRow('catches', { value: 0 }),
  'no catch in the last year': (model) => model.data.catches.forEach((row) => row.year === 2008 && (row.value = 0)),
  'more catch than fish': everyRow('catches', { value: 1e9 }),
  'least sd of catches': everyRow('catches', { sd: least }),
  'least sd of indices': everyRow('indices', { sd: least }),
  'a flat index': everyRow('indices', { value: 1 }),
  'one index': (model) => model.data.indices.splice(1),
  'least samples': everyRow('ageCompositions', { sampleSize: least }),
  'samples of one age': everyRow('ageCompositions', { bins: [1, 2], counts: [0, 5] }),
  'no weight on data': (model) => Object.keys(model.data).forEach((table) => everyRow(table, { weight: 0 })(model)),
  'catches alone': (model) => Object.assign(model.data, { indices: [], ageCompositions: [] }),
  'two ages': withAges(1, 2),
  'ages 0 and 1': withAges(0, 1),
  'one year': withYears(2008),
  'two years': withYears(2007),
  'least targets': (model) => Object.assign(model.referencePoints, { spr: least, spawnTarget: least }),
  'greatest targets': (model) => Object.assign(model.referencePoints, { spr: 1 - least, spawnTarget: 1 - least }),
  'a geometric F and 1 − M': (model) =>
    Object.assign(model.referencePoints.status, { mean: 'geometric', minimumStockSize: '1-M' }),
  'no future recruits': inProjections({ recruitment: { multiplier: 0 } }),
  'one projected year': inProjections({ to: 2009 }),
  'no quota': inProjections({ scenarios: { none: { quota: 0 }, idle: { f: 0 }, catch: { quota: 'rebuild' } } }),
  'a control rule on the target': inProjections({ controlRule: { full: 1, zero: 0, of: 'target' } }),
  'a floor of the unfished stock': inProjections({ spawnFloor: 1 }),
};

export function modelAt(shape, chosen: string[]) {
  const model = ordinaryModel(shape);
  for (const limit of chosen) limits[limit](model);
  return model;
}

export const cases = fc.record({
  shape: shapes,
  chosen: fc.uniqueArray(fc.constantFrom(...Object.keys(limits)), { minLength: 1, maxLength: 3 }),
});

/** In an order in which the report finds the results of the others. */
export const commandsOn = (model: string, run: string, out: string) => [
  ['check', model],
  ['fit', model, '--out', run],
  ['simulate', model, '--new-deviations', '--out', `${out}/simulated`],
  ['refpoints', run],
  ['project', run],
  ['project', run, '--runs', '4', '--p-star', '0.4'],
  ['advise', run, '--preset', 'gulf'],
  ['residuals', run],
  ['jitter', run, '--n', '2'],
  ['retro', run, '--peels', '1'],
  ['profile', run, '--points', '3'],
  ['bootstrap', run, '--n', '2'],
  ['sample', run, '--chains', '2', '--warmup', '20', '--draws', '10', '--max-depth', '3'],
  ['fit', `${out}/simulated`, '--out', `${out}/refit`],
  ['compare', run, `${out}/refit`],
  ['sensitivity', run],
  ['bridge', run, `${out}/refit`, '--by-kind'],
  ['bycatch', run],
  ['compensation', run],
  ['discards', run, '--f', '0:1:0.5', '--size-limits', '0:40:20'],
  ['export', run, '--format', 'ss3', '--out', `${out}/ss3`],
  ['export', run, '--format', 'stockplotr', '--out', `${out}/stockplotr`],
  ['report', run],
];
