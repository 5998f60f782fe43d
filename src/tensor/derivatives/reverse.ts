import { engine, type Tensor as TfTensor } from '@tensorflow/tfjs-core';
import { assemble, type Part } from '../graph/assemble.js';
import { byPass } from '../graph/loop.js';
import { scalarValue, type Node, type Tensor } from '../graph/node.js';
import { ancestors } from '../graph/record.js';
import { carrier, onTracingBackend, partsOf, runNode } from './backend.js';
import { isDifferentiable } from './partials.js';
import { argumentGradient } from './pullback.js';
import { loopGradients } from './reverse-loop.js';

const CHOICES = new Set(['whereGreater', 'maximum', 'minimum']);

/** The nodes that reach the output by some path with no choice on it. Any other may be a branch not taken. */
function unconditionalNodes(output: Tensor): Set<Node> {
  const found = new Set([output.node]);
  for (const node of found) {
    if (node.kind === 'map' && CHOICES.has(node.operation)) continue;
    node.args.forEach((arg, index) => isDifferentiable(node, index) && found.add(arg.node));
  }
  return found;
}

/**
 * Runs the nodes that depend on taped ones as kernels of the tracing backend, adding their tfjs tensors to `taped`.
 * A whole loop is one kernel.
 */
function replay(nodes: readonly Node[], taped: Map<Node, TfTensor>, isMasked: (node: Node) => boolean): void {
  /** The gradients of the nodes in loops, [iteration, ...], that come from after those loops. */
  const stacked = new Map<Node, Tensor>();

  function runLoop(body: readonly Node[]): void {
    const sources = [...new Set(body.flatMap(({ args }) => args.map(({ node }) => node)))].filter((node) =>
      taped.has(node),
    );
    if (sources.length === 0) return;
    const pullback = () => loopGradients(body, { sources, stacked, isMasked });
    const loop = runNode(
      sources.map((node) => taped.get(node)!),
      pullback,
    );
    for (const node of body) taped.set(node, loop);
  }

  function run(node: Node): void {
    const active: number[] = [];
    node.args.forEach((arg, index) => taped.has(arg.node) && isDifferentiable(node, index) && active.push(index));
    if (active.length === 0) return;
    const pullback = (parts: readonly Part[]) => {
      const gradient = assemble(node.shape, parts);
      if (node.kind === 'stacked') stacked.set(node.args[0].node, gradient);
      if (node.kind === 'stacked' || scalarValue(gradient) === 0) return active.map(() => []);
      const masked = isMasked(node);
      return active.map((i) => [{ value: argumentGradient(node, i, gradient, masked), into: node.args[i] }]);
    };
    const inputs = active.map((index) => taped.get(node.args[index].node)!);
    taped.set(node, runNode(inputs, pullback));
  }

  for (const step of byPass(nodes)) {
    if (Array.isArray(step)) runLoop(step);
    else run(step);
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
  const unconditional = unconditionalNodes(output);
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
