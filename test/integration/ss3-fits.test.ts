import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { prepareFit, type Fit } from '../../src/estimate/index.js';
import { readSs3 } from '../../src/io/formats/ss3/index.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { folderFiles } from '../io/ss3/compare.js';
import { describeShared, sharedPath } from '../shared.js';

const outputOf = (model: string, file: string) => readFileSync(sharedPath('data', model, 'ss3-output', file), 'latin1');
const objectiveOf = (model: string) => Number(/value = (\S+)/.exec(outputOf(model, 'ss3.par'))![1]);
const prepare = (model: string, parFile?: string) =>
  prepareFit(parseSpec(readSs3(folderFiles(sharedPath('data', model)), { parFile }).spec));

/** The largest relative differences from SS3's summary, over the years that it lists. */
function differences(fit: Fit, model: string, quantity: 'spawningOutput' | 'recruits' | 'fishingMortality') {
  const label = { spawningOutput: 'SSB', recruits: 'Recr', fishingMortality: 'F' }[quantity];
  const summary = outputOf(model, 'ss_summary.sso');
  const pairs = fit.totals.map(({ year, [quantity]: ours }) => {
    const [, value, error] = new RegExp(`^${label}_${year} (\\S+) (\\S+)`, 'm').exec(summary)!.map(Number);
    return [ours.value / value, ours.standardError! / error];
  });
  const [value, error] = [0, 1].map((part) => Math.max(...pairs.map((ratios) => Math.abs(ratios[part] - 1))));
  return { value, error };
}

/** Numbers anywhere between their bounds, F from 0.005 to 0.5, and deviations with an sd of 0.5. */
function scatteredStart(parameters, replicate: number) {
  const random = randomStream(2004, replicate);
  const draws = {
    number: ({ lower, upper }) => random.uniform(lower, upper),
    'fishing-rate': () => 0.005 * 100 ** random.uniform(0, 1),
    deviation: () => random.normal(0, 0.5),
  };
  return Object.fromEntries(parameters.map((parameter) => [parameter.name, draws[parameter.role](parameter)]));
}

describeShared('fits of Stock Synthesis models', () => {
  it("reaches SS3's optimum for vermilion snapper or a lower one, and has its standard errors", async () => {
    const found = await prepare('vermilion-snapper').fit();
    expect(found.verdict).toMatchObject({ outcome: 'converged', hessian: 'positive-definite' });
    const excess = found.objective - objectiveOf('vermilion-snapper');
    expect(excess).toBeLessThan(0.05);
    // A lower minimum has other estimates, so the comparison is then made in SS3's own.
    const fit =
      excess > -0.05 ? found : await prepare('vermilion-snapper', outputOf('vermilion-snapper', 'ss3.par')).fit();
    for (const quantity of ['spawningOutput', 'recruits', 'fishingMortality'] as const) {
      const { value, error } = differences(fit, 'vermilion-snapper', quantity);
      expect(value).toBeLessThan(0.005);
      expect(error).toBeLessThan(0.05);
    }
  });

  it('reaches it from at least 8 of 10 widely scattered starts', async () => {
    const estimator = prepare('vermilion-snapper');
    let reached = 0;
    for (let replicate = 0; replicate < 10; replicate++) {
      const fit = await estimator.optimise({
        start: scatteredStart(estimator.model.parameters, replicate),
        hessian: false,
      });
      if (fit.converged && fit.objective - objectiveOf('vermilion-snapper') < 0.05) reached++;
    }
    expect(reached).toBeGreaterThanOrEqual(8);
  });

  it("finds a lower minimum of SEDAR 52 than SS3's, from the control file", async () => {
    const fit = await prepare('sedar52-red-snapper').fit();
    expect(fit.converged).toBe(true);
    // What SS3 3.30.25 gives as its objective in the minimum beside the starting values. In its own it gives 2564.5863.
    const excess = fit.objective - 2564.3647;
    expect(excess).toBeLessThan(0.01);
    if (excess > -0.01) expect(differences(fit, 'sedar52-red-snapper', 'spawningOutput').error).toBeLessThan(0.05);
  });

  it("stays in SS3's minimum of SEDAR 52 when it starts there, and has its standard errors", async () => {
    const fit = await prepare('sedar52-red-snapper', outputOf('sedar52-red-snapper', 'ss3.par')).fit();
    expect(fit.verdict).toMatchObject({ outcome: 'converged', hessian: 'positive-definite' });
    expect(Math.abs(fit.objective - objectiveOf('sedar52-red-snapper'))).toBeLessThan(0.05);
    for (const quantity of ['spawningOutput', 'recruits'] as const) {
      const { value, error } = differences(fit, 'sedar52-red-snapper', quantity);
      expect(Math.max(value, error)).toBeLessThan(1e-4);
    }
  });

  it.each(['Hake_2018', 'Simple_with_Discard', 'two_morph_seas_areas'])(
    "reaches SS3's optimum or a lower one for %s",
    async (name) => {
      const fit = await prepare(`ss3-tests/${name}`).optimise({ hessian: false });
      expect(fit.converged).toBe(true);
      expect(fit.objective - objectiveOf(`ss3-tests/${name}`)).toBeLessThan(0.05);
    },
  );
});
