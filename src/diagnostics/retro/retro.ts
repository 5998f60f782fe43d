/** Refits without the last years, to see whether estimates drift as data are added. */
import { mean } from 'simple-statistics';
import { prepareFit } from '../../estimate/index.js';
import { parseSpec } from '../../spec/parse.js';
import { hindcast, hindcastSkills, type Prediction } from './hindcast.js';
import { allConverged, baseWarnings, batchWarnings, heldIn, outcomeOf, trendsOf } from '../outcomes.js';
import { peelSpec } from './peel.js';
import { trendNames, type Outcome, type RetroResult, type Trends } from '../results.js';
import type { FittedSpec, Base, Replicates, Task } from '../task.js';

type FittedPeel = Outcome & { trends: Trends; predictions: Prediction[] };

/** Replicate n is the model without its last n years. */
export const retroTask: Task<Base, FittedPeel> = ({ spec, optimum }) => {
  return async (peel) => {
    const estimator = prepareFit(parseSpec(peelSpec(spec, peel)));
    const names = new Set(estimator.model.parameters.map(({ name }) => name));
    const hold = heldIn({ parameters: optimum.parameters.filter(({ name }) => names.has(name)) });
    const fit = await estimator.fit({ warmStart: optimum, hold, hessian: false });
    const predictions = fit.converged ? await hindcast(spec, peel, fit) : [];
    return { ...outcomeOf(fit), trends: trendsOf(fit), predictions };
  };
};

/** ρ = the mean over peels of (peel − base) / base, in each peel's last year (Mohn 1999). */
export function mohnsRho(base: Trends, peels: readonly Trends[]): RetroResult['mohnsRho'] {
  const rho: RetroResult['mohnsRho'] = {};
  for (const name of trendNames) {
    const differences = peels.map(
      ({ years: { length }, [name]: values }) => values[length - 1] / base[name][length - 1] - 1,
    );
    if (differences.length > 0 && differences.every(Number.isFinite)) rho[name] = mean(differences);
  }
  return rho;
}

/** For long-lived species, from Hurtado-Ferro et al. (2015). */
const usualRho = { lower: -0.15, upper: 0.2 };

export function summariseRetro({ spec, fit }: FittedSpec, batch: Replicates<FittedPeel>): RetroResult {
  const base = { replicate: 0, ...outcomeOf(fit), trends: trendsOf(fit) };
  const converged = batch.finished.filter((peel) => peel.converged);
  const rho = mohnsRho(
    base.trends,
    converged.map(({ trends }) => trends),
  );
  const warnings = [...baseWarnings(fit), ...batchWarnings(batch, 'peels')];
  if (!allConverged(batch)) warnings.push("Mohn's rho and MASE are over the peels that converged.");
  const { spawningOutput = 0 } = rho;
  if (spawningOutput < usualRho.lower || spawningOutput > usualRho.upper) {
    const usual = `the ${usualRho.lower} to ${usualRho.upper} that is usual for a long-lived species`;
    warnings.push(`Mohn's rho for SSB is ${spawningOutput.toFixed(3)}, outside ${usual}.`);
  }
  return {
    complete: allConverged(batch),
    warnings,
    failures: batch.failures,
    mohnsRho: rho,
    hindcasts: hindcastSkills(
      spec,
      converged.flatMap(({ predictions }) => predictions),
    ),
    peels: [base, ...batch.finished].map((peel) => ({
      peel: peel.replicate,
      lastYear: spec.years.last - peel.replicate,
      ...outcomeOf(peel),
      trends: peel.trends,
    })),
  };
}
