import type { Problem } from '../../../spec/problems.js';
import type { SpecInput } from '../../../spec/spec.js';
import { withTies } from '../ties.js';
import { Findings, type Place } from './findings.js';
import { parseModel, type Ss3Files } from './parse/model.js';
import { holdAveragedWeights } from './translate/advice/future-years.js';
import { Context } from './translate/context.js';
import { translateModel } from './translate/spec.js';

export type { Ss3Files };

export interface Ss3Options {
  /** The text of a par file whose values replace the control file's starting values. */
  parFile?: string;
}

export interface Ss3Model {
  spec: SpecInput;
  warnings: Problem[];
  /** The file and line from which the part of the spec at a path came. */
  locate(path: readonly (string | number)[]): Place;
}

/**
 * Reads a Stock Synthesis 3.30 model as an ordinary spec. Throws an `InputError` that names every option that is not
 * supported, each with its file and line.
 */
export function readSs3(files: Ss3Files, { parFile }: Ss3Options = {}): Ss3Model {
  const findings = new Findings();
  const context = new Context(parseModel(files, parFile, findings), findings);
  holdAveragedWeights(context);
  const spec = translateModel(context);
  findings.throwIfAny();

  function locate(path: readonly (string | number)[]): Place {
    let place = context.model.data.place;
    let node: unknown = spec;
    for (const step of path) {
      node = (node as Record<string | number, unknown> | undefined)?.[step];
      if (typeof node === 'object' && node !== null) place = context.origins.get(node) ?? place;
    }
    return place;
  }
  return { spec: withTies(spec), warnings: findings.warnings, locate };
}
