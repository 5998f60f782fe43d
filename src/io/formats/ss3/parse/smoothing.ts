import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Data } from './data.js';
import { parseShortLine, type ParameterLine } from './parameters.js';
import type { Reader } from './reader.js';

const { control: table } = options;

/** A fleet's deviations of selectivity by year and by age or length bin (2D AR). */
export interface Smoothing {
  place: Place;
  fleet: number;
  axis: 'length' | 'age';
  years: [number, number];
  /** Ages, or length bins from 1. */
  bins: [number, number];
  before: NameOf<typeof table.beyondDeviations>;
  after: NameOf<typeof table.beyondDeviations>;
  phase: number;
  /** From the first bin on. */
  sds: ParameterLine[];
  /** Between years and between bins, or neither. */
  correlations: ParameterLine[];
  /** By year, then bin. */
  values: number[];
}

export function parseSmoothing(reader: Reader, data: Data): Smoothing[] {
  if (reader.integer('the switch for two-dimensional selectivity deviations') <= 0) return [];
  const all: Smoothing[] = [];
  const what = 'two-dimensional deviations';
  for (;;) {
    const { values, place } = reader.row(11, `the setup of ${what}`);
    const [fleet, from, to, low, high, lastSd, correlated, axisCode, phase, before, after] = values.map(Math.trunc);
    if (fleet < 0) return all;
    const axis = axisCode === 1 ? 'length' : 'age';
    const [first, last] = axis === 'length' ? [1, data.lengths.populationBins.length] : [0, data.maxAge];
    reader.within(from, `the first year of ${what}`, { min: data.firstYear, max: data.lastYear });
    reader.within(to, `the last year of ${what}`, { min: from, max: data.lastYear + 1000 });
    reader.within(low, `the first bin of ${what}`, { min: first, max: last });
    reader.within(high, `the last bin of ${what}`, { min: low, max: last });
    const lines = (count: number) => reader.repeat(count, () => parseShortLine(reader, what));
    all.push({
      place,
      fleet: reader.index(fleet, 'the fleet', data.fleets.length),
      axis,
      years: [from, to],
      bins: [low, high],
      before: from > data.firstYear ? reader.named(table.beyondDeviations, before) : 'none',
      after: reader.named(table.beyondDeviations, after),
      phase,
      sds: lines(Math.min(Math.max(lastSd, low), high) - low + 1),
      // SS3 never estimates them.
      correlations: lines(correlated === 1 ? 2 : 0).map((line) => ({ ...line, phase: -1 })),
      values: Array<number>((to - from + 1) * (high - low + 1)).fill(0),
    });
  }
}
