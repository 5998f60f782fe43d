import type { z } from 'zod';
import { InputError } from '../../spec/problems.js';
import { schemaProblems } from '../../spec/schema-problems.js';
import { readBytes } from '../files/read.js';
import { limits } from '../limits.js';
import { findNamed } from '../model/sources.js';
import { mappingOf, readYaml } from './read.js';
import { placeProblem } from './tree.js';

/**
 * Validates a YAML file, or the same as an object, and analyses it. A problem that only the analysis finds is given its
 * file and line too.
 */
export function analyseYaml<Schema extends z.ZodType, Result>(
  source: string | z.input<Schema>,
  schema: Schema,
  analyse: (input: z.output<Schema>) => Result,
): Result {
  if (typeof source !== 'string') {
    const parsed = schema.safeParse(source);
    if (!parsed.success) throw new InputError(schemaProblems(parsed.error.issues, source));
    return analyse(parsed.data);
  }
  const file = findNamed(source);
  const input = readYaml(file, schema);
  try {
    return analyse(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const tree = mappingOf({ file, bytes: readBytes(file, limits.yamlBytes), schema, problems: [] });
    throw new InputError(error.problems.map((problem) => placeProblem(tree, problem)));
  }
}
