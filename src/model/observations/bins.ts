import type { CompositionSettings } from '../../spec/observation.js';
import {
  add,
  concat,
  constant,
  div,
  maximum,
  minimum,
  mul,
  ones,
  reshape,
  slice,
  square,
  sub,
  whereGreater,
  zeros,
  type Tensor,
} from '../../tensor/index.js';

import type { Scope } from '../parameters/scope.js';

/** The bins of a sample, by their lower edges. */
export interface Bins extends Pick<CompositionSettings, 'minusGroup' | 'plusGroup' | 'firstBinUnsplit'> {
  edges: readonly number[];
  firstBinWhole?: boolean;
}

/** Lower edges and then the last upper edge, which is as far from its lower one as that is from the one before. */
export function allEdges({ edges }: Bins): number[] {
  const last = edges[edges.length - 1];
  return [...edges, last + (edges.length > 1 ? last - edges[edges.length - 2] : 1)];
}

/** Shares in each bin, [source, bin], from the shares below each of `allEdges`, [source, edge]. */
export function binShares(below: Tensor, { edges, minusGroup = true, plusGroup = true }: Bins): Tensor {
  const column = [below.shape[0], 1];
  const inner = edges.length > 1 ? [slice(below, 1, 1, edges.length - 1)] : [];
  const lower = concat([minusGroup ? zeros(column) : slice(below, 1, 0, 1), ...inner], 1);
  const upper = concat([...inner, plusGroup ? ones(column) : slice(below, 1, edges.length, 1)], 1);
  return sub(upper, lower);
}

/** The bin that holds a value, or −1 if it is outside them all. */
export function binOf(bins: Bins, value: number): number {
  const { minusGroup = true, plusGroup = true } = bins;
  const place = allEdges(bins).findLastIndex((edge) => edge <= value + 1e-9);
  if (place < 0) return minusGroup ? 0 : -1;
  return place < bins.edges.length ? place : plusGroup ? place - 1 : -1;
}

/** The edges of the population's length bins, the last upper one too. */
export function populationEdges(scope: Scope): number[] {
  return scope.once([populationEdges], () => allEdges({ edges: scope.layout.lengthEdges }));
}

/** The sizes at the lower and upper edge of each length bin, each [length, 1]. */
function spansOf(sizes: Tensor): Tensor[] {
  const lengths = sizes.shape[0] - 1;
  return [0, 1].map((offset) => reshape(slice(sizes, 0, offset, lengths), [lengths, 1]));
}

/** The share of each length bin that is below each of `allEdges`, [length, edge]. */
function sharesBelow(sizes: Tensor, bins: Bins): Tensor {
  const [from, to] = spansOf(sizes);
  const below = minimum(1, maximum(0, div(sub(constant(allEdges(bins)), from), sub(to, from))));
  if (!bins.firstBinWhole) return below;
  return concat([whereGreater(bins.edges[0] - 1e-9, to, 1, 0), slice(below, 1, 1, bins.edges.length)], 1);
}

/** The share of each length bin in each bin of a sample, [length, bin], given the sizes at the length bins' edges. */
export function rebinningKey(sizes: Tensor, bins: Bins): Tensor {
  const shares = binShares(sharesBelow(sizes, bins), bins);
  if (!bins.firstBinUnsplit) return shares;
  const first = slice(shares, 1, 0, 1);
  return concat([whereGreater(first, 1 - 1e-9, first, 0), slice(shares, 1, 1, bins.edges.length - 1)], 1);
}

/**
 * The weight that one fish of each length bin puts in each bin of weight, [length, bin]. A length bin that falls in
 * one bin has its own weight, [length, 1]. One that is split gives each bin the middle weight of its part.
 */
export function weighedKey(sizes: Tensor, bins: Bins, weights: Tensor): Tensor {
  const [from, to] = spansOf(sizes);
  const below = sharesBelow(sizes, bins);
  const shares = binShares(below, bins);
  const parts = add(mul(shares, from), mul(binShares(square(below), bins), mul(0.5, sub(to, from))));
  return whereGreater(shares, 1 - 1e-12, weights, parts);
}
