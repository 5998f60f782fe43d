import { total } from '../../numerics/lists.js';
import { firstFall } from '../../numerics/roots.js';
import type { JuvenileCase, Stage } from './results.js';
import { meanDecay, rickerSource } from './stages.js';

export type PureForm = Exclude<JuvenileCase['form'], 'mixed'>;

/** A curve's statistics as functions of βφ, its lifetime reproductive rate (Brooks and Powers, eq. 13, 16 and B1 to B6). */
interface ClosedForm {
  /** The key of its coefficient in a stage. */
  term: 'bevertonHolt' | 'ricker';
  steepness(lifetimeRate: number): number;
  lifetimeRate(steepness: number): number;
  /** α·E0 */
  equilibrium(lifetimeRate: number): number;
  /** α·E at maximum excess recruitment. */
  maximumExcess(lifetimeRate: number): number;
}

export const closedForms: Record<PureForm, ClosedForm> = {
  'beverton-holt': {
    term: 'bevertonHolt',
    steepness: (rate) => rate / (4 + rate),
    lifetimeRate: (steepness) => (4 * steepness) / (1 - steepness),
    equilibrium: (rate) => rate - 1,
    maximumExcess: (rate) => Math.sqrt(rate) - 1,
  },
  ricker: {
    term: 'ricker',
    steepness: (rate) => rate ** 0.8 / 5,
    lifetimeRate: (steepness) => (5 * steepness) ** 1.25,
    equilibrium: Math.log,
    maximumExcess: (rate) => Number(firstFall((x) => rate * Math.exp(-x) * (1 - x) - 1, [0, 1])),
  },
};

/** Ricker stages make one Ricker curve only if they all count the same fish. */
export function formOf(stages: readonly Stage[]): JuvenileCase['form'] {
  const sources = new Set(stages.flatMap(({ ricker }, place) => (ricker > 0 ? rickerSource(stages, place) : [])));
  if (sources.size === 0) return 'beverton-holt';
  return sources.size === 1 && stages.every(({ bevertonHolt }) => bevertonHolt === 0) ? 'ricker' : 'mixed';
}

function deaths({ naturalMortality, fishingMortality, duration }: Stage): number {
  return (naturalMortality + fishingMortality) * duration;
}

/** Survival through stages at no density: β. */
export function betaOf(stages: readonly Stage[]): number {
  return Math.exp(-total(stages.map(deaths)));
}

/** Σ B·G + Σ A·H, for stages that are not mixed (Brooks and Powers, eq. 8 and 10). */
export function alphaOf(stages: readonly Stage[]): number {
  const reaching = (place: number): number => betaOf(stages.slice(0, place));
  const terms = stages.map((stage, place) => {
    const bevertonHolt = stage.bevertonHolt * meanDecay(deaths(stage)) * reaching(place);
    return stage.duration * (bevertonHolt + stage.ricker * reaching(rickerSource(stages, place)));
  });
  return total(terms);
}
