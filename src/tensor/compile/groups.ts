/** Fuses statements of one shape into one nest of loops, as far as their dependences allow. */
import { sameLayout, sameList, sizeOf, type Shape } from '../graph/layout.js';
import type { Pass } from '../graph/node.js';
import type { Statement, Term } from './slots.js';
import { computeInPlace } from './statements.js';

export interface Group {
  readonly index: number;
  readonly stage: number;
  readonly pass: Pass | undefined;
  readonly shape: Shape;
  readonly statements: Statement[];
  /** The axes that its reducing statements reduce, as bits. */
  reducedAxes: number;
  termCount: number;
}

/** How many groups back to look for one to join. */
const WINDOW = 8;
const MOST_TERMS = { scalar: 160, loop: 40 };
/** Below this many iterations, saving a call is reason enough to fuse. */
const SMALL = 128;

function reducedAxes({ into }: Statement): number {
  return into.strides.reduce<number>((bits, stride, axis) => (stride === 0 ? bits | (1 << axis) : bits), 0);
}

/** Whether a term reads just the element that a statement of the group computes in the same iteration. */
function readsInStep({ slot, layout }: Term, group: Group): boolean {
  if (slot.node.kind !== 'map' || slot.ready !== group.index) return false;
  return group.statements.some(({ target, into }) => target === slot && sameLayout(into, layout));
}

/** The last group that a statement must wait for, and whether it may join that group itself. */
function dependence(statement: Statement, groups: readonly Group[]): { last: number; mayJoin: boolean } {
  const reads = statement.terms.filter((term) => !term.args);
  const written = statement.isOrdered ? statement.target.ready : -1;
  const last = reads.reduce((latest, { slot }) => Math.max(latest, slot.ready), written);
  if (last < 0) return { last, mayJoin: false };
  if (statement.shape.length === 0) return { last, mayJoin: true };
  const mayJoin = written < last && reads.every((term) => term.slot.ready < last || readsInStep(term, groups[last]));
  return { last, mayJoin };
}

function fits(statement: Statement, group: Group): boolean {
  if (group.stage !== statement.target.stage || !sameList(group.shape, statement.shape)) return false;
  if (statement.isSequential || group.statements[0].isSequential) return false;
  const reduced = reducedAxes(statement);
  if (reduced !== 0 && group.reducedAxes !== 0 && reduced !== group.reducedAxes) return false;
  return group.termCount + statement.terms.length <= MOST_TERMS[group.shape.length === 0 ? 'scalar' : 'loop'];
}

function sharesARead(statement: Statement, group: Group): boolean {
  return group.statements.some((other) =>
    other.terms.some((a) =>
      statement.terms.some((b) => a.slot === b.slot && a.slot.node.size > 1 && sameLayout(a.layout, b.layout)),
    ),
  );
}

/** Only groups from `first` on are open. */
function findGroup(statement: Statement, groups: readonly Group[], first: number): Group | undefined {
  const { last, mayJoin } = dependence(statement, groups);
  if (mayJoin && last >= first && fits(statement, groups[last])) return groups[last];
  const isSmall = sizeOf(statement.shape) <= SMALL;
  for (let index = groups.length - 1; index > last && index >= Math.max(first, groups.length - WINDOW); index--) {
    if (fits(statement, groups[index]) && (isSmall || sharesARead(statement, groups[index]))) return groups[index];
  }
  return undefined;
}

export function fuse(statements: readonly Statement[]): Group[] {
  const groups: Group[] = [];
  let first = 0;
  for (const statement of statements) {
    const { target, shape, terms, pass } = statement;
    if (computeInPlace(statement)) continue;
    // Nothing moves into a loop, out of one, or past one.
    if (pass !== groups.at(-1)?.pass) first = groups.length;
    let group = findGroup(statement, groups, first);
    if (!group) {
      group = { index: groups.length, stage: target.stage, pass, shape, statements: [], reducedAxes: 0, termCount: 0 };
      groups.push(group);
    }
    for (const term of terms) if (!term.args && !readsInStep(term, group)) term.slot.isStored = true;
    target.isStored ||= target.isOutput || target.node.kind !== 'map';
    target.ready = Math.max(target.ready, group.index);
    group.statements.push(statement);
    group.reducedAxes |= reducedAxes(statement);
    group.termCount += terms.length;
  }
  return groups;
}
