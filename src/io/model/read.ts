import { checkSpec } from '../../spec/parse.js';
import { InputError, type Problem } from '../../spec/problems.js';
import type { Spec, SpecInput } from '../../spec/spec.js';
import { resolve } from '../files/paths.js';
import { readDraft, sourceAt, type ModelSource } from '../formats/index.js';
import { gather, inFileOrder } from '../problem-list.js';
import { placeProblem, plainOf, type Mapping } from '../yaml/tree.js';
import { draftOf, namesUnder, stemOf, withOverlay, type Draft } from './layers.js';
import { slipsInRows } from './row-checks.js';
import { inModelUnits } from './row-units.js';
import { findNamed, SourceReader } from './sources.js';
import type { PlacedRow } from './tables.js';

export interface ReadOptions {
  /** YAML files of changes, which are laid over the model in turn. */
  overlays?: readonly string[];
  /** Further overlays: files that were found, or parts of a file that was read. */
  layers?: readonly (string | Mapping)[];
  /** An SS3 par file, whose values replace those of an SS3 folder's control file, or a BAM folder's own `.rdat`. */
  parFile?: string;
  /** What the reader of BAM cannot reproduce is listed under `unproven`, and is not refused. */
  unfinished?: boolean;
}

/** A valid model, and where it came from. */
export interface LoadedModel {
  spec: Spec;
  /** As it was written, without its defaults. */
  input: SpecInput;
  /** Its `name` or its file's, and then the files that changed it. */
  name: string;
  /** For folders that are named after it. */
  stem: string;
  warnings: Problem[];
  /** Absolute paths. Plain data has no `model`. */
  origin: { model?: string; kind?: ModelSource['kind']; overlays: string[] } & Pick<Draft, 'program' | 'tookParFile'>;
  /** Every file that was read, by its absolute path. */
  files: ReadonlyMap<string, Uint8Array>;
  /** Gives a problem with a path in the spec its file and line. */
  locate(problem: Problem): Problem;
}

/** The parts of a model whose names a table may hold. */
export const namedInRows = ['fleets', 'stocks', 'groups', 'spans', 'ageingErrors'] as const;

/** The draft as plain data, with the way back from a path in it to a file and line. */
function assemble({ tree, tables }: Draft): Pick<LoadedModel, 'input' | 'locate'> {
  const names = new Set(namedInRows.flatMap((key) => namesUnder(tree, key)));
  const placed = new Map<unknown, PlacedRow[]>(Object.entries(tables).map(([table, read]) => [table, read(names)]));
  const model = plainOf(tree) as SpecInput;
  const data = Object.fromEntries(
    [...placed].map(([table, rows]) => [table, rows.map(({ row }) => inModelUnits(row, model))]),
  );

  function locate(problem: Problem): Problem {
    const [section, table, position, ...rest] = problem.path ?? [];
    const row = section === 'data' && problem.file === undefined ? placed.get(table)?.[Number(position)] : undefined;
    return row ? { ...problem, ...row.placeOf(rest) } : placeProblem(tree, problem);
  }
  return { input: { ...model, data }, locate };
}

/**
 * Reads a model file, a folder with one, an SS3 or BAM folder or a run, or takes a model as plain data. Throws an `InputError`
 * with every problem of the files, the tables and the model, each with its file and line.
 */
export function loadModel(
  model: string | SpecInput,
  { overlays = [], layers = [], parFile, unfinished }: ReadOptions = {},
): LoadedModel {
  const reader = new SourceReader();
  const { problems } = reader;
  const source = typeof model === 'string' ? sourceAt(findNamed(model), reader.warnings) : undefined;
  const paths = overlays.map((path) => findNamed(path));
  const draft = gather(problems, () => {
    const base = source
      ? readDraft(source, { reader, parFile, unfinished })
      : draftOf(model as SpecInput, () => ({}), 'model');
    return [...paths, ...layers].reduce((under, overlay) => withOverlay(under, overlay, reader), base);
  });
  if (!draft) throw new InputError(inFileOrder(problems));

  const { input, locate } = assemble(draft);
  const checked = gather(problems, () => checkSpec(input));
  if (!checked || problems.length > 0) {
    throw new InputError(inFileOrder([...problems, ...slipsInRows(input, problems)].map(locate)));
  }
  const { spec, warnings } = checked;
  return {
    spec,
    input,
    name: draft.label.join(', '),
    stem: [source ? stemOf(source.path) : (spec.name ?? 'model'), ...paths.map(stemOf)].join('-'),
    warnings: inFileOrder([...reader.warnings, ...warnings.map(locate)]),
    origin: {
      model: source && resolve(source.path),
      kind: source?.kind,
      overlays: paths.map((path) => resolve(path)),
      program: draft.program,
      tookParFile: draft.tookParFile,
    },
    files: reader.files,
    locate,
  };
}

/** Runs an action on a model. What it finds wrong with the model gets its file and line. */
export async function locating<Result>(
  { locate }: LoadedModel,
  action: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(locate)) : error;
  }
}

/** The validated model in a model file, a folder with one, an SS3 or BAM folder or a run. */
export function readModel(path: string, { overlays }: Pick<ReadOptions, 'overlays'> = {}): Spec {
  return loadModel(path, { overlays }).spec;
}
