/** Compositions sorted into series that can share a panel. */
import { dispersionOf, meanResiduals } from '../../../diagnostics/francis.js';
import { isComposition } from '../../../io/csv/columns.js';
import { isAgeAtLength } from '../../../model/observations/at-age-and-size.js';
import type { Dataset } from '../../../model/observations/dataset.js';
import { poolSample } from '../../../model/observations/compositions/pooling.js';
import { groupBy, total } from '../../../numerics/lists.js';
import type { CompositionSettings, SizeSettings } from '../../../spec/observation.js';
import type { Row } from '../../../spec/tables.js';
import { ageAxis, type Axis } from '../../figure/axis.js';
import { normalInterval } from '../../intervals.js';
import { joined } from '../../page/words.js';
import { sampledPart, timeOf, type Comparison } from './observed.js';
import type { Subject } from '../subject.js';

export interface Sample {
  row: Row<'ageCompositions'>;
  /** In its table. */
  place: number;
  time: number;
  /** As the likelihood takes it, and under a Dirichlet-multinomial or a logistic-normal the effective size. */
  size: number;
  /** Proportions, for each group in turn. */
  observed: number[];
  predicted: number[];
}

/** One fleet's samples of one part of its catch, with the same bins and groups. */
export interface SampleSeries {
  dataset: Dataset;
  note: string;
  fitted: boolean;
  /** Whether these are ages of fish of known length. */
  conditional: boolean;
  bins: number[];
  /** One without a name if no groups are told apart. */
  groups: (string | undefined)[];
  axis: Axis;
  samples: Sample[];
}

export function binAxis({ spec }: Subject, { table, settings }: Dataset): Axis {
  if (table === 'ageCompositions' || table === 'stockCompositions') return ageAxis;
  const measure = (settings as Partial<SizeSettings>).binsOf ?? 'length';
  return { label: measure === 'length' ? 'Length' : 'Weight', unit: spec.units[measure], kind: 'range', inset: 5 };
}

function samplesOf(subject: Subject, place: number): Sample[] {
  const fitted = subject.fit.datasets[place];
  const { table, rows, sampleSize } = fitted;
  let end = 0;
  return rows.map((position, sample) => {
    const row = subject.spec.data[table][position] as Sample['row'];
    const predicted = fitted.predicted.slice(end, (end += row.counts.length));
    const fish = total(row.counts);
    return {
      row,
      place: position,
      time: timeOf(subject, row),
      size: (sampleSize?.[sample] ?? row.sampleSize) / dispersionOf(row, predicted, { fitted, position: sample }),
      observed: row.counts.map((count) => count / fish),
      predicted,
    };
  });
}

export function sampleSeriesOf(subject: Subject): SampleSeries[] {
  return subject.model.datasets.flatMap((dataset, place) => {
    if (!isComposition(dataset.table)) return [];
    const describe = ({ row }: Sample): Omit<SampleSeries, 'dataset' | 'samples' | 'axis'> => {
      const fitted = row.weight !== 0 && dataset.settings.weight !== 0;
      const note = joined(dataset.method, sampledPart(row.quantity), !fitted && 'not fitted');
      return {
        note,
        fitted,
        conditional: isAgeAtLength(subject.model, row),
        bins: row.bins,
        groups: row.groups ?? [undefined],
      };
    };
    const alike = groupBy(samplesOf(subject, place), (sample) => JSON.stringify(describe(sample)));
    return [...alike.values()].map((samples) => ({
      ...describe(samples[0]),
      dataset,
      axis: binAxis(subject, dataset),
      samples: samples.sort((a, b) => a.time - b.time),
    }));
  });
}

/** The mean of a proportion over samples, weighted by their sizes. */
export function pooledMean(samples: readonly Sample[], valueOf: (sample: Sample) => number): number {
  return total(samples.map((sample) => sample.size * valueOf(sample))) / total(samples.map(({ size }) => size));
}

/** The mean age or size at each time, with the interval that the sample size implies (Francis 2011). */
export function meansOf(subject: Subject, { dataset, samples }: SampleSeries): Comparison[] {
  const rows = samples.map(({ place }) => place);
  const predictions = {
    predicted: samples.flatMap(({ predicted }) => predicted),
    sampleSize: samples.map(({ size }) => size),
  };
  const points = meanResiduals(subject.spec, { ...dataset, rows }, { ...dataset, rows, ...predictions });
  return points.map(({ observed, predicted, standardised, ...moment }) => {
    const { lower, upper } = normalInterval(
      observed,
      standardised === 0 ? undefined : (observed - predicted) / standardised,
    );
    return { x: timeOf(subject, moment), observed, predicted, fitted: true, lower: lower && Math.max(0, lower), upper };
  });
}

/**
 * Pearson's residuals (p − p̂) / √(p̂(1 − p̂)/n) of the bins as the likelihood pools them, by place in the sample's counts.
 * A pooled tail stands at its innermost bin.
 */
export function pearsonResiduals(
  { dataset, bins }: SampleSeries,
  { row, predicted, size }: Sample,
): Map<number, number> {
  const settings = dataset.settings as CompositionSettings;
  const { targets, proportions } = poolSample(row, settings);
  const { addedConstant = 0 } = settings;
  const residuals = [...groupBy(targets.keys(), (cell) => targets[cell])].map(([target, cells]): [number, number] => {
    const expected =
      (total(cells.map((cell) => predicted[cell])) + addedConstant) / (1 + proportions.length * addedConstant);
    const own = cells.filter((cell) => Math.floor(cell / bins.length) === Math.floor(cells[0] / bins.length));
    const isLowerTail = own[0] % bins.length === 0 || cells.length > own.length;
    const difference = proportions[target] - expected;
    return [
      isLowerTail ? own[own.length - 1] : own[0],
      difference && difference / Math.sqrt((expected * (1 - expected)) / size),
    ];
  });
  return new Map(residuals);
}
