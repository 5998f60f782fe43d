/** Which blocks need jumps, and where to, from what warm-ups saw of them. */
import { variance } from 'simple-statistics';
import { total } from '../lists.js';
import type { Random } from '../random.js';
import type { Proposal } from './jumps.js';
import { fitMixture, type Component } from './mixture.js';

/** What one warm-up saw of one block. */
export interface Survey {
  points: Float64Array[];
  /** Of the trajectories in its latest window, by variable. */
  meanSquaredMoves: Float64Array;
  /** The fresh draws that were tried in that window, and accepted. */
  tried: number;
  accepted: number;
}

/** A block jumps if its slowest variable needs about so many trajectories to forget where it was. */
const slow = 6;

/** It gets tries enough for this many accepted draws in an iteration, but no more than that. */
const wantedDraws = 0.25;
const mostTries = 5;

/** Of each survey. */
const mostPoints = 700;
const pointsPerComponent = 70;
const mostComponents = { one: 8, several: 16 };

/** Each component has a twin that is so much wider and has that share of its weight, to reach what was not visited. */
const twin = { width: 1.7, share: 0.15 };

export function thinned(points: readonly Float64Array[]): Float64Array[] {
  const kept = Math.min(points.length, mostPoints);
  return Array.from({ length: kept }, (_, place) => points[Math.floor((place * points.length) / kept)]);
}

/** The weights are evened out, because a warm-up says where the density is better than how much is there. */
function widened(fitted: readonly Component[]): Component[] {
  const sum = total(fitted.map(({ weight }) => Math.sqrt(weight)));
  return fitted.flatMap(({ weight, mean, factor, logVolume }) => [
    { weight: ((1 - twin.share) * Math.sqrt(weight)) / sum, mean, factor, logVolume },
    {
      weight: (twin.share * Math.sqrt(weight)) / sum,
      mean,
      factor: factor.map((entry) => entry * twin.width),
      logVolume: logVolume + mean.length * Math.log(twin.width),
    },
  ]);
}

/** `surveys` is [warm-up][block]. */
export function proposalsFrom(surveys: readonly (readonly Survey[])[], random: Random): Proposal[] {
  return surveys[0].flatMap((_, block) => {
    const own = surveys.map((each) => each[block]);
    const points = own.flatMap((survey) => thinned(survey.points));
    if (points.length < pointsPerComponent) return [];
    const isSlow = points[0].some((_, axis) => {
      const spread = variance(points.map((point) => point[axis]));
      return own.some(({ meanSquaredMoves }) => 4 * spread > slow * meanSquaredMoves[axis]);
    });
    if (!isSlow) return [];
    const acceptance = (1 + total(own.map(({ accepted }) => accepted))) / (5 + total(own.map(({ tried }) => tried)));
    const count = Math.min(
      mostComponents[own.length > 1 ? 'several' : 'one'],
      Math.ceil(points.length / pointsPerComponent),
    );
    const tries = Math.min(mostTries, Math.ceil(wantedDraws / acceptance));
    return { block, tries, mixture: widened(fitMixture(points, count, random)) };
  });
}
