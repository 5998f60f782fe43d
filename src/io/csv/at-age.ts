/** Catches and indices at age, which may be wide, with a column for each age. */
import { InputError } from '../../spec/problems.js';
import type { Column } from './columns.js';
import type { TableOptions, TableRow } from './rows.js';

/** A row for each cell of a wide table that has a value. A table has either such columns, or an `age` and a `value`. */
export function rowsAtAge(
  records: TableRow[],
  { file, columns, headerLine }: TableOptions & { columns: (Column | undefined)[]; headerLine: number },
): TableRow[] {
  const ages = columns.filter((column): column is Column => column?.bin !== undefined);
  const long = columns.find((column) => column && ['age', 'value', 'plusGroup'].includes(column.key));
  if (long) {
    const message = 'has a column for each age, and one for age, value or plus_group too. Keep one form.';
    throw new InputError({ file, line: headerLine, message });
  }
  return records.flatMap(({ line, row }) => {
    const shared = Object.fromEntries(Object.entries(row).filter(([key]) => !ages.some((age) => age.key === key)));
    return ages.flatMap(({ key, bin: age, plus }) =>
      row[key] === undefined
        ? []
        : { line, row: { ...shared, age, ...(plus && { plusGroup: true }), value: row[key] } },
    );
  });
}
