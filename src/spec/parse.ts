import { InputError } from './problems.js';
import { specSchema, type Spec } from './spec.js';

/** Validates a model and fills in its defaults. Throws an `InputError` with every problem that it finds. */
export function parseSpec(input: unknown): Spec {
  const result = specSchema.safeParse(input);
  if (result.success) return result.data;
  throw new InputError(result.error.issues.map(({ message, path }) => ({ message, path: path.map(String) })));
}
