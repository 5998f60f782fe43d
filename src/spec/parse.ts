import { crossCheck } from './checks/index.js';
import { InputError, type Problem } from './problems.js';
import { schemaProblems, valueAt, type SchemaProblem } from './schema-problems.js';
import { specSchema, type Spec } from './spec.js';

/**
 * The cross-checks' findings in what is left of a faulty input without its unknown keys and faulty rows, so that one
 * slip does not hide the rest.
 */
function furtherProblems(input: unknown, faults: SchemaProblem[]): Problem[] {
  const rest: unknown = structuredClone(input);
  const faultyRows = new Set<unknown>();
  for (const { path, unknownKey } of faults) {
    const inRow = path[0] === 'data' && typeof path[2] === 'number';
    if (unknownKey) Reflect.deleteProperty(valueAt(rest, path.slice(0, -1)) as object, path[path.length - 1]);
    else if (inRow) faultyRows.add(valueAt(rest, path.slice(0, 3)));
    else return [];
  }
  const tables = (valueAt(rest, ['data']) ?? {}) as Record<string, unknown[] | undefined>;
  const places = new Map<string | number, number[]>();
  for (const [table, rows = []] of Object.entries(tables)) {
    places.set(
      table,
      [...rows.keys()].filter((place) => !faultyRows.has(rows[place])),
    );
    tables[table] = rows.filter((row) => !faultyRows.has(row));
  }
  const parsed = specSchema.safeParse(rest);
  return (parsed.success ? crossCheck(parsed.data).errors : []).map(({ path = [], message }) => ({
    message,
    path: path.map((key, depth) =>
      depth === 2 && path[0] === 'data' ? (places.get(path[1])?.[Number(key)] ?? key) : key,
    ),
  }));
}

/** Validates a model and fills in its defaults. Throws an `InputError` with every problem that it finds. */
export function parseSpec(input: unknown): Spec {
  const parsed = specSchema.safeParse(input);
  if (!parsed.success) {
    const faults = schemaProblems(parsed.error.issues, input);
    throw new InputError([
      ...faults.map(({ path, message }) => ({ path, message })),
      ...furtherProblems(input, faults),
    ]);
  }
  const { errors } = crossCheck(parsed.data);
  if (errors.length > 0) throw new InputError(errors);
  return parsed.data;
}

/** What is allowed in a valid model, but probably not meant. */
export function specWarnings(spec: Spec): Problem[] {
  return crossCheck(spec).warnings;
}
