/** Sample sizes from how well the mean age or size is fitted: method TA1.8 of Francis (2011). */
import { sampleVariance } from 'simple-statistics';
import type { DatasetFit } from '../estimate/index.js';
import type { Dataset } from '../model/observations/dataset.js';
import { groupBy, total } from '../numerics/lists.js';
import type { CompositionSettings } from '../spec/observation.js';
import type { Spec } from '../spec/spec.js';
import type { Row } from '../spec/tables.js';
import type { FrancisWeight, ResidualPoint } from './results.js';

const leastSamples = 3;

/** The middle of each bin. The last is taken to be as wide as the one before. */
function middlesOf(edges: readonly number[]): number[] {
  const widthOf = (bin: number): number => edges[bin + 1] - edges[bin];
  return edges.map((edge, bin) => edge + (widthOf(Math.min(bin, edges.length - 2)) || 1) / 2);
}

/** Over all groups together. */
function momentsOf(middles: readonly number[], amounts: readonly number[]): { mean: number; variance: number } {
  const all = total(amounts);
  const meanOf = (valueOf: (middle: number) => number): number =>
    amounts.reduce((sum, amount, place) => sum + amount * valueOf(middles[place % middles.length]), 0) / all;
  const mean = meanOf((middle) => middle);
  return { mean, variance: meanOf((middle) => (middle - mean) ** 2) };
}

/**
 * The variance of a sample's mean bin over that of a multinomial of its size. That of the logistic-normal is to first
 * order, and where there is one bin it is that of the mean place among the groups.
 */
export function dispersionOf(
  { bins, sampleSize }: Row<'ageCompositions'>,
  shares: readonly number[],
  { fitted, position }: { fitted: Partial<DatasetFit>; position: number },
): number {
  const [size = sampleSize, concentration, logSd, correlation = 0] = (
    ['sampleSize', 'concentration', 'logSd', 'correlation'] as const
  ).map((field) => fitted[field]?.[position]);
  if (concentration !== undefined) return (size + concentration) / (1 + concentration);
  if (logSd === undefined) return 1;
  const middles = bins.length > 1 ? middlesOf(bins) : [...shares.keys()];
  const { mean, variance } = momentsOf(middles, shares);
  let [squares, earlier] = [0, 0];
  shares.forEach((share, cell) => {
    const slope = share * (middles[cell % middles.length] - mean);
    if (cell % bins.length === 0) earlier = 0;
    squares += slope * (slope + 2 * earlier);
    earlier = correlation * (earlier + slope);
  });
  return variance > 0 ? (size * logSd ** 2 * squares) / variance : 1;
}

/**
 * The mean age or size of each sample against its prediction, whose variance is that of one fish over the sample size.
 * Ages at length are pooled over the lengths of one time, in proportion to their sample sizes.
 */
export function meanResiduals(spec: Spec, dataset: Dataset, fitted: DatasetFit): ResidualPoint[] {
  let end = 0;
  const samples = dataset.rows.flatMap((place, position) => {
    const row = spec.data[dataset.table][place] as Row<'ageCompositions'>;
    const middles = middlesOf(row.bins);
    const shares = fitted.predicted.slice(end, (end += row.counts.length));
    const predicted = momentsOf(middles, shares);
    const size = fitted.sampleSize?.[position] ?? row.sampleSize;
    const dispersion = dispersionOf(row, shares, { fitted, position });
    const isConditional = (row.lengthFrom ?? row.lengthTo) !== undefined;
    const time = isConditional ? [row.year, row.season, row.month, row.quantity].join() : position;
    const observed = momentsOf(middles, row.counts).mean;
    const variance = predicted.variance * dispersion;
    return row.weight === 0 || !(variance > 0)
      ? []
      : { row, time, size, observed, predicted: predicted.mean, variance };
  });
  return [...groupBy(samples, ({ time }) => time).values()].map((together) => {
    const size = total(together.map((sample) => sample.size));
    const pooled = (key: 'observed' | 'predicted' | 'variance'): number =>
      total(together.map((sample) => sample[key] * sample.size)) / size;
    const [observed, predicted] = [pooled('observed'), pooled('predicted')];
    const { quantity, year, season } = together[0].row;
    const standardised = (observed - predicted) / Math.sqrt(pooled('variance') / size);
    return { quantity, year, season, observed, predicted, residual: Math.log(observed / predicted), standardised };
  });
}

/** The multiplier that gives the standardised residuals of the means a variance of 1. */
export function francisWeight(
  { kind, fleet, method, quantity, settings }: Dataset,
  points: ResidualPoint[],
): FrancisWeight {
  const { sampleSizeMultiplier: current = 1, distribution } = settings as CompositionSettings;
  const weight = { kind, fleet, method, quantity, samples: points.length, current };
  if (distribution === 'dirichlet-multinomial') return { ...weight, note: 'The Dirichlet-multinomial weights itself.' };
  if (distribution === 'logistic-normal') return { ...weight, note: 'The sd of the logistic-normal weights it.' };
  if (points.length < leastSamples) return { ...weight, note: `It needs ${leastSamples} samples.` };
  const suggested = current / sampleVariance(points.map(({ standardised }) => standardised));
  return Number.isFinite(suggested) ? { ...weight, suggested } : { ...weight, note: 'The residuals do not vary.' };
}

type Settings = Record<string, unknown>;

/** The keys of a model file that set the suggested weights. */
export function francisOverlay(weights: readonly FrancisWeight[]): { fleets: Record<string, Settings> } {
  const suggested = weights.filter((weight) => weight.suggested !== undefined);
  const fleets = [...groupBy(suggested, ({ fleet }) => fleet)].map(([fleet, own]) => {
    let observations: unknown = {};
    for (const { kind, method, quantity, suggested: sampleSizeMultiplier } of own) {
      const keys = [kind, ...(method === undefined ? [] : [method]), ...(quantity ? ['byQuantity', quantity] : [])];
      const setting = keys.reduceRight<Settings>((inner, key) => ({ [key]: inner }), { sampleSizeMultiplier });
      observations = merged(observations, setting);
    }
    return [fleet, { observations }];
  });
  return { fleets: Object.fromEntries(fleets) };
}

function merged(base: unknown, changes: unknown): unknown {
  if (typeof changes !== 'object' || changes === null) return changes;
  const entries = Object.entries(changes).map(([key, change]) => [key, merged((base as Settings)?.[key], change)]);
  return { ...(base as Settings), ...Object.fromEntries(entries) };
}

export function withFrancisWeights(spec: Spec, weights: readonly FrancisWeight[]): Spec {
  return merged(spec, francisOverlay(weights)) as Spec;
}
