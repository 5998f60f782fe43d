import { crossCheck } from './checks/index.js';
import { furtherProblems } from './further-problems.js';
import { InputError, type Problem } from './problems.js';
import { schemaProblems } from './schema-problems.js';
import { specSchema, type Spec } from './spec.js';

/** As `parseSpec`, with warnings of what is allowed in a valid model, but probably not meant. */
export function checkSpec(input: unknown): { spec: Spec; warnings: Problem[] } {
  // Most sections are read once, which takes less time than for zod to write and compile a parser for each.
  const parsed = specSchema.safeParse(input, { jitless: true });
  if (!parsed.success) {
    const faults = schemaProblems(parsed.error.issues, input);
    throw new InputError([
      ...faults.map(({ path, message }) => ({ path, message })),
      ...furtherProblems(input, faults),
    ]);
  }
  const { errors, warnings } = crossCheck(parsed.data);
  if (errors.length > 0) throw new InputError(errors);
  return { spec: parsed.data, warnings };
}

/** Validates a model and fills in its defaults. Throws an `InputError` with every problem that it finds. */
export function parseSpec(input: unknown): Spec {
  return checkSpec(input).spec;
}

/** What is allowed in a valid model, but probably not meant. */
export function specWarnings(spec: Spec): Problem[] {
  return crossCheck(spec).warnings;
}
