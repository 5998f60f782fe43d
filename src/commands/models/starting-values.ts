import type { FitOptions } from '../../estimate/index.js';
import { dirname, join, resolve } from '../../io/files/paths.js';
import { findPath } from '../../io/files/read.js';
import { isRdat } from '../../io/formats/bam/format.js';
import { loadModel, type LoadedModel } from '../../io/model/read.js';
import { openRun, type Run } from '../../io/run/run.js';
import { buildModel } from '../../model/model.js';
import { InputError, type Problem } from '../../spec/problems.js';

export interface StartSource {
  /** A run, or its folder. */
  run?: Run | string;
  parFile?: string;
}

/** A par file, or the table of a report, is only a list of numbers. The SS3 model that it belongs to says which is which. An `.rdat` is its own model. */
function parValues(parFile: string): { name: string; value: number }[] {
  const beside = dirname(parFile);
  const starters = [beside, dirname(resolve(beside))].map((path) => findPath(join(path, 'starter.ss')));
  const folder = isRdat(parFile) ? parFile : starters.find(Boolean);
  if (folder === undefined) {
    const message =
      "is not a run or BAM's .rdat. As an SS3 par file or report it needs its own SS3 model, in its folder or the one above.";
    throw new InputError({ file: parFile, message });
  }
  return buildModel(loadModel(folder, { parFile }).spec).parameters.map(({ name, start }) => ({ name, value: start }));
}

/** The options that start a fit from an earlier run or a par file. Parameters are matched by name. */
export function startingValues(
  model: LoadedModel,
  { run, parFile }: StartSource,
  warn?: (warning: Problem) => void,
): Pick<FitOptions, 'start' | 'warmStart'> {
  const earlier = typeof run === 'string' ? openRun(run) : run;
  // An SS3 or BAM folder has taken its par file's values as it was read.
  const given =
    earlier?.fit.parameters ?? (parFile === undefined || model.origin.tookParFile ? undefined : parValues(parFile));
  if (given === undefined) return {};

  const values = new Map(given.map(({ name, value }) => [name, value]));
  const names = buildModel(model.spec).parameters.map(({ name }) => name);
  const unmatched = names.filter((name) => !values.has(name));
  const file = earlier?.path ?? parFile;
  if (names.length > 0 && unmatched.length === names.length) {
    throw new InputError({ file, message: "has none of this model's parameters, so it cannot start the fit." });
  }
  if (unmatched.length > 0) {
    const listed = `${unmatched.slice(0, 3).join(', ')}${unmatched.length > 3 ? ', …' : ''}`;
    warn?.({
      file,
      message: `lacks ${unmatched.length} of ${names.length} parameters, which keep their own starting values: ${listed}.`,
    });
  }
  if (earlier) return { warmStart: earlier.fit };
  const known = new Set(names);
  return { start: Object.fromEntries([...values].filter(([name]) => known.has(name))) };
}
