import { expect, it } from 'vitest';
import { lengthAtAge } from '../../src/model/biology/growth/lengths.js';
import { naturalMortalityAtAge } from '../../src/model/biology/natural-mortality.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, smallModel, smallStock, valuesOf } from '../models.js';

const curve = { curve: 'von-bertalanffy', k: 0.3, asymptoticLength: 60, t0: 0, spread: { young: 0.1 } };
const from2005 = (value: number, later: number) => ({ value, blocks: [{ from: 2005, value: later }] });
const modelWith = (growth, changes = {}) =>
  smallModel({ stocks: { snapper: smallStock({ growth: { ...curve, ...growth } }) }, ...changes });

/** At the start of a year, for ages 1 to 6. */
const lengthsIn = (year: number, model) =>
  valuesOf(model, ({ scope }) => ({
    mean: lengthAtAge(scope, scope.spec.stocks.snapper, { year, season: 0, timing: 0 }).mean,
  })).mean;
const onCurve = (age: number, k = 0.3) => 60 * (1 - Math.exp(-k * age));

it('under one curve, cohorts that grow season by season stay on it', () => {
  const model = modelWith({ byCohort: {} }, { seasons: [2, 7, 3], ages: { first: 1, last: 6, plusGroup: false } });
  expectClose(
    lengthsIn(2009, model),
    [1, 2, 3, 4, 5, 6].map((age) => onCurve(age)),
  );
});

it('after a change in K, all ages take the new curve, but by cohort only for the years that they live under it', () => {
  const k = from2005(0.3, 0.5);
  expectClose(
    lengthsIn(2007, modelWith({ k })).slice(0, 5),
    [1, 2, 3, 4, 5].map((age) => onCurve(age, 0.5)),
  );
  const twoFastYears = (age: number) => 60 * (1 - Math.exp(-0.3 * (age - 2) - 0.5 * 2));
  expectClose(lengthsIn(2007, modelWith({ k, byCohort: {} })).slice(3, 5), [4, 5].map(twoFastYears));
});

it('fish that are longer than a new asymptote do not shrink', () => {
  const lengths = lengthsIn(2006, modelWith({ asymptoticLength: from2005(60, 30), byCohort: {} }));
  expectClose(lengths.slice(3, 5), [onCurve(3), onCurve(4)]);
});

it('a plus group has the mean length of those that enter it and those that stay', () => {
  const model = modelWith({ byCohort: {} }, { fleets: {} });
  // Unfished, the plus group holds e^−M / (1 − e^−M) fish for each of the age below.
  const staying = Math.exp(-0.2);
  expectClose([lengthsIn(2003, model)[5]], [staying * onCurve(7) + (1 - staying) * onCurve(6)], 1e-9);
  expectClose([lengthsIn(2003, modelWith({ byCohort: { plusGroup: 'held' } }))[5]], [onCurve(6)]);
});

it('the habitat that weights a plus group must exist', () => {
  expect(() => parseSpec(modelWith({ byCohort: { habitat: 'reef' } }))).toThrow(/byCohort.habitat: .*"reef"/);
});

const withoutPlusGroup = { ages: { first: 1, last: 6, plusGroup: false } };
const fromAge0 = { t0: undefined, length1: 0, age1: 0 };

it.each([{}, { byCohort: {} }])(
  'with K by age and season, the gap to the asymptote falls by its integral: %o',
  (memory) => {
    const kByAge = { bySeason: [{ byAge: { 1: 0.5, 3: 0.2 } }, 0.1] };
    const growth = { t0: undefined, length1: 15, age1: 1.1, kByAge, ...memory };
    const integrals = [0.15 * 0.5 + 0.075, 0.15 + 0.2, 0.35 + 0.125, 0.475 + 0.125];
    expectClose(
      lengthsIn(2009, modelWith(growth, { seasons: [3, 9], ...withoutPlusGroup })).slice(1, 5),
      integrals.map((integral) => 60 - 45 * Math.exp(-integral)),
    );
  },
);

it.each([{}, { byCohort: {} }])('under growth cessation, length is the integral of a logistic rate: %o', (memory) => {
  const [maxRate, k] = [15, 2];
  const half = Math.log(Math.expm1((60 * k) / maxRate)) / k;
  const integral = (age: number) => age - Math.log1p(Math.exp(k * (age - half))) / k;
  expectClose(
    lengthsIn(
      2009,
      modelWith({ curve: 'cessation', maxRate, k, ...fromAge0, ...memory }, { seasons: 2, ...withoutPlusGroup }),
    ),
    [1, 2, 3, 4, 5, 6].map((age) => maxRate * (integral(age) - integral(0))),
    1e-6,
  );
});

it('in years of three months, whole ages count quarters, and the curve is in true years', () => {
  expectClose(
    lengthsIn(2003, modelWith({}, { seasons: [3], ...withoutPlusGroup })),
    [1, 2, 3, 4, 5, 6].map((age) => onCurve(age / 4)),
  );
});

it("Lorenzen's M over ages beyond the last has the given mean, with those ages carried on from the last three", () => {
  const naturalMortality = { lorenzen: 0.2, referenceAge: 4, lastReferenceAge: 8, extrapolates: true };
  const model = smallModel({ stocks: { snapper: smallStock({ growth: curve, naturalMortality }) } });
  const { rates } = valuesOf(model, ({ scope }) => ({
    rates: naturalMortalityAtAge(scope, scope.spec.stocks.snapper, { year: 2003, season: 0 }),
  }));
  const [four, five, six] = rates.slice(3);
  const [earlier, latest] = [1 + (five - four) / five, 1 + (six - five) / six];
  const trend = 1 + (latest - earlier) / latest;
  expectClose([(four + five + six * (1 + latest * trend + latest * trend ** 2)) / 5], [0.2]);
});
