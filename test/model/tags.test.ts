import { describe, expect, it } from 'vitest';
import { peelSpec } from '../../src/diagnostics/retro/peel.js';
import { prepareSimulator } from '../../src/diagnostics/simulation/simulate.js';
import { readModel } from '../../src/io/model/read.js';
import { modelFiles } from '../../src/io/model/write.js';
import { buildModel } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { scratchFolder } from '../folders.js';
import { expectClose, smallFleet, smallModel, valuesOf } from '../models.js';

const fleetAt = (effort) => smallFleet({ fishing: { method: 'effort', effort }, selectivity: 1 });
const release = { name: 'spring', year: 2007, age: 2, value: 500 };
const found = { release: 'spring', fleet: 'line', year: 2008, value: 30 };

/** Z is 0.6 at every age, of which the two fleets take 0.3 and 0.1. */
const tagged = (tags = {}, data = {}) =>
  smallModel({
    fleets: { line: fleetAt(0.3), trap: fleetAt(0.1), video: { type: 'survey' } },
    tags,
    data: { tagReleases: [release], tagRecaptures: [found], ...data },
  });

const evaluated = (model) =>
  valuesOf(model, ({ comparisons: [{ predicted, objective }] }) => ({ predicted, objective }));

/** Brownie's expectation for a year at liberty, at an F of 1. */
const recovered = (year, lossRate = 0) => {
  const z = 0.6 + lossRate;
  return (500 * Math.exp(-z * year) * (1 - Math.exp(-z))) / z;
};

describe('recaptures of tags', () => {
  it("follow Brownie's model, with losses and reporting", () => {
    const reporting = { line: { probability: 0.7, logChange: -0.2 } };
    const { predicted } = evaluated(tagged({ initialLoss: 0.1, lossRate: 0.15, reporting }));
    const expected = range(0, 3).flatMap((year) =>
      [0.3 * 0.7 * Math.exp(-0.2 * year), 0.1].map((rate) => 0.9 * rate * recovered(year, 0.15)),
    );
    expectClose(predicted, expected);
  });

  it('are independent Poisson counts by default, with 0 where there is no row', () => {
    const logFactorial = total(range(1, 30).map(Math.log));
    const means = total(range(1, 3).map((year) => 0.4 * recovered(year)));
    const expected = means - 30 * Math.log(0.3 * recovered(1)) + logFactorial;
    expectClose(evaluated(tagged({ mixingSeasons: 1 })).objective, [expected], 1e-6);
  });

  it('are simulated with their mean and overdispersion', () => {
    const simulator = prepareSimulator(buildModel(parseSpec(tagged({ overdispersion: 3 }))));
    const random = randomStream(1);
    const draws = range(1, 2000).map(() => {
      const rows = simulator.observe([], random).data.tagRecaptures;
      return total(rows.flatMap(({ year, value }) => (year === 2008 ? value : [])));
    });
    const mean = total(draws) / draws.length;
    expectClose([mean], [0.4 * recovered(1)], 0.02);
    expectClose([total(draws.map((draw) => (draw - mean) ** 2)) / draws.length], [3 * 0.4 * recovered(1)], 0.12);
  });

  it('end with the last fitted year of a peel, even where it runs a year ahead', () => {
    const late = { ...release, name: 'late', year: 2009 };
    const whole = parseSpec(tagged({ byRelease: { late: { lossRate: 0.1 } } }, { tagReleases: [release, late] }));
    const { predicted } = evaluated(peelSpec(whole, 2, { ahead: true }));
    expectClose(
      predicted,
      [0, 1].flatMap((year) => [0.3 * recovered(year), 0.1 * recovered(year)]),
    );
  });

  it.each([
    [{ release: 'sprng' }, /release "sprng" is not in the model. Did you mean "spring"/],
    [{ year: 2005 }, /before its release/],
    [{ fleet: 'video' }, /is a survey/],
  ])('are refused with %j', (change, message) => {
    expect(() => parseSpec(tagged({}, { tagRecaptures: [{ ...found, ...change }] }))).toThrow(message);
  });
});

it('tags and samples by stock read back the same from their files', () => {
  const { stocks, recruitment } = smallModel();
  const sample = { fleet: 'line', year: 2004, sampleSize: 40, groups: ['snapper', 'grouper'], counts: [31, 9] };
  const model = {
    ...tagged({ initialLoss: 0.1 }, { stockCompositions: [sample, { ...sample, counts: [0, 5] }] }),
    stocks: { ...stocks, grouper: stocks.snapper },
    recruitment: { ...recruitment, grouper: recruitment.snapper },
  };
  const folder = scratchFolder(Object.fromEntries(modelFiles(model, 'A heading.')));
  expect(readModel(folder).data).toEqual(parseSpec(model).data);
});
