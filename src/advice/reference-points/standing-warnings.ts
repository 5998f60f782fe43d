import type { Fleet } from '../../spec/fleet.js';
import type { Spec } from '../../spec/spec.js';
import type { Standing, Status } from '../results.js';
import { percent } from './describe.js';

function inWords({ overfished, overfishing }: Standing): string {
  return `${overfished ? 'overfished' : 'not overfished'}, with ${overfishing ? '' : 'no '}overfishing`;
}

/** Where a status is not what it seems. `label` names its reference point. */
export function standingWarnings({ pools, mean, years, history }: Status, label: string): string[] {
  const ofPools = pools.flatMap(({ own, spr = NaN, ...pool }) => {
    if (own?.outcome !== 'reached' || inWords(own) === inWords(pool)) return [];
    return `One F sets all stocks, so ${label} is ${percent(Number(spr.toPrecision(2)))} SPR for "${pool.pool}". Against that it is ${inWords(pool)}. Against its own target it is ${inWords(own)}.`;
  });
  const closed = history.find(
    ({ year, fishingMortality }) => year >= years.from && year <= years.to && fishingMortality === 0,
  );
  if (mean !== 'geometric' || !closed) return ofPools;
  return [
    ...ofPools,
    `F is 0 in ${closed.year}, so its geometric mean is 0 whatever the other years had. Use "mean: arithmetic", or other years, under status.`,
  ];
}

/** Habits of another program that look like slips, and that the fit followed. */
export function slipWarnings({ fleets }: Spec): string[] {
  const namesOf = (has: (fleet: Fleet) => unknown): string =>
    Object.keys(fleets)
      .filter((name) => has(fleets[name]))
      .join(', ');
  const omitted = namesOf(({ fishing }) => fishing?.method === 'parameters' && fishing.omittedFromZ);
  const dropping = namesOf(({ observations }) =>
    Object.values(observations).some((own) => typeof own === 'object' && 'dropsLastFish' in own && own.dropsLastFish),
  );
  return [
    omitted &&
      `The catch of ${omitted} kills no fish in the fitted years (omittedFromZ), so their F leaves it out, while the benchmarks count it.`,
    dropping &&
      `The predicted compositions of ${dropping} drop the oldest or largest fish (dropsLastFish), which can move SSB far.`,
  ].filter(Boolean);
}
