import type { OtherProgram } from '../../spec/fields.js';
import { InputError, suggest } from '../../spec/problems.js';
import type { SpecInput } from '../../spec/spec.js';
import { tableNames, type TableName } from '../csv/columns.js';
import { basename, dirname, extname, resolve } from '../files/paths.js';
import { kindOf } from '../files/read.js';
import { limits } from '../limits.js';
import { formsOf } from '../yaml/forms.js';
import { mappingOf } from '../yaml/read.js';
import { childOf, isNull, treeOf, type Mapping, type Path, type Place, type Tree } from '../yaml/tree.js';
import { modelFileSchema } from './file-schema.js';
import { merge } from './merge.js';
import { applyScaleBy } from './scale-by.js';
import type { SourceReader } from './sources.js';
import { changeTable, type LazyTable, type PlacedRow } from './tables.js';

/** A model as far as it has been put together from its files. */
export interface Draft {
  /** All but its tables. */
  tree: Mapping;
  tables: Partial<Record<TableName, LazyTable>>;
  /** The last `name` that a file gave, and then the files that changed the model without naming it. */
  label: string[];
  /** Whose model lies at the bottom, if it is another program's. */
  program?: OtherProgram;
  /** Whether that model took the values of a par file as it was read. */
  tookParFile?: boolean;
}

/** A model's name on disk: that of its file, or of its folder if the file is `model.yaml`. */
export function stemOf(path: string): string {
  if (kindOf(path) === 'folder') return basename(resolve(path));
  const stem = basename(resolve(path), extname(path));
  return stem.toLowerCase() === 'model' ? basename(dirname(resolve(path))) : stem;
}

/** The draft of a model that is plain data already. */
export function draftOf({ data = {}, ...rest }: SpecInput, placeAt: (path: Path) => Place, stem: string): Draft {
  const tables = Object.entries(data).map(([table, rows = []]) => [
    table,
    (): PlacedRow[] => rows.map((row, place) => ({ row, placeOf: (path) => placeAt(['data', table, place, ...path]) })),
  ]);
  return { tree: treeOf(rest, placeAt) as Mapping, tables: Object.fromEntries(tables), label: [rest.name ?? stem] };
}

export function namesUnder(tree: Tree | undefined, key: string): string[] {
  const entry = tree && childOf(tree, key);
  return entry?.kind === 'mapping' ? [...entry.entries.keys()] : [];
}

/** A fleet that is removed takes its inherited rows with it. */
function withoutFleets(tables: Draft['tables'], fleets: string[]): Draft['tables'] {
  const kept = Object.entries(tables).map(([table, read]): [string, LazyTable] => [
    table,
    (names) => read(new Set([...names, ...fleets])).filter(({ row }) => !fleets.includes(row.fleet as string)),
  ]);
  return Object.fromEntries(kept);
}

function changeTables(inherited: Draft['tables'], data: Tree | undefined, reader: SourceReader): Draft['tables'] {
  if (data === undefined || isNull(data)) return data ? {} : inherited;
  if (data.kind !== 'mapping') {
    reader.problems.push({
      ...data.place,
      message: 'data takes a file for each table, such as "catches: catches.csv".',
    });
    return inherited;
  }
  const tables = { ...inherited };
  for (const [key, change] of data.entries) {
    const table = tableNames.find((name) => name === key);
    if (table) tables[table] = changeTable(tables[table] ?? (() => []), change, { table, reader });
    else reader.problems.push({ ...change.place, message: `"${key}" is not a table.${suggest(key, tableNames)}` });
  }
  return tables;
}

/** Lays a file's keys and tables over a model, if there is one. */
export function layOver(
  base: Draft | undefined,
  file: Mapping,
  { reader, stem }: { reader: SourceReader; stem: string },
): Draft {
  const entries = new Map([...file.entries].filter(([key]) => key !== 'extends' && key !== 'data'));
  const inherited = { tree: base?.tree, valuesAtAge: base?.tables.valuesAtAge };
  const { tree: scaled, valuesAtAge, rest } = applyScaleBy(inherited, { ...file, entries }, reader);
  const tables = { ...base?.tables, ...(valuesAtAge && { valuesAtAge }) };
  const tree = merge(scaled, rest, formsOf(modelFileSchema), reader.problems) as Mapping;
  const remaining = namesUnder(tree, 'fleets');
  const removed = namesUnder(base?.tree, 'fleets').filter((fleet) => !remaining.includes(fleet));
  const name = file.entries.get('name');
  return {
    ...base,
    tree,
    tables: changeTables(withoutFleets(tables, removed), file.entries.get('data'), reader),
    label: name?.kind === 'scalar' && name.value !== null ? [name.source] : [...(base?.label ?? []), stem],
  };
}

/** The keys of a model file or an overlay. */
export function readLayer(file: string, reader: SourceReader): Mapping {
  const bytes = reader.read(file, limits.yamlBytes);
  return mappingOf({ file, bytes, schema: modelFileSchema, problems: reader.problems });
}

/** Lays a file that extends nothing over a model, or a part of a file that is read already. */
export function withOverlay(base: Draft, overlay: string | Mapping, reader: SourceReader): Draft {
  const file = typeof overlay === 'string' ? readLayer(overlay, reader) : overlay;
  const own = file.entries.get('extends');
  if (own && !isNull(own)) {
    throw new InputError({
      ...own.place,
      message:
        'an overlay is laid over the model that you name, so it extends none. Delete this line, or fit the file itself.',
    });
  }
  return layOver(base, file, { reader, stem: typeof overlay === 'string' ? stemOf(overlay) : 'changed' });
}
