import { buildModel } from '../../../model/model.js';
import { parseSpec } from '../../../spec/parse.js';
import { formatProblem, InputError, type Problem } from '../../../spec/problems.js';
import type { SpecInput } from '../../../spec/spec.js';
import { isFree, isIdle } from './find/parameters.js';
import { Translation } from './find/translation.js';
import { editsOf } from './find/unlisted.js';
import { readInputs, type Input, type TextFile } from './parse/inputs.js';
import { BamOutput } from './parse/output.js';
import { proveAgreement } from './proof/agreement.js';
import { proveOptimum } from './proof/optimum.js';
import { dropUnfitted, settleTotal } from './proof/total.js';
import { translate } from './translate.js';

export interface BamFiles {
  rdat: TextFile;
  dat?: TextFile;
  template?: TextFile;
}

export interface BamOptions {
  /** BAM's estimates are the starting values, in place of its own. */
  atEstimates?: boolean;
  /** What cannot be reproduced is listed under `unproven`, and is not refused. */
  unfinished?: boolean;
}

function prove(translation: Translation, spec: SpecInput): void {
  const { faults, parameters, restated, output } = translation;
  const unplaced = parameters.filter((each) => isFree(each) && !each.number && !restated.has(each) && !isIdle(each));
  for (const parameter of unplaced.filter(({ isUnlisted }) => !isUnlisted))
    translation.fail(
      parameter,
      `is estimated at ${parameter.estimate}, and no curve or series of the file follows from that.`,
    );
  const held = [...unplaced, ...translation.unknown].filter(({ isUnlisted }) => isUnlisted);
  if (held.length > 0) {
    const names = held.map(({ name }) => name).join(', ');
    translation.warn(
      held[0],
      `the .dat estimates ${names}, which parm.cons does not list. Whatever follows from these is held at BAM's values.`,
    );
  }
  if (faults.length > 0) return;
  try {
    const model = buildModel(parseSpec(spec));
    proveAgreement(translation, model);
    if (faults.length > 0) return;
    const counts = proveOptimum(translation, model);
    if (faults.length === 0) settleTotal(translation, counts);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push(
      ...error.problems.map((problem) => ({
        file: output.file,
        message: `gives no valid model: ${formatProblem(problem)}`,
      })),
    );
  }
}

function attempt(
  output: BamOutput,
  inputs: Input[],
  guesses: boolean,
): { translation: Translation; specNow(): SpecInput } {
  const translation = new Translation(output, inputs, guesses);
  const specNow = translate(translation);
  dropUnfitted(translation);
  prove(translation, specNow());
  return { translation, specNow };
}

/**
 * Reads a BAM assessment as an ordinary spec, and proves it: at BAM's estimates it has BAM's population, predictions and
 * likelihood, and its gradient vanishes. Throws an `InputError` that names the first thing that it could not reproduce.
 */
export function readBam(
  { rdat, dat, template }: BamFiles,
  options: BamOptions = {},
): { spec: SpecInput; warnings: Problem[] } {
  const warnings: Problem[] = [];
  const output = new BamOutput(rdat);
  const inputs = dat ? readInputs(dat, template, warnings) : [];
  const first = attempt(output, inputs, true);
  // A parameter that only the .dat has may have been put in a wrong place, and is then better held.
  const second =
    first.translation.faults.length > 0 && first.translation.hasGuessed ? attempt(output, inputs, false) : undefined;
  const { translation, specNow } = second?.translation.faults.length === 0 ? second : first;
  warnings.push(...editsOf(output, inputs, dat?.file ?? ''), ...translation.warnings);
  const { faults, parameters, toStart } = translation;
  if (faults.length > 0 && !options.unfinished) {
    const remedy =
      'So the assessment is not reproduced. "otolith import --unfinished" writes what was found, for you to finish.';
    throw new InputError({ ...faults[0], message: `${faults[0].message} ${remedy}` });
  }
  if (!options.atEstimates) {
    for (const change of toStart) change();
    for (const { number, start, lower, upper } of parameters)
      if (number) number.value = Math.min(upper, Math.max(lower, start));
  }
  return {
    spec: { ...specNow(), ...(faults.length > 0 && { unproven: faults.map(({ message }) => message) }) },
    warnings,
  };
}
