/** How observations and their predictions are drawn, whatever their kind. */

import type { Moment } from '../../../spec/tables.js';
import type { Key } from '../../figure/legend.js';
import type { Series } from '../../figure/series.js';
import { blue, grey, ink } from '../../figure/theme.js';
import type { Ends } from '../../intervals.js';
import { spelt } from '../../page/words.js';
import type { Subject } from '../subject.js';

export interface Comparison extends Ends {
  x: number;
  observed: number;
  predicted: number;
  /** Whether it enters the likelihood. */
  fitted: boolean;
  /** The first and last times of one that is a mean over several. */
  span?: number[];
}

const observedKey: Key = { label: 'Observed', colour: ink, symbol: 'ring' };
export const predictedKey: Key = { label: 'Predicted', colour: blue };
export const unfittedKey: Key = { label: 'Given, but not fitted', colour: grey, symbol: 'dot' };
export const fitKeys = [observedKey, predictedKey];

/** With several seasons a time lies within its year, so that the seasons stand apart. */
export function timeOf({ model: { layout } }: Subject, { year, season, month }: Moment): number {
  if (layout.durations.length === 1) return year;
  return year + (month === undefined ? layout.seasonStarts[(season ?? 1) - 1] : (month - 1) / 12);
}

/** The part of the catch that a sample comes from, unless it is all of it. */
export function sampledPart(quantity: string | undefined): string | false {
  return quantity !== undefined && quantity !== 'catch' && spelt(quantity).toLowerCase();
}

export function fitSeries(unordered: readonly Comparison[]): Series[] {
  const comparisons = unordered.toSorted((a, b) => a.x - b.x);
  const radius = comparisons.length > 80 ? 1.6 : 2.3;
  const observed = (fitted: boolean): Series['points'] =>
    comparisons
      .filter((one) => one.fitted === fitted)
      .map(({ x, observed: y, lower, upper }) => ({ x, y, lower, upper }));
  return [
    {
      ...predictedKey,
      width: 1.5,
      points: comparisons
        .flatMap(({ x, predicted, span = [x] }) => span.map((time) => ({ x: time, y: predicted })))
        .sort((a, b) => a.x - b.x),
    },
    { ...unfittedKey, radius, points: observed(false) },
    { ...observedKey, radius, points: observed(true) },
  ];
}
