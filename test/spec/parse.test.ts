import { describe, expect, it } from 'vitest';
import { parseSpec, specWarnings } from '../../src/spec/parse.js';
import { formatProblem, InputError } from '../../src/spec/problems.js';
import { smallFleet, smallModel, smallPool, smallStock } from '../models.js';

function problemsOf(input: unknown) {
  try {
    parseSpec(input);
  } catch (error) {
    if (error instanceof InputError) return error.problems.map(formatProblem);
    throw error;
  }
  return [];
}

const withStock = (changes, rest = {}) => smallModel({ stocks: { snapper: smallStock(changes) }, ...rest });
const withPool = (changes) => smallModel({ recruitment: { snapper: smallPool(changes) } });
const withFleet = (changes, data = {}) => smallModel({ fleets: { line: smallFleet(changes) }, data });
const withData = (data) => smallModel({ data });
const index = { fleet: 'line', year: 2003, value: 1, sd: 0.2 };
const landings = (year: number, value = 10) => ({ fleet: 'line', year, value, unit: 'weight', sd: 0.1 });
const ages = { fleet: 'line', year: 2003, sampleSize: 50, bins: [1, 2, 3], counts: [1, 0, 2] };

const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, place) => [`n${place}`, make()]));

describe('parseSpec', () => {
  it('accepts a small model, and accepts its own output unchanged', () => {
    const spec = parseSpec(withData({ indices: [index], ageCompositions: [ages] }));
    expect(parseSpec(spec)).toEqual(spec);
  });

  it.each([
    ['a misspelt key', withStock({ maturty: {} }), /stocks.snapper.maturty: .*Did you mean "maturity"/],
    [
      'a misspelt key inside a curve',
      withFleet({ selectivity: { age: { curve: 'logistic', midpont: 2, slope: 1 } } }),
      /age.midpont: .*Did you mean "midpoint"/,
    ],
    [
      'a misspelt key inside a number',
      withPool({ steepness: { value: 0.7, phse: 2 } }),
      /steepness.phse: .*Did you mean "phase"/,
    ],
    [
      'a misspelt curve',
      withFleet({ selectivity: { age: { curve: 'logistc', midpoint: 2 } } }),
      /Did you mean "logistic"/,
    ],
    ['text for a number', withPool({ logR0: 'ten' }), /logR0 must be a number.*not "ten"/],
    ['a missing key', withPool({ logR0: undefined }), /logR0 is missing/],
    ['a number without a value', withPool({ steepness: { min: 0.2 } }), /needs a `value`/],
    [
      'a misspelt fleet',
      withData({ indices: [{ ...index, fleet: 'lin' }] }),
      /data.indices.0.fleet: fleet "lin" .*Did you mean "line"/,
    ],
    [
      'a fleet named after a property of objects',
      withData({ indices: [{ ...index, fleet: 'constructor' }] }),
      /fleet "constructor" is not/,
    ],
    [
      'a duplicated row',
      withData({ indices: [index, { ...index, value: 2 }] }),
      /data.indices.1: repeats an earlier row/,
    ],
    [
      'a zero index',
      withData({ indices: [{ ...index, value: 0 }] }),
      /data.indices.0.value: a lognormal error cannot give 0/,
    ],
    [
      'a composition without fish',
      withData({ ageCompositions: [{ ...ages, counts: [0, 0, 0] }] }),
      /ageCompositions.0: holds no fish/,
    ],
    [
      'fish older than the model',
      withData({ ageCompositions: [{ ...ages, bins: [1, 2, 7] }] }),
      /outside the model's range of 1 to 6/,
    ],
    [
      'fish younger than the model',
      withData({ ageCompositions: [{ ...ages, bins: [0, 1, 2] }] }),
      /outside the model's range of 1 to 6/,
    ],
    ['a row without an error', withData({ indices: [{ ...index, sd: undefined }] }), /has no `sd` or `cv`/],
    ['a year outside the model', withData({ indices: [{ ...index, year: 1999 }] }), /outside the model's years/],
    ['a list of the wrong length', withStock({ naturalMortality: [0.2, 0.2] }), /has 2 values, and needs 6/],
    ['a negative M', withStock({ naturalMortality: -0.2 }), /-0.2 is not possible/],
    [
      'a percentage for a share',
      withFleet({ retention: 0.5, releaseMortality: 25 }),
      /25 is not possible here: it must be from 0 to 1/,
    ],
    [
      'a start outside its bounds',
      withPool({ steepness: { value: 0.99, min: 0.3, max: 0.9 } }),
      /starts at 0.99, outside/,
    ],
    ['two forms of one number', withPool({ alpha: 12 }), /has steepness and alpha/],
    [
      'a tie to nothing',
      withPool({ steepness: { sameAs: 'recruitment.snapper.logRO' } }),
      /Did you mean "recruitment.snapper.logR0"/,
    ],
    [
      'a circle of ties',
      smallModel({ parameters: { a: { sameAs: 'b' }, b: { value: 1, plus: { sameAs: 'a' } } } }),
      /leads back to itself/,
    ],
    ['a circle of mirrors', withFleet({ selectivity: { age: { mirror: 'line' } } }), /circle of mirrors/],
    ['a size limit without growth', withFleet({ sizeLimit: 30 }), /needs a `growth`/],
    [
      'a gap in a series',
      withFleet(
        { fishing: { method: 'effort', effort: { series: 'f' } } },
        { series: [{ name: 'f', year: 2001, value: 1 }] },
      ),
      /no yearly value for 2002 to 2010/,
    ],
    [
      'a missing catch where F is solved from it',
      withFleet({ fishing: { method: 'catch', to: 2003 } }, { catches: [landings(2001), landings(2003)] }),
      /none for 2002/,
    ],
    [
      'discards of a fleet that keeps all',
      withData({ catches: [{ ...landings(2001), quantity: 'discards' }] }),
      /releases no fish/,
    ],
    ['recruits without a habitat', smallModel({ habitats: ['east', 'west'] }), /recruits need a habitat/],
    [
      'blocks on a number that has no year',
      withPool({ deviations: { sd: { value: 0.5, blocks: [{ from: 2005, value: 1 }] } } }),
      /blocks has no effect/,
    ],
    ['a model too large to build', smallModel({ years: { first: 1, last: 2e9 } }), /limit is 3,000/],
    [
      'results too long to save',
      smallModel({ years: { first: 1, last: 3000 }, fleets: many(400, () => smallFleet()) }),
      /12,000,000 rows of results/,
    ],
    [
      'too many fleets for its lengths',
      smallModel({
        ages: { first: 1, last: 99 },
        lengths: { bins: { from: 1, to: 2000, width: 1 } },
        fleets: many(500, () => smallFleet()),
      }),
      /25,000,000 cells for its fleets/,
    ],
    [
      'too many habitats to move between',
      smallModel({
        habitats: Object.keys(many(200, () => 0)),
        stocks: many(3, () => smallStock({ movement: { model: 'routes', routes: [] } })),
      }),
      /24,000,000 cells for the equilibrium of fish that move/,
    ],
    [
      'too many spawnings that renew each other',
      smallModel({
        seasons: 50,
        spawning: { seasonShares: Array(50).fill(1) },
        stocks: many(3, () => smallStock()),
        recruitment: many(3, () => smallPool()),
      }),
      /33,750,000 cells for the equilibrium of its spawning seasons/,
    ],
  ])('refuses %s', (_, input, message) => {
    expect(problemsOf(input).join('\n')).toMatch(message);
  });

  it('reports faults of shape and of meaning together, each at its own row', () => {
    const input = withStock(
      { colour: 'red' },
      {
        data: {
          indices: [
            { ...index, value: 'high' },
            { ...index, fleet: 'lin' },
          ],
        },
      },
    );
    expect(problemsOf(input).map((problem) => problem.split(':')[0])).toEqual([
      'stocks.snapper.colour',
      'data.indices.0.value',
      'data.indices.1.fleet',
    ]);
  });

  const growth = { curve: 'von-bertalanffy', asymptoticLength: 80, k: 0.5, t0: 0, spread: { young: 0.1 } };
  const limit = (blocks) =>
    withStock({ growth }, { fleets: { line: smallFleet({ sizeLimit: { value: 30, blocks } }) } });

  it.each([
    [
      'length bins that stop short',
      withStock({ growth }, { lengths: { bins: { from: 0, to: 50, width: 5 } } }),
      /end at 50, but the oldest fish average about 76/,
    ],
    ['a size limit in another unit', limit([{ from: 2005, value: 400 }]), /400 releases nearly every fish/],
    [
      'a length under age',
      withStock({ maturity: { age: { curve: 'logistic', midpoint: 45, slope: 1 } } }),
      /far above the last age/,
    ],
    ['a cv in per cent', withData({ indices: [{ ...index, sd: undefined, cv: 15 }] }), /write 15% as 0.15/],
    [
      'the weight of fish as the weight of a row',
      withData({ indices: [{ ...index, weight: 350 }] }),
      /not the weight of fish/,
    ],
    [
      'settings for data that the fleet lacks',
      withFleet({ observations: { catch: { weight: 0.1 } } }, { catches: [landings(2001)] }),
      /touches no data: the fleet has only landings/,
    ],
    [
      'a default cv that no row takes',
      withFleet({ observations: { index: { cv: 0.5 } } }, { indices: [index] }),
      /every row has its own/,
    ],
    [
      'an ageing error that no row names',
      smallModel({ ageingErrors: { reader: { sd: [1, 1, 1, 1, 1, 1] } } }),
      /no row names one/,
    ],
    [
      'a series in a mistyped year',
      withData({ series: [2005, 2106].map((year) => ({ name: 'limit', year, value: 40 })) }),
      /series.1.year: "limit" has values for 2106, apart from its others/,
    ],
    [
      'values at age in a mistyped year',
      withData({ valuesAtAge: [1006, 2001, 2106].map((year) => ({ name: 'weight', year, age: 1, value: 1 })) }),
      /"weight" has values for 1006, 2106/,
    ],
    ['a block in a mistyped year', limit([{ from: 2105, value: 40 }]), /never applies: it starts in 2105/],
    [
      'blocks out of order',
      limit([
        { from: 2008, value: 40 },
        { from: 2005, value: 35 },
      ]),
      /blocks.0: never applies/,
    ],
  ])('warns of %s', (_, input, message) => {
    expect(specWarnings(parseSpec(input)).map(formatProblem)).toEqual([expect.stringMatching(message)]);
  });

  it('warns that a missing catch is estimated, and takes a zero catch as a closure', () => {
    const spec = parseSpec(
      withFleet(
        { fishing: { method: 'parameters', to: 2004 } },
        { catches: [landings(2001), landings(2002, 0), landings(2004)] },
      ),
    );
    expect(specWarnings(spec).map(formatProblem)).toEqual([
      expect.stringMatching(/no catch for 2003, so F there is estimated/),
    ]);
  });
});

describe('among several faults', () => {
  const faultyPaths = (input) => problemsOf(input).map((line) => line.split(':')[0]);
  const elsewhere = {
    fleets: { line: smallFleet({ habitats: ['moon'] }) },
    data: { indices: [{ ...index, value: 'high' }, index, { ...index, fleet: 'lin' }] },
  };
  const pool = (changes) => ({ recruitment: { snapper: smallPool(changes) } });

  it.each([
    ['text for a number', pool({ logR0: 'ten' }), 'recruitment.snapper.logR0'],
    ['a missing number', pool({ logR0: undefined }), 'recruitment.snapper.logR0'],
    [
      'a fault deep in a number',
      pool({ logR0: { value: 9, prior: { distribution: 'normal', mean: 9, sd: -1 } } }),
      'recruitment.snapper.logR0.prior.sd',
    ],
    ['a faulty setting of advice', { referencePoints: { spr: 30 } }, 'referencePoints.spr'],
  ])('%s hides no other problem, and adds none', (_, changes, path) => {
    const others = faultyPaths(smallModel(elsewhere));
    expect(others).toHaveLength(3);
    expect(faultyPaths(smallModel({ ...elsewhere, ...changes })).sort()).toEqual([path, ...others].sort());
    expect(faultyPaths(smallModel(changes))).toEqual([path]);
  });

  it('a fault in the structure is not followed by its consequences', () => {
    const model = smallModel({ years: { first: 'soon', last: 2010 }, data: { indices: [index] } });
    expect(faultyPaths(model)).toEqual(['years.first']);
  });
});
