import { describe, expect, it } from 'vitest';
import { informationCriteria } from '../../../src/diagnostics/aic.js';
import { fitSpec } from '../../../src/estimate/index.js';
import { writeSs3 } from '../../../src/io/formats/ss3/write/index.js';
import { buildModel } from '../../../src/model/model.js';
import { range } from '../../../src/numerics/lists.js';
import { checkSpec } from '../../../src/spec/parse.js';
import { smallFleet, smallModel, smallPool, smallStock } from '../../models.js';
import { countedStock, counts, fishPerRecruit, free } from '../models.js';

const withDeviations = (deviations) => smallModel({ recruitment: { snapper: smallPool({ deviations }) } });

describe('the devices of a penalised fit', () => {
  const ramp = { years: [1990, 2002, 2008, 2012], maximum: 0.8 };
  const tuned = {
    sumToZero: true,
    shrinkage: [{ from: 2001, to: 2003, weight: 1 }],
    biasCorrection: ramp,
    logSdTerm: 'bias-corrected',
    min: -0.01,
    max: 0.01,
  };

  it('give way to `integrated`, with a warning that names them', () => {
    const { spec, warnings } = checkSpec(withDeviations({ sd: 0.5, integrated: true, ...tuned }));
    expect(spec).toEqual(checkSpec(withDeviations({ sd: 0.5, integrated: true, biasCorrection: 'full' })).spec);
    expect(warnings).toMatchObject([
      {
        path: ['recruitment', 'snapper', 'deviations', 'integrated'],
        message: expect.stringMatching(/min.*max.*sumToZero.*bias ramp/),
      },
    ]);
  });

  it('are refused where they are weights', () => {
    expect(() => checkSpec(withDeviations({ sd: 0.5, integrated: true, weight: 2 }))).toThrow(
      /weight: is 2.*cannot be weighted/,
    );
  });

  it('leave years that are held out of the density', async () => {
    const fitted = (periods) =>
      fitSpec(countedStock({ pool: { deviations: { sd: free(0.5), integrated: true, periods } } }), {
        evaluateOnly: true,
      });
    const main = { from: 2001, to: 2006 };
    const [alone, withHeld] = [await fitted([main]), await fitted([main, { from: 2007, to: 2010, estimate: false }])];
    expect(withHeld.objective).toBeCloseTo(alone.objective, 10);
  });
});

it('warns of deviations that multiply a logarithm, and of those of M beside an F for each year', () => {
  const deviations = { sd: 0.2, integrated: true };
  const messagesOf = (changes) =>
    checkSpec(smallModel(changes))
      .warnings.map(({ message }) => message)
      .join();
  const logR0 = (own) => ({ recruitment: { snapper: smallPool({ logR0: { value: 7, deviations: own } }) } });
  expect(messagesOf(logR0(deviations))).toMatch(/link: additive/);
  expect(messagesOf(logR0({ ...deviations, link: 'additive' }))).toBe('');

  const fished = (method) => ({
    stocks: { snapper: smallStock({ naturalMortality: { value: 0.2, deviations } }) },
    fleets: { line: smallFleet({ fishing: { method } }) },
    data: { catches: range(2001, 2010).map((year) => ({ fleet: 'line', year, unit: 'weight', value: 100, sd: 0.05 })) },
  });
  expect(messagesOf(fished('parameters'))).toMatch(/an F for each year as a fixed effect \(line\)/);
  expect(messagesOf(fished('catch'))).not.toMatch(/fixed effect/);
});

it('refuses to export random effects to SS3', () => {
  const { spec } = checkSpec(withDeviations({ sd: 0.5, integrated: true }));
  expect(() => writeSs3(spec, new Float64Array(10))).toThrow(/deviations.integrated: cannot be exported/);
});

describe('AIC', () => {
  const values = counts.map((count, year) => count * Math.exp(0.5 * Math.sin(year)));
  const wandering = (deviations) => ({ catchability: { value: 1, deviations } });
  async function run(name: string, changes) {
    const spec = countedStock({ values, ...changes });
    return { name, spec, model: buildModel(spec), fit: await fitSpec(spec, { hessian: false }) };
  }

  it('is that of the normal likelihood of the counts, with and without a variance to estimate', async () => {
    const runs = [
      await run('steady', {}),
      await run('wandering', { index: wandering({ sd: free(0.5), integrated: true }) }),
    ];
    const logs = values.map((value) => Math.log(value / fishPerRecruit));
    const mean = logs.reduce((sum, log) => sum + log) / 10;
    const squares = logs.reduce((sum, log) => sum + (log - mean) ** 2, 0);
    const expected = [squares / 0.04 + 10 * Math.log(0.04) + 2, 10 + 10 * Math.log(squares / 10) + 4];
    expect(informationCriteria(runs)).toEqual({ values: expected.map((aic) => expect.closeTo(aic, 7)) });
  });

  it('is withheld, with the reason, from penalised deviations, priors, weights and other data', async () => {
    const { values: criteria, note } = informationCriteria([
      await run('base', {}),
      await run('penalised', { index: wandering({ sd: 0.3 }) }),
      await run('prior', { pool: { logR0: free(5, { prior: { distribution: 'normal', mean: 5, sd: 1 } }) } }),
      await run('weighted', { index: { weight: 2 } }),
      await run('other', { values: counts }),
    ]);
    expect(criteria).toEqual(Array(5).fill(undefined));
    expect(note).toMatch(
      /penalised: its deviations.*prior: it has priors.*weighted: its data have.*other: its likelihood has other data/,
    );
  });
});
