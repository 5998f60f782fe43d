import { viewOf } from '../graph/map.js';
import type { Node, Tensor } from '../graph/node.js';
import { cumsum } from '../ops/reductions.js';
import { gather } from '../ops/shaping.js';
import { chain } from './partials.js';

function reverseLastAxis(x: Tensor): Tensor {
  const length = x.shape[x.shape.length - 1];
  return gather(
    x,
    Array.from({ length }, (_, i) => length - 1 - i),
    -1,
  );
}

/** The gradient of one argument of a node, in that argument's shape. */
export function argumentGradient(node: Node, index: number, gradient: Tensor, masked: boolean): Tensor {
  switch (node.kind) {
    case 'map':
      return chain(node, index, gradient, masked);
    case 'sum':
      return viewOf(gradient, node.into[index]);
    default:
      return reverseLastAxis(cumsum(reverseLastAxis(gradient), -1));
  }
}
