/** A file of sensitivity runs, to the models that it describes. */
import { z } from 'zod';
import type { Skipped } from '../../../diagnostics/sensitivity/results.js';
import type { Variant } from '../../../diagnostics/sensitivity/sensitivity.js';
import { usualRuns } from '../../../diagnostics/sensitivity/usual.js';
import type { FittedSpec } from '../../../diagnostics/task.js';
import { withFixed } from '../../../diagnostics/vary.js';
import { readBytes } from '../../../io/files/read.js';
import { limits } from '../../../io/limits.js';
import { modelFileSchema } from '../../../io/model/file-schema.js';
import { everyEntry } from '../../../io/model/merge.js';
import { loadModel } from '../../../io/model/read.js';
import { findNamed } from '../../../io/model/sources.js';
import { gather, inFileOrder } from '../../../io/problem-list.js';
import { mappingOf } from '../../../io/yaml/read.js';
import {
  childOf,
  placeIn,
  placeProblem,
  plainOf,
  treeOf,
  type Mapping,
  type Place,
  type Tree,
} from '../../../io/yaml/tree.js';
import { name, named, section } from '../../../spec/fields.js';
import { formatProblem, InputError, suggest, type Problem } from '../../../spec/problems.js';
import { schemaProblems } from '../../../spec/schema-problems.js';

const fileWith = <Overlay extends z.ZodType>(overlay: Overlay) =>
  section({
    formatVersion: z.literal(1).optional(),
    usual: z.boolean().optional(),
    runs: named(z.union([z.string(), overlay])).optional(),
    crosses: z.array(z.array(z.union([name, z.array(name).min(1)])).min(2)).optional(),
  });

/** The base run's name in every table. */
export const baseName = 'Base';

const mostRuns = 1000;

/** How to make a run's model from the base. */
interface Recipe {
  name: string;
  description?: string;
  held: Record<string, number>;
  layers: (string | Mapping)[];
  /** Absent for one of the usual set. */
  place?: Place;
}

export interface Sensitivities {
  variants: Variant[];
  skipped: Skipped[];
  warnings: string[];
}

function readFile(given: string): z.infer<ReturnType<typeof fileWith>> & { tree: Mapping } {
  const file = findNamed(given);
  const problems: Problem[] = [];
  const tree = mappingOf({
    file,
    bytes: readBytes(file, limits.yamlBytes),
    schema: fileWith(modelFileSchema),
    problems,
  });
  const modelKey = [...tree.entries.keys()].find((key) => key !== 'formatVersion' && key in modelFileSchema.shape);
  if (modelKey && !tree.entries.has('runs')) {
    const message = `is an overlay, and not a list of runs. Name it in a file of its own: "runs: { My run: ${given} }".`;
    throw new InputError({ file, message });
  }
  // Each overlay is checked once it lies over the model.
  const input = plainOf(tree);
  const result = fileWith(z.looseObject({})).safeParse(input);
  for (const { message, path } of schemaProblems(result.error?.issues ?? [], input))
    problems.push(placeProblem(tree, { message, path }));
  if (!result.success || problems.length > 0) throw new InputError(inFileOrder(problems));
  return { ...result.data, tree };
}

function namedRecipes(tree: Mapping, problems: Problem[]): Recipe[] {
  const runs = tree.entries.get('runs');
  return [...(runs?.kind === 'mapping' ? runs.entries : [])].flatMap(([name, entry]): Recipe | [] => {
    const { place } = entry;
    if (entry.kind === 'mapping') {
      const description = childOf(entry, 'description');
      return { name, description: description && String(plainOf(description)), held: {}, layers: [entry], place };
    }
    const path = plainOf(entry);
    if (path === null) problems.push({ ...place, message: `"${name}" needs its changes, or the name of an overlay.` });
    const found = path === null ? undefined : gather(problems, () => findNamed(String(path), place));
    return found === undefined ? [] : { name, description: `The overlay ${path}.`, held: {}, layers: [found], place };
  });
}

/** The keys that a run sets in place. */
function keysSet({ held, layers }: Recipe): string[] {
  const leaves = (tree: Tree, path: string[]): string[] =>
    tree.kind === 'mapping'
      ? [...tree.entries].flatMap(([key, entry]) => leaves(entry, [...path, key]))
      : [path.join('.')];
  const keys = layers.flatMap((layer) => (typeof layer === 'string' ? [] : leaves(layer, [])));
  return [...(layers.length === 0 ? Object.keys(held) : []), ...keys].filter(
    (key) => !/^(name|description|data\..*)$/.test(key),
  );
}

/** Two values of one key are a set to choose from, which was probably written without its brackets. */
function refuseRivals(parts: Recipe[], place: Place): void {
  const keys = parts.flatMap((part) =>
    keysSet(part).map((key) => ({ key: key.replace(/\.value$/, ''), name: part.name })),
  );
  const isSame = (one: string[], other: string[]): boolean =>
    one.length === other.length &&
    one.every((key, depth) => key === other[depth] || [key, other[depth]].includes(everyEntry));
  for (const first of keys) {
    const { key } = first;
    const second = keys.find((other) => other.name !== first.name && isSame(key.split('.'), other.key.split('.')));
    if (!second) continue;
    const message = `"${first.name}" and "${second.name}" set the same key, ${key}, so they cannot be one run. To take each in turn, make them one set: [[${first.name}, ${second.name}], …].`;
    throw new InputError({ ...place, message });
  }
}

/** One run for each way to take a run from each set. */
function crossed(sets: Recipe[][], place: Place): Recipe[] {
  if (sets.reduce((count, set) => count * set.length, 1) > mostRuns)
    throw new InputError({ ...place, message: `this cross has over ${mostRuns} runs. Cross fewer at a time.` });
  const choices = sets.reduce<Recipe[][]>((all, set) => all.flatMap((some) => set.map((run) => [...some, run])), [[]]);
  for (const parts of choices) refuseRivals(parts, place);
  return choices.map((parts) => ({
    name: parts.map(({ name }) => name).join(' + '),
    description: parts.flatMap(({ description }) => description ?? []).join(' ') || undefined,
    held: Object.assign({}, ...parts.map(({ held }) => held)),
    layers: parts.flatMap(({ layers }) => layers),
    place,
  }));
}

/**
 * The models of a file's runs, or without a file those of the usual set. Every problem of the file is found before
 * anything is fitted. A usual run that the model cannot take is skipped.
 */
export function sensitivitiesOf(base: FittedSpec, file?: string): Sensitivities {
  const { tree, usual = file === undefined, crosses = [] } = file === undefined ? {} : readFile(file);
  const problems: Problem[] = [];
  const offered = usualRuns(base);
  const skipped = usual ? offered.filter((run) => 'reason' in run) : [];
  const standard = offered.flatMap((run): Recipe | [] =>
    'reason' in run ? [] : { ...run, layers: run.overlay ? [treeOf(run.overlay, () => ({})) as Mapping] : [] },
  );
  const own = tree ? namedRecipes(tree, problems) : [];
  const known = new Map([...standard, ...own].map((recipe) => [recipe.name, recipe]));
  const crossings = crosses.flatMap((cross, at) => {
    const place = tree ? placeIn(tree, ['crosses', at]) : {};
    const find = (name: string): Recipe | [] => {
      if (!known.has(name))
        problems.push({ ...place, message: `no run is called "${name}".${suggest(name, [...known.keys()])}` });
      return known.get(name) ?? [];
    };
    return crossed(
      cross.map((set) => [set].flat().flatMap(find)),
      place,
    );
  });
  const recipes = [
    ...(usual ? standard.filter((recipe) => known.get(recipe.name) === recipe) : []),
    ...own,
    ...crossings,
  ];

  const warnings: string[] = [];
  const inherited = new Set(loadModel(base.spec).warnings.map(({ message }) => message));
  const variants = recipes.flatMap(({ name, description, held, layers, place }, at): Variant | [] => {
    const faults: Problem[] = [];
    if (name === baseName || recipes.findIndex((other) => other.name === name) < at)
      faults.push({ message: 'another run has this name.' });
    const model = gather(faults, () => loadModel(withFixed(base.spec, held), { layers }));
    if (model && faults.length === 0) {
      const added = model.warnings.filter(({ message }) => !inherited.has(message));
      warnings.push(...added.map((warning) => `"${name}": ${formatProblem(warning)}`));
      return { name, description, spec: model.spec };
    }
    const placed = (fault: Problem): Problem =>
      fault.file === undefined ? { ...place, message: `"${name}": ${formatProblem(fault)}` } : fault;
    if (place) problems.push(...faults.map(placed));
    else skipped.push({ name, reason: formatProblem(faults[0]) });
    return [];
  });
  if (problems.length > 0) throw new InputError(inFileOrder(problems));
  if (variants.length === 0)
    throw new InputError({ file, message: 'There is nothing to run. List some overlays under "runs".' });
  return { variants, skipped, warnings };
}
