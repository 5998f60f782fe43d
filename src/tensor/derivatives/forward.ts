import { assemble } from '../graph/assemble.js';
import { map, viewOf } from '../graph/map.js';
import { ancestors, filled, type Node, type Tensor } from '../graph/node.js';
import { addN } from '../ops/arithmetic.js';
import { cumsum } from '../ops/reductions.js';
import { chain, isDifferentiable, maxShares } from './partials.js';

/** The tangent of a node from those of its arguments, which are undefined where they are zero. */
function tangentOf(node: Node, tangents: readonly (Tensor | undefined)[], masked: boolean): Tensor {
  switch (node.kind) {
    case 'map':
      return addN(tangents.map((d, index) => (d ? chain(node, index, d, masked) : 0)));
    case 'sum':
      return assemble(
        node.shape,
        tangents.flatMap((value, index) => (value ? { value, into: node.into[index] } : [])),
      );
    case 'max':
      return assemble(node.shape, [{ value: map('maskedMul', maxShares(node), tangents[0]!), into: node.into[0] }]);
    default:
      return cumsum(tangents[0]!, -1);
  }
}

/**
 * Forward mode: the derivative of `output` as `input` moves along `direction`. Where `isMasked`, a zero tangent stays
 * zero even against a partial derivative that is NaN or infinite.
 */
export function directionalDerivative(
  output: Tensor,
  { input, direction, isMasked }: { input: Tensor; direction: Tensor; isMasked?: (node: Node) => boolean },
): Tensor {
  const known = new Map([[input.node, direction]]);
  const lookUp = (x: Tensor) => {
    const tangent = known.get(x.node);
    return tangent && viewOf(tangent, x);
  };
  for (const node of ancestors([output])) {
    const tangents = node.args.map((arg, index) => (isDifferentiable(node, index) ? lookUp(arg) : undefined));
    if (tangents.some(Boolean)) known.set(node, tangentOf(node, tangents, isMasked?.(node) ?? false));
  }
  return lookUp(output) ?? filled(0, output.shape);
}
