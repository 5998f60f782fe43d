import { assemble } from '../graph/assemble.js';
import { byPass, itemOf, recordPass, stackedOf } from '../graph/loop.js';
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
    case 'item':
      return itemOf(node.pass!.loop, first!);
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
  const orZeros = (x: Tensor) => lookUp(x) ?? filled(0, x.shape);
  function differentiate(node: Node): void {
    const tangents = node.args.map((arg, index) => (isDifferentiable(node, index) ? lookUp(arg) : undefined));
    if (!tangents.some(Boolean)) return;
    if (node.kind === 'stacked') known.set(node, stackedOf(node.args[0].node.pass!.loop, tangents[0]!));
    else known.set(node, tangentOf(node, tangents, isMasked?.(node) ?? false));
  }
  function differentiatePass(body: readonly Node[]): void {
    if (!body.some(({ args }) => args.some(({ node }) => known.has(node)))) return;
    const { loop, isReversed } = body[0].pass!;
    const states = body.filter(({ kind }) => kind === 'state');
    recordPass(loop, { initial: states.map(({ args }) => orZeros(args[0])), isReversed }, (tangents) => {
      states.forEach((state, place) => known.set(state, tangents[place]));
      for (const node of body) if (node.kind !== 'state') differentiate(node);
      return states.map(({ args }) => orZeros(args[1]));
    });
  }
  for (const step of byPass(ancestors(outputs))) {
    if (Array.isArray(step)) differentiatePass(step);
    else differentiate(step);
  }
  return outputs.map(orZeros);
}
