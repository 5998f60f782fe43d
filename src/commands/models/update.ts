import { version } from '../../io/files/package.js';
import { isWithin, join, relative, resolve } from '../../io/files/paths.js';
import { examplePrefix, findPath } from '../../io/files/read.js';
import { loadModel, type LoadedModel } from '../../io/model/read.js';
import { formatModelYaml } from '../../io/model/write-yaml.js';
import { modelFiles } from '../../io/model/write.js';
import { writeNewFiles, type WrittenFiles } from '../../io/new-files.js';
import type { ModelChange } from '../../io/update/difference.js';
import { updatedModel } from '../../io/update/update-model.js';
import { withWorkbooks } from '../../io/workbook/workbooks.js';
import { formatProblem, InputError, type Problem } from '../../spec/problems.js';
import type { SpecInput } from '../../spec/spec.js';
import type { ModelOptions } from './open-model.js';

export interface UpdateOptions extends Pick<ModelOptions, 'onWarning'> {
  /** The new and revised rows: CSV files, workbooks, single sheets (`data.xlsx#Landings`), or folders of them. */
  add: string | readonly string[];
  /** The folder for the new files. */
  out: string;
  /** The new last year. Later rows are left out. Default: the last with an observation. */
  last?: number;
}

/** A model that was rolled forward. */
export interface Update extends WrittenFiles {
  lastYear: { old: number; new: number };
  changes: ModelChange[];
  /** What was left as it is or assumed, and then the warnings of the new model. */
  warnings: Problem[];
}

/** How a file in `out` names the old model. */
function pathFrom(out: string, given: string, { origin: { model = given, kind } }: LoadedModel): string {
  if (given.startsWith(examplePrefix)) return given;
  if (kind === 'run' && isWithin(model, out))
    throw new InputError({
      file: out,
      message: 'is inside the run, which a refit replaces. Choose a folder beside it.',
    });
  // A model.yaml beside an SS3 model would be read in its place.
  const isShadowed =
    resolve(out) === model || ['yaml', 'yml'].some((ending) => findPath(join(model, `model.${ending}`)));
  return relative(resolve(out), kind === 'ss3' && isShadowed ? join(model, 'starter.ss') : model).replaceAll('\\', '/');
}

/**
 * Rolls a model forward to the last year of some new rows, and writes a model file that extends it. `model` is a model
 * file, a folder with one, an SS3 folder or a run. No existing file is overwritten.
 */
export async function update(model: string, { add, out, last, onWarning }: UpdateOptions): Promise<Update> {
  const old = await withWorkbooks(() => loadModel(model));
  const was = old.spec.years.last;
  if (last !== undefined && !(Number.isInteger(last) && last >= was))
    throw new InputError(`The new last year is ${last}, and must be a year from ${was} on, where the model ends.`);
  const updated = await withWorkbooks(() => updatedModel(old, { add: [add].flat(), last }));
  const { changes, overlay } = updated;

  const files = new Map<string, string>();
  const data: Record<string, object> = {};
  for (const [table, rows] of updated.rows) {
    const tables = modelFiles({ data: { [table]: rows } } as SpecInput, '');
    tables.delete('model.yaml');
    const names = [...tables].map(([name, text]) => (files.set(`new-${name}`, text), `new-${name}`));
    data[table] = { update: names.length > 1 ? names : names[0] };
  }
  const record = changes.map(({ what, change }) => `${what}: ${change}`);
  const doubts = updated.warnings.map((warning) => `To look at: ${formatProblem(warning)}`);
  files.set('changes.txt', `${[...record, ...doubts].join('\n')}\n`);
  const name = `${old.name.replace(/ (to \d+|revised)$/, '')} ${updated.last > was ? `to ${updated.last}` : 'revised'}`;
  const heading = `Updated by otolith ${version}. This file gives only what differs from the model that it extends.`;
  files.set('model.yaml', formatModelYaml({ extends: pathFrom(out, model, old), name, ...overlay, data }, heading));

  const written = writeNewFiles(out, files);
  const warnings = [...updated.warnings, ...loadModel(out).warnings];
  for (const warning of warnings) onWarning?.(warning);
  return { ...written, lastYear: { old: was, new: updated.last }, changes, warnings };
}
