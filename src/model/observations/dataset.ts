import { groupBy } from '../../numerics/lists.js';
import type { CompositionSettings, ErrorSettings, Quantity } from '../../spec/observation.js';
import type { Spec } from '../../spec/spec.js';
import type { DatasetTable, ObservationTable, Row } from '../../spec/tables.js';
import type { Tensor } from '../../tensor/index.js';
import type { History } from '../history/history.js';
import type { Scope } from '../parameters/scope.js';
import type { PooledSample } from './compositions/pooling.js';

/** The rows of one table that one fleet's settings govern. */
export interface Dataset {
  /** Its part of the objective: a key of a fleet's `observations`, `initialCatch` or `tags`. */
  kind: string;
  fleet: string;
  /** For size compositions. */
  method?: string;
  /** For compositions of a part of the catch that has settings of its own. */
  quantity?: Quantity;
  table: DatasetTable;
  settings: ErrorSettings | CompositionSettings;
  /** Places in that table. */
  rows: number[];
  /** The observations as the likelihood takes them: a value for each row, or the pooled proportions of each. */
  observed: number[];
  /** How each composition is pooled. */
  samples?: PooledSample[];
  /** The same for two sets of observations that can stand in for each other in a compiled objective. */
  pattern: string;
  /** `catchabilityOf` gives that of the first row of another fleet's index or effort. */
  compare(scope: Scope, history: History, observed: Tensor, catchabilityOf: (fleet: string) => Tensor): Comparison;
}

export interface Comparison {
  /** The negative log likelihood, with its weights. */
  objective: Tensor;
  /** For each row a value, or a proportion for each of its counts in turn. For tags, as `recapturesOf` lists them. */
  predicted: Tensor;
  /** The whole sd of each row's error, on the scale of its distribution. Not for compositions. */
  sd?: Tensor;
  /** For each row of an index or of effort. */
  catchability?: Tensor;
  /** For each row at age or logistic-normal composition: between the errors of neighbouring ages or bins. */
  correlation?: Tensor;
  /** The penalty of a prior on a catchability that is no parameter. */
  prior?: Tensor;
  /** For each composition: the sample size that the likelihood takes. */
  sampleSize?: Tensor;
  /** For each Dirichlet-multinomial composition. */
  concentration?: Tensor;
  /** For each logistic-normal composition: the sd of its errors. */
  logSd?: Tensor;
  /** For each release of tags. */
  overdispersion?: Tensor;
}

/** The fields of a comparison that say what the model expects, and that a fit keeps. */
export const expectedFields = [
  'predicted',
  'sd',
  'catchability',
  'sampleSize',
  'concentration',
  'overdispersion',
  'logSd',
  'correlation',
] as const;
export type ExpectedField = (typeof expectedFields)[number];

/** Rows of a table with their places in it. */
export interface Rows<Table extends ObservationTable> {
  rows: Row<Table>[];
  places: number[];
}

/** A table's rows by fleet, and by whatever else sets their settings apart. */
export function rowsBy<Table extends ObservationTable>(
  spec: Spec,
  table: Table,
  keyOf: (row: Row<Table>) => unknown = () => '',
): Rows<Table>[] {
  const rows: Row<Table>[] = spec.data[table];
  const groups = groupBy(rows.keys(), (place) => `${keyOf(rows[place])} ${rows[place].fleet}`);
  return [...groups.values()].map((places) => ({ places, rows: places.map((place) => rows[place]) }));
}
