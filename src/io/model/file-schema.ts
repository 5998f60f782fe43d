import { z } from 'zod';
import { name, named, section } from '../../spec/fields.js';
import { specSchema } from '../../spec/spec.js';
import { rows } from '../../spec/tables.js';
import { columnsOf, tableNames, type TableName } from '../csv/columns.js';

const path = z.string().min(1);
const numberRange = section({ from: z.number().optional(), to: z.number().optional() });

/** The rows that hold all of the given values. */
function rowFilter(table: TableName): z.ZodType {
  const shape: Record<string, z.ZodType> = rows[table].shape;
  const tests = [...columnsOf(table).values()]
    .filter(({ key }) => key in shape)
    .map(({ key, numeric }) => {
      const value = shape[key] instanceof z.ZodDefault ? (shape[key].unwrap() as z.ZodType) : shape[key];
      return [key, z.union([value, z.array(value), ...(numeric ? [numberRange] : [])]).optional()];
    });
  return section(Object.fromEntries(tests));
}

function tableSource(table: TableName): z.ZodType {
  const source = z.union([path, z.array(z.union([path, rows[table]]))]);
  const filter = rowFilter(table);
  const changes = section({
    drop: z
      .union([filter, z.array(filter)])
      .optional()
      .describe('The inherited rows that hold all of these values.'),
    update: source.optional().describe('Rows that replace those of the same fleet, time and kind, or else are added.'),
    add: source.optional().describe('Further rows.'),
  });
  return z
    .union([source, changes])
    .optional()
    .describe('A CSV file or a sheet of a workbook, a list of files or rows, or changes to the inherited rows.');
}

/** Each is made when it is first used, which for an SS3 folder is never. */
export const tableSources = section(
  Object.fromEntries(tableNames.map((table) => [table, z.lazy(() => tableSource(table))])),
);

/** Entries by name, each of which may start as a copy of another. */
function copyable({ valueType, description }: z.ZodRecord<z.ZodString, z.ZodObject>): z.ZodType {
  const like = name.optional().describe('An inherited or earlier entry, of which this one starts as a copy.');
  return named(section({ like, ...valueType.shape })).meta({ description });
}

/** A model file: a spec whose tables may stand in CSV files, and which may extend another model. */
export const modelFileSchema = section({
  extends: path
    .optional()
    .describe('A model file, a folder with one, an SS3 folder or a run, which this file changes.'),
  ...specSchema.shape,
  stocks: copyable(specSchema.shape.stocks),
  recruitment: copyable(specSchema.shape.recruitment),
  fleets: copyable(specSchema.shape.fleets),
  data: tableSources.optional(),
});
