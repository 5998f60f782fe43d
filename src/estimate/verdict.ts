import type { Outcome, ParameterEstimate, Verdict } from './results.js';

/** The largest gradient of a fit that counts as converged. */
export const convergedGradient = 1e-4;

export interface Findings {
  outcome: Outcome;
  maxGradient: number;
  steepest?: string;
  parameters: readonly ParameterEstimate[];
  confounded: string[][];
  hessian: Verdict['hessian'];
  /** The parameters that move most where the objective curves downwards. */
  falling: string[];
  /** Whether the search ended too far from the minimum for standard errors. */
  isFar: boolean;
  /** What stood in the way of the search or of the Hessian, in words. */
  obstacle?: string;
}

const mostListed = 8;

function listed(names: readonly string[]): string {
  const more = names.length - mostListed;
  return more > 1 ? `${names.slice(0, mostListed).join(', ')} and ${more} more` : names.join(', ');
}

function headline({ outcome, maxGradient, steepest, parameters }: Findings): string {
  if (parameters.length === 0) return 'Evaluated: the model has no parameters to estimate.';
  const gradient = `the largest gradient is ${maxGradient.toExponential(1)}`;
  const where = steepest === undefined ? gradient : `${gradient}, for ${steepest}`;
  const headlines: Record<Outcome, string> = {
    converged: `Converged: ${gradient}.`,
    'not-converged': `Not converged: ${where}, and should be under ${convergedGradient.toExponential()}. Do not use these estimates for advice. Try other starting values, or fix that parameter or give it a prior.`,
    'not-a-minimum': `Not converged: ${gradient}, but this is not a minimum. Try other starting values.`,
    interrupted: `Interrupted: this is the best point so far, where ${where}.`,
    evaluated: `Evaluated at the starting values, without a search: ${where}.`,
  };
  return headlines[outcome];
}

/** On the search scale. A wide range says nothing of nearness, and nor does a standard error as wide as the range. */
function isNearBound(parameter: ParameterEstimate): boolean {
  const { status, value, standardError, scale, lower = -Infinity, upper = Infinity } = parameter;
  if (status !== 'estimated') return false;
  const [from, at, to] = [lower, value, upper].map((number) => (scale === 'log' ? Math.log(number) : number));
  const [distance, range] = [Math.min(at - from, to - at), to - from];
  if (standardError === undefined)
    return range < Infinity && distance < Math.min(range, Math.max(1, Math.abs(at))) / 1000;
  const error = scale === 'log' ? Math.min(standardError / value, 0.1) : standardError;
  return distance < Math.min(error, range / 100);
}

export function verdictOf(findings: Findings): Verdict {
  const { outcome, steepest, parameters, confounded, hessian, falling, isFar } = findings;
  const bounded = parameters.filter(({ status }) => status.endsWith('-bound'));
  const withoutEffect = parameters.filter(({ status }) => status === 'no-effect').map(({ name }) => name);
  const bounds = bounded.map(
    ({ name, status, lower, upper }) =>
      `${name} (${status.replace('-bound', '')}, ${status === 'lower-bound' ? lower : upper})`,
  );
  const nearBound = parameters.filter(isNearBound).map(({ name }) => name);
  const lines = [
    headline(findings),
    findings.obstacle,
    bounds.length > 0 && `On a bound, and taken as fixed there for standard errors: ${listed(bounds)}.`,
    nearBound.length > 0 && `Very near a bound: ${listed(nearBound)}.`,
    ...confounded.map(
      (group) =>
        `Confounded, so without standard errors: ${listed(group)}. The data cannot tell these apart; fix one or give it a prior.`,
    ),
    withoutEffect.length > 0 &&
      `Without effect on the objective, so without standard errors: ${listed(withoutEffect)}.`,
    isFar && hessian !== 'indefinite' && 'The minimum is too far off for standard errors.',
    hessian === 'indefinite' &&
      `The Hessian is not positive definite, so there are no standard errors. Look at ${listed(falling)}.`,
  ];
  const message = lines.filter(Boolean).join('\n');
  return {
    outcome,
    message,
    steepest,
    onBound: bounded.map(({ name }) => name),
    nearBound,
    confounded,
    withoutEffect,
    hessian,
  };
}
