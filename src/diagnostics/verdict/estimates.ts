/** The checks on a fit's estimates. */
import type { Fit, ParameterEstimate } from '../../estimate/results.js';
import type { Problem } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import type { FittedSpec } from '../task.js';
import { failed, notRun, passed, short, type CheckResult } from './checks.js';

/** With a larger standard error of log R0, the 95% interval of the stock's size spans a factor of over 2,500. */
const largestLogError = 2;

export function convergenceCheck({ converged, verdict }: Fit): CheckResult {
  if (converged) return passed('The fit converged.');
  if (verdict.outcome === 'evaluated') return failed('The model was evaluated at given values, and not fitted.');
  if (verdict.outcome === 'interrupted') return failed('The fit was interrupted. Go on from it with --from.');
  return failed('The fit did not converge. Try other starting values.');
}

/** Each pool's log R0, if it is estimated, whether in its own place or in one that it is tied to. */
function scaleParameters({ spec, fit }: FittedSpec): ParameterEstimate[] {
  const names = Object.entries(spec.recruitment).map(
    ([pool, { logR0 }]) => (typeof logR0 === 'object' && logR0.sameAs) || `recruitment.${pool}.logR0`,
  );
  return fit.parameters.filter(
    ({ name, status }) =>
      status !== 'held' && (names.includes(name) || names.includes(name.replace(/^parameters\./, ''))),
  );
}

/** Catches can be taken from any stock that is large enough. */
function hasCatchesAlone({ spec, fit }: FittedSpec): boolean {
  const hasPrior = Object.values(spec.recruitment).some(({ logR0 }) => typeof logR0 === 'object' && logR0.prior);
  return !hasPrior && !spec.priorOnF && fit.datasets.every(({ table }) => table === 'catches');
}

function scaleFault(fitted: FittedSpec, { name, status, standardError = 0 }: ParameterEstimate): string | undefined {
  if (status === 'confounded' || status === 'no-effect') return `${name} is confounded`;
  if (status !== 'estimated') return `${name} is on its ${status.replace('-', ' ')}`;
  if (hasCatchesAlone(fitted)) return `${name} is estimated from catches alone`;
  if (fitted.fit.verdict.nearBound.includes(name)) return `${name} is very near a bound`;
  return standardError > largestLogError ? `${name} has a standard error of ${short(standardError)}` : undefined;
}

export function scaleCheck(fitted: FittedSpec): CheckResult {
  const { covariance, totals, parameters } = fitted.fit;
  const estimated = scaleParameters(fitted);
  const isOpen = covariance && parameters.length > 0 && totals.at(-1)?.spawningOutput.standardError === undefined;
  const fault =
    estimated.map((parameter) => scaleFault(fitted, parameter)).find(Boolean) ??
    (isOpen ? "the last year's SSB changes with parameters that are confounded" : undefined);
  if (fault) {
    return failed(
      `The data do not set the size of the stock: ${fault}. Catch limits are in proportion to that size. Add an index or compositions, or a prior on R0 or on F, and widen any bound that holds it.`,
    );
  }
  if (estimated.length === 0) return passed('R0 is fixed, so the size of the stock is assumed.');
  return covariance
    ? passed('R0 is determined, and away from its bounds.')
    : notRun('R0 is away from its bounds, but only a valid Hessian shows whether it is confounded.');
}

/** The survival curve takes S0 as a count of births, and log(S0 / R0) as their mortality, which must be positive. */
export function survivalProblems(spec: Spec, { virgin }: Pick<Fit, 'virgin'>): Problem[] {
  return virgin.flatMap(({ pool, spawningOutput: births, recruits }) =>
    spec.recruitment[pool].mortalityRelief === undefined || births.value > recruits.value
      ? []
      : {
          path: ['recruitment', pool, 'curve'],
          message: `The survival curve of "${pool}" needs more births than recruits, but the unfished stock has ${short(births.value)} births for ${short(recruits.value)} recruits, so its equilibria mean nothing. Give fecundity as the number of young of one fish, or use another curve.`,
        },
  );
}

export function recruitmentCheck({ spec, fit }: FittedSpec): CheckResult | undefined {
  if (Object.values(spec.recruitment).every(({ mortalityRelief }) => mortalityRelief === undefined)) return undefined;
  const problems = survivalProblems(spec, fit);
  return problems.length > 0 ? failed(problems[0].message) : passed('Unfished births outnumber recruits.');
}
