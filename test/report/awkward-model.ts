import { range } from '../../src/numerics/lists.js';
import { smallFleet, smallPool, smallStock } from '../models.js';

/** Names that would break out of HTML, SVG or a spreadsheet's cell if they were not kept as text. */
export const awkward = {
  model: '</title></script><script>window.injected = 1</script>',
  fleet: '=HYPERLINK("x","<img src=x onerror=alert(1)>")',
  survey: '</template></svg><b>&amp; "x\'',
  habitat: '@SUM(A1), <!-- reef',
  stock: '+1 ]]> constructor',
  scenario: '-2+3 <i>',
};

const { fleet, survey, habitat, stock, scenario } = awkward;
const years = range(2005, 2010);
const growth = { curve: 'von-bertalanffy', asymptoticLength: 80, k: 0.3, t0: -0.5, spread: { young: 0.15 } };
const biology = { growth, weight: { coefficient: 1e-5, exponent: 3 } };
const movement = { model: 'routes', routes: [{ from: 'bank', to: habitat, share: 0.25, fromAge: 3 }] };
const ages = { bins: [1, 2, 3, 4], sampleSize: 50 };

/** Two stocks, habitats and seasons, with every kind of observation. Its data are made up. */
export const awkwardModel = {
  formatVersion: 1,
  name: awkward.model,
  description: awkward.survey,
  units: { numbers: 'thousands', weight: 'kg', spawn: '<u>eggs' },
  years: { first: 2001, last: 2010 },
  seasons: 2,
  ages: { first: 1, last: 6 },
  lengths: { bins: { from: 10, to: 80, width: 10 } },
  habitats: ['bank', habitat],
  stocks: {
    east: smallStock({ ...biology, habitat: 'bank', movement }),
    [stock]: smallStock({ ...biology, habitat, naturalMortality: 0.3 }),
  },
  recruitment: { east: smallPool({ deviations: { sd: 0.4 } }), [stock]: smallPool({ curve: 'ricker' }) },
  fleets: {
    [fleet]: smallFleet({
      sizeLimit: { value: 0, blocks: [{ from: 2006, value: 40 }] },
      releaseMortality: 0.3,
      observations: { sizeCompositions: { market: {} } },
    }),
    [survey]: { type: 'survey', selectivity: { length: { curve: 'logistic', midpoint: 30, slope: 0.2 } } },
  },
  projections: { to: 2015, scenarios: { [scenario]: { f: 'current' } } },
  data: {
    catches: years.flatMap((year) => [
      { fleet, year, unit: 'weight', value: 900 + (year % 3) * 50, cv: 0.1 },
      { fleet, year, quantity: 'discards', unit: 'fraction-of-numbers', value: 0.2, cv: 0.3, weight: +(year > 2005) },
    ]),
    effort: years.map((year) => ({ fleet, year, value: 0.2, cv: 0.2 })),
    indices: years.map((year) => ({ fleet: survey, year, season: 2, value: 1 + (year % 2), cv: 0.2 })),
    ageCompositions: years.flatMap((year) => [
      { fleet, year, ...ages, groups: ['east', stock], counts: [2, 5, 6, 9, 3, 4, 8, year % 7] },
      ...[30, 50].map((from) => ({
        fleet: survey,
        year,
        ...ages,
        lengthFrom: from,
        lengthTo: from + 10,
        counts: [60 - from, 9, 4, 1],
      })),
    ]),
    lengthCompositions: years.map((year) => ({
      fleet: survey,
      year,
      sampleSize: 40,
      bins: [20, 40, 60],
      counts: [4, 5, 3],
    })),
    sizeCompositions: [{ fleet, year: 2008, method: 'market', sampleSize: 40, bins: [20, 50], counts: [4, 5] }],
    meanSizes: years.map((year) => ({ fleet, year, measure: 'weight', value: 2, cv: 0.2 })),
    sizesAtAge: [2, 3].map((age) => ({
      fleet: survey,
      year: 2009,
      age,
      measure: 'length',
      value: 18 * age,
      sampleSize: 9,
    })),
  },
};
