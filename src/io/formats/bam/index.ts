import { buildModel } from '../../../model/model.js';
import { parseSpec } from '../../../spec/parse.js';
import { formatProblem, InputError, type Problem } from '../../../spec/problems.js';
import type { SpecInput } from '../../../spec/spec.js';
import { isFree, isIdle } from './find/parameters.js';
import { Translation } from './find/translation.js';
import { readInputs, type TextFile } from './parse/inputs.js';
import { BamOutput } from './parse/output.js';
import { proveAgreement } from './proof/agreement.js';
import { proveOptimum, settlePriors } from './proof/optimum.js';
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
  for (const parameter of parameters) {
    if (isFree(parameter) && !parameter.number && !restated.has(parameter) && !isIdle(parameter))
      translation.fail(
        parameter,
        `is estimated at ${parameter.estimate}, and no curve or series of the file follows from that.`,
      );
  }
  if (faults.length > 0) return;
  try {
    const model = buildModel(parseSpec(spec));
    const rest = proveAgreement(translation, model);
    if (faults.length > 0) return;
    const counts = proveOptimum(translation, model);
    if (faults.length === 0) settlePriors(translation, counts, rest);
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

/**
 * Reads a BAM assessment as an ordinary spec, and proves it: at BAM's estimates it has BAM's population, predictions and
 * likelihood, and its gradient vanishes. Throws an `InputError` that names the first thing that it could not reproduce.
 */
export function readBam(
  { rdat, dat, template }: BamFiles,
  options: BamOptions = {},
): { spec: SpecInput; warnings: Problem[] } {
  const warnings: Problem[] = [];
  const translation = new Translation(new BamOutput(rdat), dat ? readInputs(dat, template, warnings) : [], warnings);
  const specNow = translate(translation);
  prove(translation, specNow());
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
