import type { Problem } from '../../spec/problems.js';
import type { TableName } from './columns.js';

/** A row of the spec, with the line on which it starts. */
export interface TableRow {
  line: number;
  row: Record<string, unknown>;
}

export interface TableOptions {
  file: string;
  table: TableName;
  /** The model's own names. `NA` is one of them only if it is listed here. */
  names?: ReadonlySet<string>;
  /** For rows that take their unit from those of the model that they are added to. */
  mayLackUnit?: boolean;
  /** Takes the faults of single rows, which are left out. A fault of the whole table is thrown. */
  problems: Problem[];
  warnings: Problem[];
}
