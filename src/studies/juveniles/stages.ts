import { range, total } from '../../numerics/lists.js';
import type { JuvenileCurve, Stage, StageFate } from './results.js';

/** (1 − e^(−x)) / x, and 1 at 0. */
export function meanDecay(exponent: number): number {
  return exponent === 0 ? 1 : -Math.expm1(-exponent) / exponent;
}

/** The fish that enter a stage, and those that its Ricker term counts. */
interface Entry {
  entrants: number;
  counted: number;
}

/**
 * The solution of dN/dt = −(z + B·N)·N with z = M + F + A·N(0), after `time` years (Brooks and Powers, eq. 2), and the
 * catch until then (Powers and Brooks, eq. 6):
 *
 *     N(t) = N·e^(−z·t) / (1 + B·X),   C = F·log(1 + B·X) / B,   X = N·(1 − e^(−z·t)) / z
 */
function solveStage(stage: Stage, { entrants, counted }: Entry, time: number): { mortality: number; bycatch: number } {
  const steady = (stage.naturalMortality + stage.fishingMortality + stage.ricker * counted) * time;
  const uncrowded = entrants * time * meanDecay(steady);
  const thinning = Math.log1p(stage.bevertonHolt * uncrowded);
  return { mortality: steady + thinning, bycatch: (stage.fishingMortality * uncrowded) / meanDecay(-thinning) };
}

/** The place of the stage whose entrants a stage's Ricker term counts. */
export function rickerSource(stages: readonly Stage[], place: number): number {
  const { rickerFrom } = stages[place];
  return rickerFrom === undefined ? place : stages.findIndex(({ name }) => name === rickerFrom);
}

/** A year class, stage by stage. */
export function stageFates(stages: readonly Stage[], eggs: number): StageFate[] {
  const starts = [eggs];
  return stages.map((stage, place) => {
    const entry = { entrants: starts[place], counted: starts[rickerSource(stages, place)] };
    const { mortality, bycatch } = solveStage(stage, entry, stage.duration);
    starts.push(entry.entrants * Math.exp(-mortality));
    return {
      stage: stage.name,
      start: entry.entrants,
      survivors: starts[place + 1],
      bycatch,
      averageNaturalMortality: mortality / stage.duration - stage.fishingMortality,
    };
  });
}

export function recruitsFrom(stages: readonly Stage[], eggs: number): number {
  return stageFates(stages, eggs)[stages.length - 1].survivors;
}

const pointsInStage = 16;

/** A year class by age. The points are closest at the start of each stage, where compensation is quickest. */
export function survivorsByAge(stages: readonly Stage[], eggs: number): JuvenileCurve['survivors'] {
  const starts = stageFates(stages, eggs).map(({ start }) => start);
  const within = stages.flatMap((stage, place) => {
    const entry = { entrants: starts[place], counted: starts[rickerSource(stages, place)] };
    const startAge = total(stages.slice(0, place).map(({ duration }) => duration));
    return range(1, pointsInStage).map((point) => {
      const time = stage.duration * (point / pointsInStage) ** 2;
      return { age: startAge + time, numbers: entry.entrants * Math.exp(-solveStage(stage, entry, time).mortality) };
    });
  });
  return [{ age: 0, numbers: eggs }, ...within];
}

export function withoutFishing(stages: readonly Stage[]): Stage[] {
  return stages.map((stage) => ({ ...stage, fishingMortality: 0 }));
}
