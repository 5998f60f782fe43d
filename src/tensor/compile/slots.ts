import type { Layout, Shape, Stride } from '../graph/layout.js';
import type { Node, Pass, Tensor } from '../graph/node.js';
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
  /** The array that it lies in, such as the concatenation that it is computed inside. */
  host: Slot | undefined = undefined;
  hostOffset = 0;
  /** A loop reads it or hands it on as a whole, so it is neither inlined nor moved into a concatenation. */
  isPinned = false;
  /** How far it moves at each iteration of its loop. */
  step: Stride = 0;
  /** For a state or an accumulation, the time just before its pass. */
  opening = 0;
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
  /** The pass that runs it at each iteration. */
  readonly pass: Pass | undefined;
  /** How far `into` moves at each iteration, in a target outside the loop. */
  readonly step: Stride;
}

export type Slots = ReadonlyMap<Node, Slot>;

export function isComputed({ node: { kind } }: Slot): boolean {
  return kind === 'map' || kind === 'sum' || kind === 'max' || kind === 'cumsum';
}

/** Whether one is computed where the other is: in the same stage, and in the same pass or in none. */
export function isComputedBeside(source: Slot, target: Slot): boolean {
  return isComputed(source) && source.stage === target.stage && source.node.pass === target.node.pass;
}

/** The pass that writes a node. */
function passOf(node: Node): Pass | undefined {
  return node.kind === 'accumulated' ? node.args[0].node.pass : node.pass;
}

function pin(slot: Slot): Slot {
  slot.isPinned = slot.isStored = true;
  return slot;
}

/** A loop copies nothing: an item lies in its source, a stack is its node's own rows, and the next state is the state's next row. */
function shareMemory(slot: Slot, slots: Slots): void {
  const { kind, args, size, pass } = slot.node;
  if (kind === 'item' || kind === 'stacked') {
    slot.host = pin(slots.get(args[0].node)!);
    slot.hostOffset = args[0].offset;
    if (kind === 'item') slot.step = args[0].strides[0];
  } else if (kind === 'state') {
    const next = pin(slots.get(args[1].node)!);
    next.host = pin(slot);
    next.hostOffset = pass!.isReversed ? -size : size;
  }
}

/**
 * A slot for each live node, in order, placed in the first stage that has its inputs, unless the next can take it.
 * A pass stays together.
 */
export function assignStages(stages: readonly Stage[]): Map<Node, Slot> {
  const inputStage = new Map(stages.flatMap(({ inputs }, stage) => inputs.map(({ node }) => [node, stage] as const)));
  const nodes = ancestors(stages.flatMap(({ inputs, outputs }) => [...inputs, ...outputs]));
  const slots = new Map(nodes.map((node, time) => [node, new Slot(node, time)]));
  const firstOfPass = new Map<Pass, Slot>();
  const leaderOf = (slot: Slot): Slot => firstOfPass.get(passOf(slot.node)!) ?? slot;
  for (const slot of slots.values()) {
    const { node } = slot;
    if (node.kind === 'input' && !inputStage.has(node)) throw new Error(FOREIGN_TENSOR);
    if (node.pass && !firstOfPass.has(node.pass)) firstOfPass.set(node.pass, slot);
    const leader = leaderOf(slot);
    if (node.kind === 'input') slot.stage = inputStage.get(node)!;
    slot.opening = leader.time - 0.5;
    for (const arg of node.args) {
      const source = slots.get(arg.node)!;
      source.viewers++;
      leader.stage = Math.max(leader.stage, leaderOf(source).stage);
    }
    shareMemory(slot, slots);
  }
  stages.forEach(({ outputs }, stage) => {
    for (const { node } of outputs) slots.get(node)!.isOutput = true;
    if (stages[stage + 1]?.inputs.length !== 0) return;
    const needed = new Set(ancestors(outputs).map((node) => leaderOf(slots.get(node)!)));
    for (const slot of slots.values()) if (slot.stage === stage && !needed.has(slot)) slot.stage++;
  });
  for (const slot of slots.values()) slot.stage = leaderOf(slot).stage;
  return slots;
}
