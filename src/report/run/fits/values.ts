/** The observations that are single values, each with its prediction. */
import { fittedRows, isLognormal } from '../../../model/observations/errors.js';
import { momentsOf } from '../../../model/observations/terms.js';
import type { ErrorSettings } from '../../../spec/observation.js';
import type { Row } from '../../../spec/tables.js';
import type { Axis } from '../../figure/axis.js';
import { lognormalInterval, normalInterval } from '../../intervals.js';
import { kindLabel } from '../../labels.js';
import { timeOf, type Comparison } from './observed.js';
import type { Subject } from '../subject.js';

type ValueRow = Row<'indices'> &
  Partial<
    Pick<Row<'catches'>, 'unit' | 'quantity'> &
      Pick<Row<'sizesAtAge'>, 'measure' | 'group' | 'age' | 'sampleSize'> &
      Pick<Row<'indicesAtAge'>, 'plusGroup'>
  >;

export interface Observation extends Comparison {
  kind: string;
  row: ValueRow;
  /** On the scale of its distribution. */
  sd: number;
}

/** An observation that spans several times stands in their middle. */
function timesOf(subject: Subject, row: ValueRow): Pick<Comparison, 'x' | 'span'> {
  const times = momentsOf(subject.model, row).map((moment) => timeOf(subject, moment));
  const span = [Math.min(...times), Math.max(...times)];
  return { x: (span[0] + span[1]) / 2, span: times.length > 1 ? span : undefined };
}

export function observationsOf(subject: Subject): Observation[] {
  const { spec, model, fit } = subject;
  return fit.datasets.flatMap(({ kind, table: name, rows: places, predicted, sd }, dataset) => {
    if (!sd) return [];
    const settings = model.datasets[dataset].settings as ErrorSettings;
    const rows = places.map((place) => spec.data[name][place] as ValueRow);
    const fitted = new Set(fittedRows(settings, rows));
    const interval = isLognormal(settings) ? lognormalInterval : normalInterval;
    return rows.map((row, place) => ({
      kind,
      row,
      ...timesOf(subject, row),
      observed: row.value,
      predicted: predicted[place],
      sd: sd[place],
      fitted: fitted.has(place),
      ...(fitted.has(place) && interval(row.value, sd[place])),
    }));
  });
}

export function valueAxis({ spec, axes }: Subject, { kind, row }: Observation): Axis {
  if (row.measure) return { label: `Mean ${row.measure}`, unit: spec.units[row.measure], kind: 'range', inset: 6 };
  if (kind === 'catchAtAge') return { label: 'Catch', unit: axes.recruits.unit };
  if (!row.unit) return { label: kind.startsWith('index') ? 'Index' : 'Effort', unit: 'data units' };
  const units = {
    numbers: axes.recruits.unit,
    weight: axes.landings.unit,
    'fraction-of-numbers': 'share of fish caught',
    'fraction-of-weight': 'share of weight caught',
  };
  return { label: kindLabel(kind), unit: units[row.unit] };
}
