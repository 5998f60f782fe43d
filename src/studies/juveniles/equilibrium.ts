import { range, total } from '../../numerics/lists.js';
import { peaksOver } from '../../numerics/peaks.js';
import { firstFall } from '../../numerics/roots.js';
import { alphaOf, betaOf, closedForms, formOf, type PureForm } from './closed-forms.js';
import type { JuvenileCurve, Stage } from './results.js';
import { recruitsFrom } from './stages.js';

export type CurveStatistics = Omit<JuvenileCurve, 'stages' | 'survivors' | 'points'>;

/** The eggs at equilibrium and at maximum excess recruitment, for a stock that can replace itself. */
interface Solution {
  eggs: number;
  bestEggs: number;
  /** What is odd about the curve's shape. */
  oddities: string[];
}

function solveExactly(stages: readonly Stage[], form: PureForm, eggsPerRecruit: number): Solution {
  const [alpha, rate] = [alphaOf(stages), betaOf(stages) * eggsPerRecruit];
  const { equilibrium, maximumExcess } = closedForms[form];
  return { eggs: equilibrium(rate) / alpha, bestEggs: maximumExcess(rate) / alpha, oddities: [] };
}

/** Even steps in log eggs, from where no stage is yet crowded to well past every equilibrium. */
function searchGrid(stages: readonly Stage[], eggsPerRecruit: number): number[] {
  const crowding = total(stages.map(({ bevertonHolt, ricker, duration }) => (bevertonHolt + ricker) * duration));
  // A stage lets through at most 1 / (B·t) fish, and at most 1 / (e·A·t).
  const narrowest = Math.max(...stages.map((stage) => Math.max(stage.bevertonHolt, stage.ricker) * stage.duration));
  const from = (1e-3 * Math.min(1, betaOf(stages) * eggsPerRecruit - 1)) / crowding;
  const to = (20 * eggsPerRecruit) / narrowest;
  const steps = 4000;
  return range(0, steps).map((step) => from * (to / from) ** (step / steps));
}

/** Finds the statistics of any sequence of stages on a fine grid. The equilibrium is the one with fewest eggs. */
export function solveBySearch(stages: readonly Stage[], eggsPerRecruit: number): Solution {
  const grid = searchGrid(stages, eggsPerRecruit);
  const recruits = (eggs: number): number => recruitsFrom(stages, eggs);
  const excess = (eggs: number): number => recruits(eggs) - eggs / eggsPerRecruit;
  const excesses = grid.map(excess);
  const crossings = range(1, grid.length - 1).filter((place) => excesses[place - 1] > 0 !== excesses[place] > 0);
  const bests = peaksOver(excess, grid, excesses).filter(({ value }) => value > 0);
  const peaks = Math.max(peaksOver(recruits, grid).length, bests.length);
  return {
    eggs: Number(firstFall(excess, grid)),
    bestEggs: bests.reduce((best, peak) => (peak.value > best.value ? peak : best)).at,
    oddities: [
      ...(peaks > 1 ? [`has ${peaks} peaks, and maximum excess recruitment is at the best of them`] : []),
      ...(crossings.length > 1 ? [`has ${crossings.length} equilibria, and E0 and R0 are those of the lowest`] : []),
    ],
  };
}

/** A curve's equilibrium and maximum excess recruitment: exactly, or by search where the stages are mixed. */
export function statisticsOf(
  stages: readonly Stage[],
  eggsPerRecruit: number,
): CurveStatistics & { oddities: string[] } {
  const form = formOf(stages);
  const shape = { beta: betaOf(stages), alpha: form === 'mixed' ? null : alphaOf(stages) };
  if (shape.beta * eggsPerRecruit <= 1 + 1e-9) {
    const maximumExcess = { eggs: 0, recruits: 0, excess: 0, spr: null };
    const oddities = ['lies under the replacement line, so the stock dies out'];
    return { ...shape, steepness: null, eggs: 0, recruits: 0, maximumExcess, oddities };
  }
  const { eggs, bestEggs, oddities } =
    form === 'mixed' ? solveBySearch(stages, eggsPerRecruit) : solveExactly(stages, form, eggsPerRecruit);
  const recruits = eggs / eggsPerRecruit;
  const bestRecruits = recruitsFrom(stages, bestEggs);
  const replacing = bestEggs / eggsPerRecruit;
  return {
    ...shape,
    steepness: recruitsFrom(stages, 0.2 * eggs) / recruits,
    eggs,
    recruits,
    maximumExcess: {
      eggs: bestEggs,
      recruits: bestRecruits,
      excess: bestRecruits - replacing,
      spr: replacing / bestRecruits,
    },
    oddities,
  };
}
