/** Errors that are autoregressive along the ages or bins of a sample, as innovations that are independent. */
import { blend } from '../../numerics/tensor-algebra.js';
import { complement, constant, gather, mul, sqrt, square, sub, type Operand, type Tensor } from '../../tensor/index.js';

/** How an entry follows the one before it in its sample. */
export interface Link {
  /** The place of that entry, or its own if it is the first. */
  previous: number;
  /** The whole ages or bins between the two. 0 for the first. */
  gap: number;
}

export interface Chain {
  /** What is left of each entry's error, given those before it. The errors must all have the same sd. */
  innovations(errors: Tensor): Tensor;
  /** The sd of each innovation over that of the errors. */
  spread: Operand;
}

/** Errors whose correlation is ρ^gap. `correlation` is ρ for each entry. */
export function chainOf(links: readonly Link[], correlation?: Tensor): Chain {
  if (!correlation) return { innovations: (errors) => errors, spread: 1 };
  // By repeated squaring, since ρ may be negative or 0.
  let carried = constant(links.map(({ gap }) => Number(gap > 0)));
  for (let bit = 1, power = correlation; links.some(({ gap }) => gap >= bit); bit *= 2, power = square(power)) {
    const isSet = links.map(({ gap }) => (gap & bit) !== 0);
    carried = mul(carried, blend(isSet, power, 1));
  }
  const previous = links.map((link) => link.previous);
  return {
    innovations: (errors) => sub(errors, mul(carried, gather(errors, previous))),
    spread: sqrt(complement(square(carried))),
  };
}

/** A draw of such errors with an sd of 1. Each entry must come after the one that it follows. */
export function drawChain(
  links: readonly Link[],
  correlationOf: (place: number) => number,
  normal: () => number,
): number[] {
  const errors: number[] = [];
  links.forEach(({ previous, gap }, place) => {
    const carried = gap === 0 ? 0 : correlationOf(place) ** gap;
    errors.push(carried * (errors[previous] ?? 0) + Math.sqrt(1 - carried ** 2) * normal());
  });
  return errors;
}
