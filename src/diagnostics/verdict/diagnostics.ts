/** The checks on whichever diagnostics were run. */
import { total } from '../../numerics/lists.js';
import { isKept, sameObjective } from '../outcomes.js';
import type {
  BootstrapResult,
  JitterResult,
  PosteriorResult,
  ProfileResult,
  ResidualsResult,
  RetroResult,
} from '../results.js';
import { failed, notRun, passed, short, type CheckResult } from './checks.js';

/** The wider of the ranges of Hurtado-Ferro et al. (2015): that for short-lived species. */
const tolerableRho = { lower: -0.22, upper: 0.3 };

const mostDivergent = 0.01;

const awaiting = (command: string): CheckResult => notRun(`"otolith ${command}" makes this check.`);

const beaten = (gain: number): CheckResult =>
  failed(`A jitter beat this run, with an objective lower by ${short(gain)}. Give advice from that better fit.`);

/** `bestGain` may be of an earlier batch, which a later one with another seed does not undo. */
export function jitterCheck(jitter?: JitterResult, bestGain?: number): CheckResult {
  if (bestGain !== undefined) return beaten(bestGain);
  if (!jitter) return awaiting('jitter');
  const { replicates, base, beatsBase, failures } = jitter;
  if (beatsBase)
    return beaten(base.objective - Math.min(...replicates.map(({ objective }) => objective).filter(Number.isFinite)));
  const converged = replicates.filter((replicate) => replicate.converged).length;
  return converged === 0
    ? failed('No jitter converged, so nothing shows that this is the best fit.')
    : passed(`No jitter beat this run, and ${converged} of ${replicates.length + failures.length} converged.`);
}

export function retrospectiveCheck(retro?: RetroResult): CheckResult {
  if (!retro) return awaiting('retro');
  const rho = retro.mohnsRho.spawningOutput;
  if (rho === undefined) return failed('No peel of the retrospective converged.');
  const { lower, upper } = tolerableRho;
  const finding = `Mohn's rho for SSB is ${rho.toFixed(2)}`;
  return rho < lower || rho > upper
    ? failed(`${finding}, outside ${lower} to ${upper}: the estimates drift as years are added.`)
    : passed(`${finding}.`);
}

export function profileCheck(profiles: readonly ProfileResult[]): CheckResult {
  if (profiles.length === 0) return awaiting('profile');
  for (const { parameter, estimated, baseObjective, points } of profiles) {
    const better = estimated && points.find(({ objective }) => objective <= baseObjective - sameObjective);
    if (better)
      return failed(`The profile of ${parameter} beat this run at ${short(better.value)}. Fit again from that value.`);
    if (!points.some(({ converged }) => converged)) return failed(`No point of the profile of ${parameter} converged.`);
  }
  return passed('No profile of an estimated parameter beat this run.');
}

export function posteriorCheck(posterior?: PosteriorResult): CheckResult | undefined {
  if (!posterior) return undefined;
  const { complete, maxRHat, divergences, draws, chains, failures } = posterior;
  if (failures.length > 0) return failed(`A chain of the posterior failed. ${failures[0].message}`);
  const rHat = Number.isFinite(maxRHat) ? `The largest R-hat is ${maxRHat.toFixed(3)}.` : 'There is no R-hat.';
  if (!complete) return failed(`The chains of the posterior have not mixed. ${rHat} Take more draws.`);
  return divergences > mostDivergent * draws * chains.length
    ? failed(`${divergences} of ${draws * chains.length} posterior draws diverged. Raise --target-acceptance.`)
    : passed(rHat);
}

export function bootstrapCheck(bootstrap?: BootstrapResult): CheckResult | undefined {
  if (!bootstrap) return undefined;
  const count = bootstrap.replicates.length + bootstrap.failures.length;
  const kept = total(bootstrap.replicates.map((replicate) => Number(isKept(replicate, bootstrap))));
  const fate = bootstrap.design?.keep ? 'met its rules' : 'converged';
  return (kept < count / 2 ? failed : passed)(`${kept} of ${count} bootstrap replicates ${fate}.`);
}

/** Sound assessments have indices that fail, so it takes all of them, and more than one, to fail the check. */
export function runsTestsCheck(residuals?: ResidualsResult): CheckResult | undefined {
  if (!residuals) return awaiting('residuals');
  const tested = residuals.series.filter(({ kind, runsTest }) => kind === 'index' && runsTest);
  if (tested.length === 0) return undefined;
  const failing = tested.filter(({ runsTest }) => !runsTest?.passed).map(({ fleet }) => fleet);
  const count = `The runs test fails for ${failing.length} of ${tested.length} indices`;
  return failing.length > 1 && failing.length === tested.length
    ? failed(`${count}: ${failing.join(', ')}. The fit does not follow their trends.`)
    : passed(`${count}.`);
}
