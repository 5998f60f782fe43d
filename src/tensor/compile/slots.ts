import type { Layout, Shape } from '../graph/layout.js';
import type { Node, Tensor } from '../graph/node.js';
import { ancestors, FOREIGN_TENSOR } from '../graph/record.js';
import type { StoreMode } from './plan.js';

/**
 * A part of a program that runs on its own, after those before it, and as often as its inputs change. One with no
 * inputs finishes what the stage before it could leave out, and runs at most once after each run of that stage.
 */
export interface Stage {
  readonly inputs: readonly Tensor[];
  /** Contiguous. */
  readonly outputs: readonly Tensor[];
}

/** What the compiler's passes learn about a node. */
export class Slot {
  stage = 0;
  isOutput = false;
  /** How many arguments of other nodes view it. */
  viewers = 0;
  /** The terms that read it. */
  readonly reads: Term[] = [];
  /** The last group that writes it. */
  ready = -1;
  /** Some elements are zero and never written, so its memory is never lent. */
  hasGaps = false;
  /** No element is written twice. */
  isDisjoint = true;
  /** The concatenation that it is computed inside. */
  host: Slot | undefined = undefined;
  hostOffset = 0;
  /** Whether it needs memory, as it does unless it is used only in the loop that computes it. */
  isStored = false;
  address = -1;

  constructor(
    readonly node: Node,
    /** Its place in the order of recording. */
    readonly time: number,
  ) {}
}

/** A node as one statement reads it: from memory or, where there are `args`, computed on the spot. */
export interface Term {
  readonly slot: Slot;
  readonly layout: Layout;
  readonly statement: Statement;
  args: readonly Term[] | undefined;
}

/** A loop over `shape` that stores its first term into a layout of the target. */
export interface Statement {
  readonly shape: Shape;
  readonly terms: Term[];
  readonly target: Slot;
  readonly into: Layout;
  readonly mode: StoreMode;
  readonly time: number;
  /** It must follow the earlier statements for its target. */
  readonly isOrdered: boolean;
  readonly isSequential: boolean;
}

export type Slots = ReadonlyMap<Node, Slot>;

export function isComputed({ node }: Slot): boolean {
  return node.kind !== 'constant' && node.kind !== 'input';
}

/** A slot for each live node, in order, placed in the first stage that has its inputs, unless the next can take it. */
export function assignStages(stages: readonly Stage[]): Map<Node, Slot> {
  const inputStage = new Map(stages.flatMap(({ inputs }, stage) => inputs.map(({ node }) => [node, stage] as const)));
  const slots = new Map<Node, Slot>();
  for (const node of ancestors(stages.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]))) {
    const slot = new Slot(node, slots.size);
    if (node.kind === 'input' && !inputStage.has(node)) throw new Error(FOREIGN_TENSOR);
    slot.stage = inputStage.get(node) ?? 0;
    for (const arg of node.args) {
      const source = slots.get(arg.node)!;
      source.viewers++;
      slot.stage = Math.max(slot.stage, source.stage);
    }
    slots.set(node, slot);
  }
  stages.forEach(({ outputs }, stage) => {
    for (const { node } of outputs) slots.get(node)!.isOutput = true;
    if (stages[stage + 1]?.inputs.length !== 0) return;
    const needed = new Set(ancestors(outputs));
    for (const slot of slots.values()) if (slot.stage === stage && !needed.has(slot.node)) slot.stage++;
  });
  return slots;
}
