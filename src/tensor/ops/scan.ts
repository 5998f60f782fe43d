import { compile } from '../compile/compile.js';
import { sameList } from '../graph/layout.js';
import { itemOf, recordPass, rowOf, stackedOf } from '../graph/loop.js';
import { describeShape } from '../graph/map.js';
import { constantTensor, filled, Loop, view, whole, type Node, type Tensor } from '../graph/node.js';
import { traceOf } from '../graph/record.js';
import { load } from '../program.js';
import { broadcastTo, stack } from './shaping.js';

/** Takes a tensor with a row for each iteration, and gives this iteration's. */
export type Each = (rows: Tensor) => Tensor;

/** One iteration. It gives the next states, in the shapes of these, and whatever is wanted of every iteration. */
export type Step = (states: Tensor[], each: Each) => { next: readonly Tensor[]; outputs?: readonly Tensor[] };

/** Runs a loop that depends on no input. Its results become constants. */
function evaluated({ outer }: Loop, results: readonly Tensor[]): Tensor[] {
  const nodes = [...new Set(results.flatMap(({ node }) => (node.trace === outer ? node : [])))];
  const plan = compile([{ inputs: [], outputs: nodes.map((node) => whole(node)) }]);
  const [stage] = load({ plan }).stages;
  stage.run();
  const known = new Map<Node, Node>(
    nodes.map((node, place) => [node, constantTensor(stage.outputs[place].slice(), node.shape).node]),
  );
  return results.map((x) => view(known.get(x.node) ?? x.node, x));
}

/**
 * Takes `count` steps from the initial states, and records the step only once. Each output is [iteration, ...]. A tensor
 * that depends on a state or on `each` has no value once the step has returned, and a loop within it cannot use one.
 */
export function scan(count: number, initial: readonly Tensor[], step: Step): { final: Tensor[]; outputs: Tensor[] } {
  if (!Number.isInteger(count) || count < 1) throw new Error(`A loop cannot take ${count} steps.`);
  const loop = new Loop(count);
  let outputs: readonly Tensor[] = [];
  function body(states: Tensor[]): Tensor[] {
    const { next, outputs: wanted = [] } = step(states, (rows) => {
      if (rows.shape[0] !== count)
        throw new Error(`${describeShape(rows.shape)} has no row for each of ${count} steps.`);
      if (rows.shape.includes(0)) return filled(0, rows.shape.slice(1));
      return count === 1 ? rowOf(rows, 0) : itemOf(loop, rows);
    });
    if (next.length !== states.length) throw new Error(`A step gave ${next.length} states for ${states.length}.`);
    outputs = wanted;
    return next.map((x, place) => (sameList(x.shape, states[place].shape) ? x : broadcastTo(x, states[place].shape)));
  }
  if (count === 1) return { final: body([...initial]), outputs: outputs.map((x) => stack([x])) };

  let isConstant = false;
  const final = recordPass(loop, { initial, isReversed: false }, (states) => {
    const next = body(states);
    traceOf([...next, ...outputs], loop);
    isConstant = !loop.outer;
    return next;
  });
  const recorded = [...final, ...outputs.map((x) => stackedOf(loop, x))];
  const results = isConstant ? evaluated(loop, recorded) : recorded;
  return { final: results.slice(0, final.length), outputs: results.slice(final.length) };
}
