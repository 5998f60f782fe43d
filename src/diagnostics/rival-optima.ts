/** What it means for advice that a model has several optima. */
import { finalSpawn, sameObjective } from './outcomes.js';
import type { Outcome, ThoroughResult, Trends } from './results.js';

type Found = Pick<Outcome, 'objective'> & { trends: Trends };

/** Weights of data are seldom known well enough for a smaller difference of the objective to rule an optimum out. */
const nearlyEqual = 10;

/** Advice differs if final spawning biomass or F differs by more than this factor. */
const materialRatio = 1.1;

function ratiosOf({ trends }: Found, { trends: other }: Found): [number, number] {
  return [finalSpawn(trends) / finalSpawn(other), trends.fishingMortality.at(-1)! / other.fishingMortality.at(-1)!];
}

function inWords([spawn, fishing]: [number, number]): string {
  const parts = Object.entries({ 'spawning biomass': spawn, F: fishing }).filter(([, ratio]) => Number.isFinite(ratio));
  return parts.map(([name, ratio]) => `${ratio.toFixed(2)} times the final ${name}`).join(' and ');
}

/** Names the optimum that differs most from the best one, among those that fit nearly as well. */
export function rivalWarnings(optima: readonly Found[]): string[] {
  const [best, ...others] = optima.toSorted((a, b) => a.objective - b.objective);
  const distance = (rival: Found): number => Math.max(...ratiosOf(rival, best).map((x) => Math.abs(Math.log(x)) || 0));
  return others
    .filter((rival) => rival.objective < best.objective + nearlyEqual && distance(rival) > Math.log(materialRatio))
    .sort((a, b) => distance(b) - distance(a))
    .slice(0, 1)
    .map((rival) => {
      const excess = (rival.objective - best.objective).toFixed(2);
      return `Optima of nearly equal fit give different advice. One whose objective is higher by ${excess} has ${inWords(ratiosOf(rival, best))} of the best. Give advice from both, or add what tells them apart.`;
    });
}

/** What the further starts of a thorough fit changed. */
export function thoroughFinding({ first, base, replicates, failures }: ThoroughResult): string {
  const count = replicates.length + failures.length;
  const search = `The search from ${count} more ${count === 1 ? 'start' : 'starts'}`;
  if (first.objective - base.objective < sameObjective)
    return `${search} found no converged fit that is better than the one from the model's own starting values.`;
  return `${search} lowered the objective from ${first.objective.toFixed(4)} to ${base.objective.toFixed(4)}. The better fit has ${inWords(ratiosOf(base, first))}.`;
}
