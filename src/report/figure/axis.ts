/** Axes with short tick labels, and a title that carries the unit with any power of ten. */
import type { ScaleOptions } from '@observablehq/plot';
import { extent, ticks as evenTicks } from 'd3-array';
import { range } from '../../numerics/lists.js';
import { powerOfTen, typeset } from '../page/words.js';

export interface Axis {
  label: string;
  /** Its column in the figure's CSV file. Default: from the label. */
  column?: string;
  /** Left out for a year, a ratio or another pure number. */
  unit?: string;
  /**
   * - `amount`, the default, takes in 0 and ends on round numbers.
   * - `range` covers just the values.
   * - `whole` is a range of years, ages or counts, with ticks on whole numbers only.
   * - `names` has a band for each entry of `domain`.
   */
  kind?: 'amount' | 'range' | 'whole' | 'log' | 'names';
  domain?: readonly number[] | readonly string[];
  /** In pixels, between each end of the axis and the values. */
  inset?: number;
}

export const yearAxis: Axis = { label: 'Year', kind: 'whole', inset: 5 };
export const ageAxis: Axis = { label: 'Age', unit: 'years', kind: 'whole', inset: 5 };

const countWords = ['', 'thousands of ', 'millions of ', 'billions of '];

/** A unit times a power of ten: `thousands of fish` and 3 give `millions of fish`. */
export function scaledUnit(unit: string | undefined, exponent: number): string | undefined {
  if (exponent === 0) return unit;
  if (!unit) return `× ${powerOfTen(exponent)}`;
  const place = countWords.findLastIndex((words) => unit.startsWith(words));
  const whole = exponent + 3 * place;
  return (countWords[whole / 3] ?? `${powerOfTen(whole)} `) + unit.slice(countWords[place].length);
}

/** The power of a thousand that keeps labels up to this size within five or six characters. */
function exponentFor(largest: number, unit = ''): number {
  // Nobody wants to read of thousands of thousands.
  const limit = unit.startsWith(countWords[1]) ? 2e3 : 1e4;
  const isPlain = largest === 0 || (largest >= 0.003 && largest < limit);
  return isPlain ? 0 : 3 * Math.floor(Math.log10(largest) / 3 + 1e-9);
}

function logLabel(value: number): string {
  const exponent = Math.floor(Math.log10(value) + 1e-9);
  if (exponent >= -3 && exponent <= 4) return typeset(String(Number(value.toPrecision(3))));
  const mantissa = Number((value / 10 ** exponent).toPrecision(3));
  return `${mantissa === 1 ? '' : `${mantissa}×`}${powerOfTen(exponent)}`;
}

/** An axis over just these values, unless it has a domain already. */
export function covering(axis: Axis, values: Iterable<number | null | undefined>): Axis {
  const isShown = (value: unknown): value is number =>
    Number.isFinite(value) && (axis.kind !== 'log' || Number(value) > 0);
  const [least, most] = extent([...values].filter(isShown));
  if (axis.domain || least === undefined) return axis;
  const lacksTicks = axis.kind === 'whole' && Math.ceil(least) > most;
  return { ...axis, domain: lacksTicks ? [Math.floor(least), Math.ceil(most)] : [least, most] };
}

/** The finest of the usual sets of multiples that gives no more than about `count` ticks. */
function logTicks([least, most]: readonly number[], count: number): number[] {
  const decades = range(Math.floor(Math.log10(least)), Math.ceil(Math.log10(most)));
  const sets = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map((multiples) =>
    decades
      .flatMap((decade) => multiples.map((multiple) => Number(`${multiple}e${decade}`)))
      .filter((tick) => tick >= least && tick <= most),
  );
  const ticks = sets.find((set) => set.length <= 1.5 * count) ?? sets[sets.length - 1];
  return ticks.length < 2
    ? evenTicks(least, most, 3)
    : ticks.filter((_, place) => place % Math.ceil(ticks.length / (1.5 * count)) === 0);
}

/** Plot would put ticks between whole numbers, and crowd a log axis with unlabelled ones. */
function ticksOf({ kind, domain }: Axis, count: number): ScaleOptions['ticks'] {
  if (kind === 'names') return undefined;
  const ends = domain as readonly number[] | undefined;
  if (ends && kind === 'whole') return evenTicks(ends[0], ends[1], count).filter(Number.isInteger);
  return ends && kind === 'log' ? logTicks(ends, count) : count;
}

/** The options of an axis's scale, and its title, which is known once Plot has chosen the ticks. */
export function axisScale(axis: Axis, tickCount: number): { options: ScaleOptions; title(): [string, string] } {
  const { kind = 'amount', domain, inset } = axis;
  let exponent = 0;
  const label = (value: number, _: number, ticks: number[] = [value]): string => {
    exponent = exponentFor(Math.max(...ticks.map(Math.abs)), axis.unit);
    const step = ticks.length > 1 ? Math.abs(ticks[1] - ticks[0]) / 10 ** exponent : 0;
    const scaled = value / 10 ** exponent;
    const places = Math.min(12, Math.max(0, -Math.floor(Math.log10(step) + 1e-6)));
    return typeset(step > 0 ? scaled.toFixed(places) : String(Number(scaled.toPrecision(3))));
  };
  const continuous = { type: 'linear', clamp: domain !== undefined } as const;
  const kinds: Record<typeof kind, ScaleOptions> = {
    amount: { ...continuous, zero: true, nice: true, tickFormat: label as (value: number) => string },
    range: { ...continuous, tickFormat: label as (value: number) => string },
    whole: { ...continuous, tickFormat: (value: number) => String(value) },
    log: { ...continuous, type: 'log', tickFormat: logLabel },
    names: { type: 'band', tickSize: 0, padding: 0.25, round: false },
  };
  return {
    options: { label: null, tickSize: 4, ticks: ticksOf(axis, tickCount), domain, inset, ...kinds[kind] },
    title() {
      const unit = [scaledUnit(axis.unit, exponent), kind === 'log' && 'log scale'].filter(Boolean).join(', ');
      return [axis.label, unit && `(${unit})`];
    },
  };
}
