import { assemble, squeezePart } from '../graph/assemble.js';
import { foldContraction, foldOrRecord, isConstant } from '../graph/fold.js';
import { axesWhere, denseStrides, sizeOf, strideFrom, type Stride } from '../graph/layout.js';
import { describeShape, map, stretch } from '../graph/map.js';
import { filled, view, type Tensor } from '../graph/node.js';
import { div, whereGreater } from './arithmetic.js';
import { asTensor, checkedShape, type Operand } from './create.js';
import { checkIndices, reshape, resolveAxis, transpose } from './shaping.js';

/** One axis or several. Left out, it means all. */
export type Axes = number | readonly number[];

function reduction(x: Tensor, axes: Axes | undefined, keepDims: boolean) {
  const rank = x.shape.length;
  const reduced = axes === undefined ? [...x.shape.keys()] : [axes].flat().map((axis) => resolveAxis(axis, rank));
  const kept = x.shape.map((size, axis) => (reduced.includes(axis) ? 1 : size));
  const shape = keepDims ? kept : kept.filter((_, axis) => !reduced.includes(axis));
  return { shape, part: { value: x, into: { shape: x.shape, strides: denseStrides(kept), offset: 0 } } };
}

export function sum(x: Operand, axes?: Axes, keepDims = false): Tensor {
  const { shape, part } = reduction(asTensor(x), axes, keepDims);
  return assemble(shape, [part]);
}

/** Ties share the derivative equally. */
export function max(operand: Operand, axes?: Axes, keepDims = false): Tensor {
  const x = asTensor(operand);
  const { shape, part } = reduction(x, axes, keepDims);
  if (x.shape.includes(0)) return filled(-Infinity, shape);
  if (sizeOf(shape) === sizeOf(x.shape)) return reshape(x, shape);
  const { value, into } = squeezePart(part);
  const greatest = foldOrRecord({ kind: 'max', into: [into] }, shape, [value]);
  const isGreatest = whereGreater(view(greatest.node, into), value, 0, 1);
  const total = (summand: Tensor) => assemble(shape, [{ value: summand, into }]);
  return map('withSlopeOf', greatest, div(total(map('maskedMul', isGreatest, value)), total(isGreatest)));
}

/** Running totals along an axis, each including its own element. */
export function cumsum(x: Tensor, axis: number): Tensor {
  const along = resolveAxis(axis, x.shape.length);
  if (x.shape[along] === 1 || x.shape.includes(0)) return x;
  const order = [...axesWhere(x.shape, (other) => other !== along), along];
  const moved = transpose(x, order);
  const totals = foldOrRecord({ kind: 'cumsum' }, moved.shape, [moved]);
  return transpose(
    totals,
    order.map((_, original) => order.indexOf(original)),
  );
}

/** Row i of the result, of `count`, is the sum of the rows of x whose id is i. */
export function segmentSum(x: Tensor, ids: readonly number[], count: number): Tensor {
  if (ids.length !== x.shape[0])
    throw new Error(`${ids.length} ids do not label the rows of ${describeShape(x.shape)}.`);
  checkIndices(ids, count);
  const shape = checkedShape(x.shape.with(0, count));
  if (x.shape.includes(0)) return filled(0, shape);
  const strides: Stride[] = denseStrides(shape);
  const { start, stride } = strideFrom(Array.from(ids, (id) => id * Number(strides[0])));
  return assemble(shape, [{ value: x, into: { shape: x.shape, strides: strides.with(0, stride), offset: start } }]);
}

interface Equation {
  /** The result's letters, then the summed ones. */
  readonly letters: readonly string[];
  readonly operands: readonly string[];
  readonly rank: number;
}

const equations = new Map<string, Equation>();

function parseEquation(text: string): Equation {
  const terms = /^([a-z]*),([a-z]*)->([a-z]*)$/i.exec(text.replaceAll(' ', ''))?.slice(1);
  if (!terms || terms.some((term) => new Set(term).size !== term.length)) {
    throw new Error(`"${text}" is not a contraction such as "ij,jk->ik".`);
  }
  const [a, b, result] = terms;
  const stray = [...result].find((letter) => !(a + b).includes(letter));
  if (stray) throw new Error(`In "${text}", neither operand has an axis "${stray}".`);
  const equation = { letters: [...new Set(result + a + b)], operands: [a, b], rank: result.length };
  equations.set(text, equation);
  return equation;
}

/** A view with one axis for each letter of the equation. */
function spread(x: Tensor, own: string, letters: readonly string[]): Tensor {
  const axes = letters.map((letter) => own.indexOf(letter));
  const shape = axes.map((axis) => (axis < 0 ? 1 : x.shape[axis]));
  return view(x.node, { shape, strides: axes.map((axis) => (axis < 0 ? 0 : x.strides[axis])), offset: x.offset });
}

/**
 * Einstein summation of two tensors, such as `contract('yf,fa->ya', effort, selectivity)`. A letter missing from the
 * result is summed over. An axis of size 1 broadcasts against a longer one with the same letter.
 */
export function contract(equation: string, a: Tensor, b: Tensor): Tensor {
  const { letters, operands, rank } = equations.get(equation) ?? parseEquation(equation);
  const given = [a, b];
  const sizeIn = (operand: number, letter: string) => given[operand].shape[operands[operand].indexOf(letter)] ?? 1;
  const clash = (letter: string) =>
    sizeIn(0, letter) !== sizeIn(1, letter) && sizeIn(0, letter) !== 1 && sizeIn(1, letter) !== 1;
  if (given.some((x, operand) => x.shape.length !== operands[operand].length) || letters.some(clash)) {
    throw new Error(`${describeShape(a.shape)} and ${describeShape(b.shape)} do not fit "${equation}".`);
  }
  // A summed axis that only one operand has is summed before any product is taken.
  const [left, right] = given.map((x, operand) => {
    const own = operands[operand];
    const alone = axesWhere(
      x.shape,
      (axis) => x.shape[axis] !== 1 && letters.indexOf(own[axis]) >= rank && sizeIn(1 - operand, own[axis]) === 1,
    );
    return spread(alone.length > 0 ? sum(x, alone, true) : x, own, letters);
  });
  const shape = left.shape.map((size, axis) => (size === 1 ? right.shape[axis] : size));
  const [x, y] = [stretch(left, shape), stretch(right, shape)];
  if (isConstant(x) && isConstant(y) && sizeOf(shape.slice(rank)) > 1) return foldContraction(x, y, rank);
  return sum(
    map('mul', x, y),
    axesWhere(shape, (axis) => axis >= rank),
  );
}
