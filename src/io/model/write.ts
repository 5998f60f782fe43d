import { groupBy } from '../../numerics/lists.js';
import { specSchema, type SpecInput } from '../../spec/spec.js';
import type { CompositionTable, Row } from '../../spec/tables.js';
import { binWord, columnsOf, hasBins, isComposition, tableNames, type TableName } from '../csv/columns.js';
import { columnName, formatCsv } from '../csv/write.js';
import { formatModelYaml } from './write-yaml.js';

type Composition = Row<CompositionTable>;

/** A table with the columns that any of its rows fills, in their usual order, and then `further` ones. */
function tableText(table: TableName, rows: object[], further: string[] = []): string {
  const keys = [...new Set([...columnsOf(table).values()].map(({ key }) => key))];
  const filled = keys.filter((key) => rows.some((row) => (row as Record<string, unknown>)[key] !== undefined));
  return formatCsv(rows, [...filled, ...further]);
}

/** Compositions with the same bins, a line for each group of each. Those that could run together get a number. */
function wideText(table: TableName, samples: Composition[]): string {
  const headings = hasBins(table) ? samples[0].bins.map((bin) => `${binWord(table)}_${bin}`) : ['count'];
  const timeOf = (sample: Composition): string =>
    JSON.stringify([
      sample.fleet,
      sample.year,
      sample.season,
      sample.month,
      (sample as Row<'ageCompositions'>).lengthFrom,
    ]);
  const atSameTime = groupBy(
    samples.filter(({ groups }) => groups),
    timeOf,
  );
  const lines = samples.flatMap((sample) => {
    const rivals = sample.groups ? (atSameTime.get(timeOf(sample)) ?? []) : [];
    return (sample.groups ?? [undefined]).map((group, place) => ({
      ...sample,
      sample: rivals.length > 1 ? rivals.indexOf(sample) + 1 : undefined,
      group,
      ...Object.fromEntries(headings.map((heading, bin) => [heading, sample.counts[place * headings.length + bin]])),
    }));
  });
  return tableText(table, lines, hasBins(table) ? headings : []);
}

function tableTexts(table: TableName, rows: object[]): string[] {
  if (!isComposition(table)) return rows.length > 0 ? [tableText(table, rows)] : [];
  return [...groupBy(rows as Composition[], ({ bins }) => String(bins)).values()].map((samples) =>
    wideText(table, samples),
  );
}

/** A model as the texts of its files, by name: a CSV file for each table, and last its `model.yaml`. */
export function modelFiles(model: SpecInput, heading: string): Map<string, string> {
  const files = new Map<string, string>();
  const data: Record<string, string | string[]> = {};
  for (const table of tableNames) {
    const texts = tableTexts(table, model.data?.[table] ?? []);
    const stem = columnName(table).replaceAll('_', '-');
    const names = texts.map((_, place) => `${stem}${texts.length > 1 ? `-${place + 1}` : ''}.csv`);
    names.forEach((name, place) => files.set(name, texts[place]));
    if (names.length > 0) data[table] = names.length > 1 ? names : names[0];
  }
  const content: Record<string, unknown> = { ...model, data };
  const ordered = Object.fromEntries(Object.keys(specSchema.shape).map((key) => [key, content[key]]));
  return files.set('model.yaml', formatModelYaml(ordered, heading));
}
