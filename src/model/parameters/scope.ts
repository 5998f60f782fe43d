import { remember } from '../../numerics/lists.js';
import type { Tensor } from '../../tensor/index.js';
import type { Structure } from './structure.js';

/** A model at one vector of parameter values. It lives inside one trace, as its tensors do. */
export interface Scope extends Structure {
  /** The estimated parameters, on their natural scale. */
  values: Tensor;
  /**
   * The numbers in the last season of each year that has been stepped, from the first, [stock, cohort, habitat, age].
   * The length of a mixed plus group depends on them.
   */
  steppedNumbers: readonly Tensor[];
  /**
   * Records a piece of the model once, however often it is asked for. Objects in the key count by identity.
   * The piece must follow from its key alone, and is never changed.
   */
  once<Result>(key: readonly unknown[], make: () => Result): Result;
}

export function scopeOf(structure: Structure, values: Tensor): Scope {
  const results = new Map<string, unknown>();
  const identities = new Map<unknown, number>();
  const identify = (part: unknown): number => remember(identities, part, () => identities.size);
  return {
    ...structure,
    values,
    steppedNumbers: [],
    once: <Result>(key: readonly unknown[], make: () => Result) =>
      remember(results, key.map(identify).join(), make) as Result,
  };
}
