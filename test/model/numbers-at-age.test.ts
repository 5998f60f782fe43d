import { describe, expect, it } from 'vitest';
import { range, total } from '../../src/numerics/lists.js';
import { crossCheck } from '../../src/spec/checks/index.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, smallFleet, smallModel, smallPool, smallStock, valuesOf } from '../models.js';

/** Unfished, with 1000 recruits and M = log 2, so that the ages hold 1000, 500, 250, 125, 62.5 and 62.5 fish. */
const halving = { snapper: smallStock({ naturalMortality: Math.LN2 }) };
const surveyed = (indexAtAge, rows, rest = {}) =>
  smallModel({
    stocks: halving,
    fleets: { survey: { type: 'survey', observations: { indexAtAge: { catchability: 1, sd: 0.2, ...indexAtAge } } } },
    data: { indicesAtAge: rows.map((row) => ({ fleet: 'survey', year: 2003, month: 1, value: 100, ...row })) },
    ...rest,
  });
const fished = (catchAtAge, rows, fleet = {}) =>
  smallModel({
    stocks: halving,
    fleets: {
      line: smallFleet({ selectivity: 1, observations: { catchAtAge: { sd: 0.2, ...catchAtAge } }, ...fleet }),
    },
    data: { catchesAtAge: rows.map((row) => ({ fleet: 'line', year: 2001, value: 100, ...row })) },
  });
const compared = (model) =>
  valuesOf(model, ({ comparisons: [{ predicted, sd, objective }] }) => ({ predicted, sd, objective }));
const ages = (...all) => all.map((age) => ({ age }));

describe('predictions at age', () => {
  it('are q·(N·e^(−Z·t))^p for an index, with settings that ages share', () => {
    const settings = { catchability: { byAge: { 1: 0.1, 3: 0.5 } }, exponent: [2, 1, 1, 1, 1, 1] };
    const rows = ages(4, 1, 2).map((row) => ({ ...row, month: 4 }));
    const left = 2 ** -0.25;
    expectClose(compared(surveyed(settings, rows)).predicted, [62.5 * left, 0.1 * (1000 * left) ** 2, 50 * left]);
  });

  it('sum the older ages only in a plus group', () => {
    const rows = [{ age: 4 }, { age: 4, year: 2004, plusGroup: true }];
    expectClose(compared(surveyed({}, rows)).predicted, [125, 250]);
  });

  it("are Baranov's catch, times the multiplier of the year and the part that is landed", () => {
    const [mortality, multiplier] = [Math.LN2 + 0.2, { value: 1, blocks: [{ from: 2002, value: 0.5 }] }];
    const taken = (0.2 / mortality) * (1 - Math.exp(-mortality));
    const rows = [{ age: 6 }, { age: 3, year: 2002 }, { age: 1, quantity: 'landings' }];
    expectClose(compared(fished({ multiplier }, rows, { retention: 0.3 })).predicted, [
      62.5 * taken,
      0.5 * 250 * Math.exp(-0.2) * taken,
      0.3 * 1000 * taken,
    ]);
  });

  it("add up over seasons, stocks and habitats to the fleet's catch", () => {
    const inSeasons = (rows) => [undefined, 1, 2].flatMap((season) => rows.map((row) => ({ ...row, season })));
    const common = { fleet: 'line', year: 2004, value: 1, sd: 0.1, quantity: 'catch' };
    const cells = ['north', 'south'].flatMap((group) => range(1, 6).map((age) => ({ ...common, group, age })));
    const split = [0.7, 0.3].map((share, place) => ({ habitat: ['reef', 'mud'][place], share }));
    const { whole, atAge } = valuesOf(
      smallModel({
        seasons: [4, 8],
        habitats: ['reef', 'mud'],
        stocks: { north: smallStock(), south: smallStock({ naturalMortality: 0.4 }) },
        recruitment: { north: smallPool({ split }), south: smallPool({ split }) },
        fleets: { line: smallFleet({ habitats: ['mud'] }) },
        data: { catches: inSeasons([{ ...common, unit: 'numbers' }]), catchesAtAge: inSeasons(cells) },
      }),
      ({ comparisons }) => ({ whole: comparisons[0].predicted, atAge: comparisons[1].predicted }),
    );
    expectClose(
      [0, 12, 24].map((start) => total(atAge.slice(start, start + 12))),
      whole,
    );
  });
});

describe('the likelihood at age', () => {
  it('is Σ ½·z² + log σ, without zeros and rows of no weight', () => {
    const rows = [{ age: 1, sd: 0.5 }, { age: 2 }, { age: 3, value: 0 }, { age: 4, weight: 0 }];
    const { objective } = compared(surveyed({ extraSd: 0.1 }, rows));
    const term = (ratio, sd) => 0.5 * (Math.log(ratio) / sd) ** 2 + Math.log(sd);
    expect(objective[0]).toBeCloseTo(term(0.1, 0.6) + term(0.2, 0.3), 10);
  });

  it('is bivariate normal with ρ to the power of the ages between, and independent between years', () => {
    const rows = [{ age: 4, sd: 0.5 }, { age: 2, value: 0 }, { age: 1 }, { age: 2, year: 2004, value: 500 }];
    const [first, second, tie] = [Math.log(0.1) / 0.2, Math.log(0.8) / 0.5, (-0.7) ** 3];
    const quadratic = (first ** 2 - 2 * tie * first * second + second ** 2) / (1 - tie ** 2);
    expect(compared(surveyed({ correlation: -0.7 }, rows)).objective[0]).toBeCloseTo(
      quadratic / 2 + Math.log(0.2 * 0.5 * Math.sqrt(1 - tie ** 2)) + Math.log(0.2),
      10,
    );
  });
});

describe('the checks of rows at age', () => {
  it.each([
    [surveyed({}, ages(7)), /7 is not one of the model's ages, 1 to 6/],
    [surveyed({}, [{ age: 4, plusGroup: true }, { age: 5 }]), /would count twice/],
    [surveyed({}, [{ age: 4, plusGroup: true }, { age: 4 }]), /repeats an earlier row/],
    [surveyed({ sd: undefined }, ages(1)), /has no `sd` or `cv`/],
    [surveyed({ sd: [0.1, 0.2] }, ages(1)), /has 2 values, and needs 6/],
    [surveyed({ sd: 0 }, ages(1)), /must be above 0/],
    [surveyed({ correlation: 1 }, ages(1)), /under 1/],
    [surveyed({}, ages(1), { fleets: { survey: { type: 'survey' } } }), /needs a `catchability`/],
    [fished({}, [{ age: 6, month: 3 }]), /month has no effect/],
    [fished({}, [{ age: 6, quantity: 'discards' }]), /releases no fish/],
    [fished({}, ages(6), { fishing: { method: 'catch' } }), /F is solved from the catch, but there is none/],
  ])('refuse fault %#', (model, message) => expect(() => parseSpec(model)).toThrow(message));

  it('warn of zeros, and of an oldest age that may be a plus group', () => {
    const { warnings } = crossCheck(parseSpec(fished({}, [{ age: 1, value: 0 }, { age: 4 }])));
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('counts as missing'),
      expect.stringContaining('write it as 4+'),
    ]);
  });
});
