/** Turns nodes into loops, from the outputs back, computing elementwise nodes inside their readers where that pays. */
import { compose } from '../graph/compose.js';
import type { Operation } from '../graph/elementwise.js';
import { denseLayout, footprint, isContiguous, sameLayout, sizeOf, type Layout } from '../graph/layout.js';
import { rowOf } from '../graph/loop.js';
import { filled, view, whole, type Node, type NodeOf, type Tensor } from '../graph/node.js';
import { slice } from '../ops/shaping.js';
import { isComputedBeside, Slot, type Statement, type Term } from './slots.js';
import { planWrites } from './writes.js';

type Slots = Map<Node, Slot>;

const MOST_TERMS = 48;
/** A node is copied into no more statements than this. */
const MOST_COPIES = 4;
const CHEAP = new Set<Operation>(['add', 'sub', 'mul', 'maskedMul', 'neg']);

function termFor(statement: Statement, slot: Slot, layout: Layout): Term {
  for (const term of statement.terms) if (term.slot === slot && sameLayout(term.layout, layout)) return term;
  const term = { slot, layout, statement, args: undefined };
  statement.terms.push(term);
  slot.reads.push(term);
  return term;
}

function newStatement(target: Slot, into: Layout, options: Partial<Statement> = {}): Statement {
  const { mode = 'set', time = target.time, isOrdered = false, isSequential = false, step = 0 } = options;
  const pass = 'pass' in options ? options.pass : target.node.pass;
  return { shape: into.shape, terms: [], target, into, mode, time, isOrdered, isSequential, pass, step };
}

function storing(value: Tensor, statement: Statement, slots: Slots): Statement {
  if (!slots.has(value.node)) slots.set(value.node, new Slot(value.node, -1));
  termFor(statement, slots.get(value.node)!, value);
  return statement;
}

/** Inlining must add no work, except to redo one cheap operation instead of reading a much larger array. */
function isWorthInlining(node: NodeOf<'map'>, { reads, stage, isOutput, isPinned }: Slot): boolean {
  if (isOutput || isPinned || reads.length > MOST_COPIES) return false;
  if (reads.some(({ statement }) => statement.terms.length > MOST_TERMS || statement.pass?.loop !== node.pass?.loop))
    return false;
  const work = reads.reduce((total, read) => total + sizeOf(read.layout.shape), 0);
  if (work <= node.size && reads.every(({ statement }) => statement.target.stage === stage)) return true;
  if (!CHEAP.has(node.operation) || reads.some((read) => sizeOf(read.layout.shape) > node.size)) return false;
  return node.operation === 'neg' || 2 * node.args.reduce((total, arg) => total + footprint(arg), 0) <= node.size;
}

function inline(node: NodeOf<'map'>, slot: Slot, slots: Slots): boolean {
  if (!isWorthInlining(node, slot)) return false;
  const layouts = slot.reads.map((read) => node.args.map((arg) => compose(arg, read.layout)));
  if (layouts.some((own) => own.includes(undefined))) return false;
  slot.reads.forEach((read, i) => {
    read.args = node.args.map((arg, j) => termFor(read.statement, slots.get(arg.node)!, layouts[i][j]!));
  });
  return true;
}

function mapStatement(node: NodeOf<'map'>, slot: Slot, slots: Slots): Statement {
  const statement = newStatement(slot, denseLayout(node.shape));
  const root: Term = { slot, layout: statement.into, statement, args: undefined };
  statement.terms.push(root);
  root.args = node.args.map((arg) => termFor(statement, slots.get(arg.node)!, arg));
  return statement;
}

function sumStatements(node: NodeOf<'sum'>, slot: Slot, slots: Slots): Statement[] {
  const { writes, needsZeros } = planWrites(node, slots);
  const statements = writes.map(({ value, into, mode, time }) =>
    storing(value, newStatement(slot, into, { mode, time, isOrdered: needsZeros || mode === 'add' }), slots),
  );
  if (!needsZeros) return statements;
  const zeroing = newStatement(slot, denseLayout([node.size]), { time: writes[0].time });
  return [storing(filled(0, [node.size]), zeroing, slots), ...statements];
}

/** A copy, and then each element added to the next. */
function cumsumStatements(node: Node, slot: Slot, slots: Slots): Statement[] {
  const totals = whole(node);
  const steps = node.shape[node.shape.length - 1] - 1;
  const running = newStatement(slot, slice(totals, -1, 1, steps), { mode: 'add', isOrdered: true, isSequential: true });
  slot.isDisjoint = false;
  return [
    storing(node.args[0], newStatement(slot, totals), slots),
    storing(slice(totals, -1, 0, steps), running, slots),
  ];
}

/** Zeros before the pass, and then each iteration's parts, as soon as they are computed. */
function accumulationStatements(node: NodeOf<'accumulated'>, slot: Slot, slots: Slots): Statement[] {
  slot.isDisjoint = false;
  const additions = node.args.map((value, index) => {
    const places = node.into[index];
    const into = { ...rowOf(view(node, places), 0), offset: places.offset };
    const options = { time: slots.get(value.node)!.time, pass: value.node.pass, step: places.strides[0] };
    return storing(value, newStatement(slot, into, { ...options, mode: 'add', isOrdered: true }), slots);
  });
  const zeroing = newStatement(slot, denseLayout([node.size]), { time: slot.opening });
  return [storing(filled(0, [node.size]), zeroing, slots), ...additions];
}

function statementsOf(slot: Slot, slots: Slots): Statement[] {
  const { node } = slot;
  switch (node.kind) {
    case 'map':
      return inline(node, slot, slots) ? [] : [mapStatement(node, slot, slots)];
    case 'sum':
      return sumStatements(node, slot, slots);
    case 'max':
      return [storing(node.args[0], newStatement(slot, node.into[0], { mode: 'max' }), slots)];
    case 'cumsum':
      return cumsumStatements(node, slot, slots);
    case 'state':
      return [storing(node.args[0], newStatement(slot, whole(node), { time: slot.opening, pass: undefined }), slots)];
    case 'accumulated':
      return accumulationStatements(node, slot, slots);
    default:
      return [];
  }
}

/** Where a statement only copies a whole node into a concatenation, has that node computed there instead. */
export function computeInPlace({ terms: [root], target, into }: Statement): boolean {
  const source = root.slot;
  if (root.args || source.host || source.isPinned || !isComputedBeside(source, target)) return false;
  if (!target.isDisjoint || !isContiguous(into) || !isContiguous(root.layout)) return false;
  if (sizeOf(into.shape) !== source.node.size) return false;
  source.host = target;
  source.hostOffset = into.offset;
  source.isStored = true;
  target.hasGaps ||= source.hasGaps;
  target.ready = Math.max(target.ready, source.ready);
  return true;
}

/** The statements of a program, in an order in which they could run. */
export function lower(slots: Slots): Statement[] {
  const lists: Statement[][] = [];
  for (const slot of [...slots.values()].reverse()) {
    if (slot.isOutput || slot.isPinned || slot.reads.length > 0) lists.push(statementsOf(slot, slots));
  }
  return lists
    .reverse()
    .flat()
    .sort((a, b) => a.target.stage - b.target.stage || a.time - b.time);
}
