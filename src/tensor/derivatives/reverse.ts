import { engine, type Tensor as TfTensor } from '@tensorflow/tfjs-core';
import { assemble, type Part } from '../graph/assemble.js';
import { viewOf } from '../graph/map.js';
import { scalarValue, type Node, type Tensor } from '../graph/node.js';
import { ancestors } from '../graph/record.js';
import { cumsum } from '../ops/reductions.js';
import { gather } from '../ops/shaping.js';
import { carrier, onTracingBackend, partsOf, runNode } from './backend.js';
import { chain, isDifferentiable } from './partials.js';

function reverseLastAxis(x: Tensor): Tensor {
  const length = x.shape[x.shape.length - 1];
  return gather(
    x,
    Array.from({ length }, (_, i) => length - 1 - i),
    -1,
  );
}

/** The gradient of one argument of a node, in that argument's shape. */
function argumentGradient(node: Node, index: number, gradient: Tensor, masked: boolean): Tensor {
  switch (node.kind) {
    case 'map':
      return chain(node, index, gradient, masked);
    case 'sum':
      return viewOf(gradient, node.into[index]);
    default:
      return reverseLastAxis(cumsum(reverseLastAxis(gradient), -1));
  }
}

const CHOICES = new Set(['whereGreater', 'maximum', 'minimum']);

/** The nodes that reach the output by some path with no choice on it. Any other may be a branch not taken. */
function unconditionalNodes(nodes: readonly Node[], output: Tensor): Set<Node> {
  const found = new Set([output.node]);
  for (const node of nodes.toReversed()) {
    if (!found.has(node) || (node.kind === 'map' && CHOICES.has(node.operation))) continue;
    node.args.forEach((arg, index) => isDifferentiable(node, index) && found.add(arg.node));
  }
  return found;
}

/** Runs the nodes that depend on taped ones as kernels of the tracing backend, adding their tfjs tensors to `taped`. */
function replay(nodes: readonly Node[], taped: Map<Node, TfTensor>, isMasked: (node: Node) => boolean): void {
  for (const node of nodes) {
    const active: number[] = [];
    node.args.forEach((arg, index) => taped.has(arg.node) && isDifferentiable(node, index) && active.push(index));
    if (active.length === 0) continue;
    const pullback = (parts: readonly Part[]) => {
      const gradient = assemble(node.shape, parts);
      if (scalarValue(gradient) === 0) return active.map(() => []);
      const masked = isMasked(node);
      return active.map((i) => [{ value: argumentGradient(node, i, gradient, masked), into: node.args[i] }]);
    };
    const inputs = active.map((index) => taped.get(node.args[index].node)!);
    taped.set(node, runNode(inputs, pullback));
  }
}

/**
 * Reverse mode, by tfjs's tape: the gradient of Σ seed · output by `input`. In a branch that may not be taken, and
 * where `isMasked`, a zero gradient stays zero even against a partial derivative that is NaN or infinite.
 */
export function gradientOf(
  output: Tensor,
  { input, seed, isMasked }: { input: Tensor; seed: Tensor; isMasked?: (node: Node) => boolean },
): Tensor {
  const nodes = ancestors([output]);
  const unconditional = unconditionalNodes(nodes, output);
  const parts = onTracingBackend(() => {
    const x = carrier();
    const taped = new Map([[input.node, x]]);
    const forward = () => {
      replay(nodes, taped, (node) => !unconditional.has(node) || (isMasked?.(node) ?? false));
      return taped.get(output.node) ?? carrier();
    };
    const [gradient] = engine().gradients(forward, [x], carrier([{ value: seed, into: output }]), true).grads;
    return gradient ? partsOf(gradient) : [];
  });
  return assemble(input.shape, parts);
}
