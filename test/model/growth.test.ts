import { expect, it } from 'vitest';
import { lengthAtAge } from '../../src/model/biology/growth/lengths.js';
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
