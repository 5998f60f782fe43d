/** Axes with short tick labels, and a title that carries the unit with any power of ten. */
import type { ScaleOptions } from '@observablehq/plot';
import { powerOfTen, typeset } from '../page/words.js';

export interface Axis {
  label: string;
  /** Left out for a year, a ratio or another pure number. */
  unit?: string;
  /**
   * - `amount`, the default, takes in 0 and ends on round numbers.
   * - `range` covers just the values.
   * - `whole` is a range of years, ages or counts, with labels on whole numbers only.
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

/** The power of a thousand that keeps labels up to this size within six characters. */
function exponentFor(largest: number): number {
  const isPlain = largest === 0 || (largest >= 0.003 && largest < 2e4);
  return isPlain ? 0 : 3 * Math.floor(Math.log10(largest) / 3 + 1e-9);
}

function logLabel(value: number): string {
  const exponent = Math.floor(Math.log10(value) + 1e-9);
  if (exponent >= -3 && exponent <= 4) return typeset(String(Number(value.toPrecision(3))));
  const mantissa = Number((value / 10 ** exponent).toPrecision(3));
  return `${mantissa === 1 ? '' : `${mantissa}×`}${powerOfTen(exponent)}`;
}

/** The options of an axis's scale, and its title, which is known once Plot has chosen the ticks. */
export function axisScale(axis: Axis, tickSpacing: number): { options: ScaleOptions; title(): [string, string] } {
  const { kind = 'amount', domain, inset } = axis;
  let exponent = 0;
  const label = (value: number, _: number, ticks: number[] = [value]): string => {
    exponent = exponentFor(Math.max(...ticks.map(Math.abs)));
    const step = ticks.length > 1 ? Math.abs(ticks[1] - ticks[0]) / 10 ** exponent : 0;
    const scaled = value / 10 ** exponent;
    const places = Math.min(12, Math.max(0, -Math.floor(Math.log10(step) + 1e-6)));
    return typeset(step > 0 ? scaled.toFixed(places) : String(Number(scaled.toPrecision(3))));
  };
  const continuous = { type: 'linear', clamp: domain !== undefined } as const;
  const kinds: Record<typeof kind, ScaleOptions> = {
    amount: { ...continuous, zero: true, nice: true, tickFormat: label as (value: number) => string },
    range: { ...continuous, tickFormat: label as (value: number) => string },
    whole: { ...continuous, tickFormat: (value: number) => (Number.isInteger(value) ? String(value) : '') },
    log: { ...continuous, type: 'log', tickFormat: logLabel },
    names: { type: 'band', tickSize: 0, padding: 0.25, round: false },
  };
  return {
    options: { label: null, tickSize: 4, ...(kind !== 'names' && { tickSpacing }), domain, inset, ...kinds[kind] },
    title() {
      const unit = [scaledUnit(axis.unit, exponent), kind === 'log' && 'log scale'].filter(Boolean).join(', ');
      return [axis.label, unit && `(${unit})`];
    },
  };
}
