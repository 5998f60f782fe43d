/** Means and intervals over draws, from a bootstrap or a posterior. */
import { mean, quantileSorted, sampleStandardDeviation } from 'simple-statistics';
import { quantityLabels, type Derived, type QuantityName } from './quantities.js';
import { trendNames, type Spread, type Uncertainty } from './results.js';

/** One vector of parameter values, with what follows from it. */
export interface Realisation extends Derived {
  values: Float64Array;
}

/** The base run, against which draws are summarised. */
export interface Reference extends Realisation {
  years: number[];
  /** Of `values`. */
  names: string[];
}

/** Over the draws that have a value. The others are NaN. */
export function spreadOf(draws: Float64Array, estimate: number): Spread {
  const sorted = [...draws.filter(Number.isFinite).sort()];
  const [lower, median, upper] = [0.025, 0.5, 0.975].map((share) => quantileSorted(sorted, share));
  const sd = sorted.length > 1 ? sampleStandardDeviation(sorted) : NaN;
  return { estimate, mean: mean(sorted), sd, lower, median, upper };
}

function shareOf(
  draws: readonly Realisation[],
  name: QuantityName,
  test: (value: number) => boolean,
): number | undefined {
  const values = draws.flatMap(({ quantities }) => quantities[name] ?? []);
  return values.length > 0 ? values.filter(test).length / values.length : undefined;
}

export function uncertaintyOf<Entry extends Spread>(
  draws: readonly Realisation[],
  base: Reference,
  summarise: (draws: Float64Array, estimate: number) => Entry,
): Uncertainty<Entry> {
  function entryOf<Key extends object>(key: Key, pick: (draw: Realisation) => number | undefined): (Key & Entry)[] {
    const values = Float64Array.from(draws.map((draw) => pick(draw) ?? NaN));
    return values.some(Number.isFinite) ? [{ ...key, ...summarise(values, pick(base) ?? NaN) }] : [];
  }

  const trends = trendNames.map((name) => [
    name,
    base.years.flatMap((year, place) => entryOf({ year }, (draw) => draw.trends[name][place])),
  ]);
  return {
    quantities: Object.entries(quantityLabels).flatMap(([name, label]) =>
      entryOf({ name, label }, (draw) => draw.quantities[name as QuantityName]),
    ),
    probabilities: {
      overfished: shareOf(draws, 'minimumRatio', (ratio) => ratio < 1),
      overfishing: shareOf(draws, 'fRatio', (ratio) => ratio > 1),
    },
    trends: Object.fromEntries(trends),
    parameters: base.names.flatMap((name, place) => entryOf({ name }, (draw) => draw.values[place])),
  };
}

/** Names the quantities that some draws lack, since their spreads leave those draws out. */
export function gapWarnings(draws: readonly Realisation[]): string[] {
  return Object.entries(quantityLabels).flatMap(([name, label]) => {
    const missing = draws.filter(({ quantities }) => !(name in quantities)).length;
    const isPartial = missing > 0 && missing < draws.length;
    return isPartial ? `"${label}" does not exist in ${missing} of ${draws.length} draws, which it leaves out.` : [];
  });
}
