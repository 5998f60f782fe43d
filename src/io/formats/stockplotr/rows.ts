import type { Projections, ReferencePoints } from '../../../advice/results.js';
import type { Estimate } from '../../../estimate/index.js';
import type { Dynamics, Model } from '../../../model/model.js';
import type { Run } from '../../run/run.js';

export type Cells = Record<string, string | number | undefined>;

export interface Source extends Pick<Run, 'spec' | 'fit'> {
  model: Model;
  dynamics: Dynamics;
  points?: ReferencePoints;
  projections?: Projections;
  /** From the model's units to the table's. */
  factors: Record<'weight' | 'numbers' | 'spawn', number>;
}

export function scaled(value: number | Estimate | undefined, factor = 1): Cells {
  if (typeof value !== 'object') return { estimate: value === undefined ? value : value * factor };
  const error = value.standardError;
  const known = error !== undefined && !Number.isNaN(error);
  return { estimate: value.value * factor, ...(known && { uncertainty: error * factor, uncertainty_label: 'se' }) };
}

/** A row for each label that has a value. */
export function rowsAt(place: Cells, values: Record<string, Cells>): Cells[] {
  return Object.entries(values).flatMap(([label, cells]) =>
    cells.estimate === undefined
      ? []
      : { label, era: place.year === undefined ? undefined : 'time', ...place, ...cells },
  );
}

export const partOf = ({ stock, habitat }: { stock: string; habitat?: string }): Cells => ({
  growth_pattern: stock,
  area: habitat,
});
