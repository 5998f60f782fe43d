import { assemble } from '../graph/assemble.js';
import { viewOf } from '../graph/map.js';
import { filled, whole, type Node, type Tensor } from '../graph/node.js';
import { ancestors } from '../graph/record.js';
import { addN, div, mul, sub } from '../ops/arithmetic.js';
import { cumsum } from '../ops/reductions.js';
import { chain, isDifferentiable } from './partials.js';

/** The tangent of a node from those of its arguments, which are undefined where they are zero. */
function tangentOf(node: Node, tangents: readonly (Tensor | undefined)[], masked: boolean): Tensor {
  const [first, second] = tangents;
  switch (node.kind) {
    case 'map':
      // The quotient rule, with one division.
      if (node.operation === 'div' && first && second && !masked) {
        return div(sub(first, mul(whole(node), second)), node.args[1]);
      }
      return addN(tangents.map((d, index) => (d ? chain(node, index, d, masked) : 0)));
    case 'sum':
      return assemble(
        node.shape,
        tangents.flatMap((value, index) => (value ? { value, into: node.into[index] } : [])),
      );
    default:
      return cumsum(first!, -1);
  }
}

/**
 * Forward mode: the derivatives of the outputs as the inputs move along the given directions. Where `isMasked`, a zero
 * tangent stays zero even against a partial derivative that is NaN or infinite.
 */
export function tangentsOf(
  outputs: readonly Tensor[],
  { directions, isMasked }: { directions: ReadonlyMap<Node, Tensor>; isMasked?: (node: Node) => boolean },
): Tensor[] {
  const known = new Map(directions);
  const lookUp = (x: Tensor) => {
    const tangent = known.get(x.node);
    return tangent && viewOf(tangent, x);
  };
  for (const node of ancestors(outputs)) {
    const tangents = node.args.map((arg, index) => (isDifferentiable(node, index) ? lookUp(arg) : undefined));
    if (tangents.some(Boolean)) known.set(node, tangentOf(node, tangents, isMasked?.(node) ?? false));
  }
  return outputs.map((output) => lookUp(output) ?? filled(0, output.shape));
}
