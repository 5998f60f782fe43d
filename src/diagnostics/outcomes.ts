/** What the diagnostics keep of a fit, and the warnings that they share. */
import type { Fit, Optimum } from '../estimate/index.js';
import { total } from '../numerics/lists.js';
import type { BootstrapResult, Outcome, TrendName, Trends } from './results.js';
import type { Replicates } from './task.js';

/** Objectives that differ by less than this are the same. */
export const sameObjective = 0.001;

export function outcomeOf({ converged, objective, maxGradient }: Outcome): Outcome {
  return { converged, objective, maxGradient };
}

export function trendsOf({ totals }: Pick<Fit, 'totals'>): Trends {
  const seriesOf = (name: TrendName): number[] => totals.map((year) => year[name].value);
  return {
    years: totals.map(({ year }) => year),
    spawningOutput: seriesOf('spawningOutput'),
    recruits: seriesOf('recruits'),
    biomass: seriesOf('biomass'),
    fishingMortality: seriesOf('fishingMortality'),
  };
}

export function finalSpawn({ spawningOutput }: Pick<Trends, 'spawningOutput'>): number {
  return spawningOutput[spawningOutput.length - 1];
}

/** Final spawn over unfished spawn. */
export function depletionOf(fit: Fit): number {
  return finalSpawn(trendsOf(fit)) / total(fit.virgin.map(({ spawningOutput }) => spawningOutput.value));
}

/** The estimates, in the order of the model's parameters. */
export function valuesOf({ parameters }: Pick<Optimum, 'parameters'>): Float64Array {
  return Float64Array.from(parameters, ({ value }) => value);
}

/** The estimates, by name. */
export function estimatesOf({ parameters }: Pick<Optimum, 'parameters'>): Record<string, number> {
  return Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
}

/** The parameters that a fit held, which every refit of it holds too. */
export function heldIn({ parameters }: Pick<Optimum, 'parameters'>): Record<string, number> {
  return estimatesOf({ parameters: parameters.filter(({ status }) => status === 'held') });
}

export function baseWarnings({ converged }: Outcome): string[] {
  return converged ? [] : ['The base run did not converge, so comparisons with it may mislead.'];
}

/** Counts the replicates that failed, and those that did not converge. `nouns` is what they are: "peels". */
export function batchWarnings({ finished, failures }: Replicates<object>, nouns: string): string[] {
  const count = finished.length + failures.length;
  const unconverged = finished.filter((each) => 'converged' in each && !each.converged).length;
  return [
    failures.length > 0 && `${failures.length} of ${count} ${nouns} failed. The first: ${failures[0].message}`,
    unconverged > 0 && `${unconverged} of ${count} ${nouns} did not converge.`,
  ].filter((warning) => warning !== false);
}

/** Whether a bootstrap's spreads include a replicate. */
export function isKept(
  { converged, leftOutBy }: Pick<BootstrapResult['replicates'][number], 'converged' | 'leftOutBy'>,
  { rules }: Pick<BootstrapResult, 'rules'>,
): boolean {
  return rules ? leftOutBy === undefined : converged;
}

/** Whether every replicate gave a fit that converged. */
export function allConverged({ finished, failures }: Replicates<Outcome>): boolean {
  return failures.length === 0 && finished.every(({ converged }) => converged);
}
