/** A run's copy of the files of its model. */
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { sha256 } from '../files/hash.js';
import { basename, dirname, displayPath, isWithin, join, relative } from '../files/paths.js';
import type { Folder } from '../folder.js';
import { loadModel, type LoadedModel } from '../model/read.js';
import { gather } from '../problem-list.js';
import type { Results } from './results.js';
import { changedInputs, resultsIn } from './run.js';

export const inputHashOf = (spec: Spec): string =>
  sha256(JSON.stringify({ ...spec, name: undefined, description: undefined } satisfies Spec));

/** How the copy in a run is fitted by itself. */
function copyIn(run: string, { inputs, settings }: Results): { model: string; overlays: string[]; parFile?: string } {
  const parFile = inputs.files.find(({ path }) => basename(path) === settings.from)?.path;
  return {
    model: join(run, inputs.model ?? 'inputs'),
    overlays: inputs.overlays.map((path) => join(run, path)),
    parFile: parFile && join(run, parFile),
  };
}

/** The inputs of a run that have changed, unless they were only saved anew and still give its model. */
function editedInputs(run: string, results: Results): string[] {
  const changed = changedInputs(run, results);
  if (changed.length === 0) return [];
  const { model, ...options } = copyIn(run, results);
  const now = gather([], () => loadModel(model, options));
  const isRead = (name: string): boolean =>
    [...(now?.files.keys() ?? [])].some((path) => !relative(join(run, name), path));
  // A run among the inputs is read from its spec.json, which shows no edit.
  const isSame = now?.origin.kind !== 'run' && now && inputHashOf(now.spec) === results.inputHash;
  return isSame && changed.every(isRead) ? [] : changed;
}

/** Refuses to fit a run's model again if its inputs were edited, as the fit would not have the edit. */
export function refuseEditedInputs(run: string): void {
  const results = resultsIn(run);
  const edited = results ? editedInputs(run, results) : [];
  if (!results || edited.length === 0) return;
  const { model, overlays, parFile } = copyIn(run, results);
  const shown = (path: string): string => displayPath(path).replace(/^.*\s.*$/, "'$&'");
  const flags = [...overlays.map((path) => `--with ${shown(path)}`), ...(parFile ? [`--from ${shown(parFile)}`] : [])];
  const command = ['otolith fit', shown(model), ...flags, '--out NEW'].join(' ');
  const message = `was edited after the fit, and a run is fitted again from its spec.json, which lacks the edit. To fit the edited model, run "${command}". For the model as it was, move this file out of the run.`;
  throw new InputError(edited.map((name) => ({ file: join(run, name), message })));
}

/**
 * Copies the files of a model as they lay beside each other, so that the copy can be fitted as it is. A run that is
 * fitted again unchanged passes its own copy on, without any file that no longer belongs to that model.
 */
export function copyInputs({ files, origin: { kind, model, overlays } }: LoadedModel, run: Folder): Results['inputs'] {
  function copy(copyOf: (path: string) => string, chosen = [...files]): Results['inputs']['files'] {
    for (const [path, bytes] of chosen) run.writeBytes(copyOf(path), bytes);
    return chosen.map(([path, bytes]) => ({ path: copyOf(path), sha256: sha256(bytes) }));
  }
  const route = (from: string, path: string): string[] =>
    relative(from, path)
      .split(/[\\/:]+/)
      .filter(Boolean);

  const earlier = kind === 'run' && model !== undefined && overlays.length === 0 && resultsIn(model);
  if (earlier) {
    const copyOf = (path: string): string => route(model, path).join('/');
    const edited = editedInputs(model, earlier);
    const own = [...files].filter(([path]) => isWithin(join(model, 'inputs'), path) && !edited.includes(copyOf(path)));
    return { ...earlier.inputs, files: copy(copyOf, own) };
  }
  const paths = [...files.keys()];
  let root = dirname(paths[0] ?? '.');
  while (dirname(root) !== root && !paths.every((path) => isWithin(root, path))) root = dirname(root);
  const copyOf = (path: string): string => ['inputs', ...route(root, path)].join('/');
  return { model: model && copyOf(model), overlays: overlays.map(copyOf), files: copy(copyOf) };
}
