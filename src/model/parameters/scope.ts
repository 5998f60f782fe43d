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

/** What is kept under a key, and under each longer key by its next part. */
interface Kept {
  longer?: Map<unknown, Kept>;
  piece?: { value: unknown };
}

const nothingKept = (): Kept => ({ longer: undefined, piece: undefined });

export function scopeOf(structure: Structure, values: Tensor): Scope {
  const all = nothingKept();
  function once<Result>(key: readonly unknown[], make: () => Result): Result {
    let kept = all;
    for (const part of key) kept = remember((kept.longer ??= new Map<unknown, Kept>()), part, nothingKept);
    return (kept.piece ??= { value: make() }).value as Result;
  }
  return { ...structure, values, steppedNumbers: [], once };
}
