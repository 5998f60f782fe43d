import { isContiguous, sameList, stepAt, strideFrom, type Layout, type Stride } from './layout.js';

/** An axis of the inner layout, as one digit of a flat row-major index. */
interface Digit {
  size: number;
  /** What a step along it adds to the flat index. */
  readonly unit: number;
  readonly stride: Stride;
}

function digitsOf({ shape, strides }: Layout): Digit[] {
  const digits: Digit[] = [];
  for (let axis = shape.length - 1, unit = 1; axis >= 0; unit *= shape[axis--]) {
    if (shape[axis] === 1) continue;
    const last = digits.at(-1);
    if (last && typeof last.stride === 'number' && last.stride * last.size === strides[axis]) last.size *= shape[axis];
    else digits.push({ size: shape[axis], unit, stride: strides[axis] });
  }
  return digits;
}

function digitAt(digit: Digit, flat: number): number {
  return Math.floor(flat / digit.unit) % digit.size;
}

function locate(digits: readonly Digit[], flat: number): number {
  let position = 0;
  for (const digit of digits) position += stepAt(digit.stride, digitAt(digit, flat));
  return position;
}

/** The furthest that an axis of the outer layout moves a digit. */
function reach(digit: Digit, stride: Stride, size: number): number {
  if (typeof stride === 'number') return digitAt(digit, stride) * (size - 1);
  return stride.reduce((furthest, step) => Math.max(furthest, digitAt(digit, step)), 0);
}

/** Outer axes act independently unless their steps carry from one digit to the next, or two share an offset table. */
function isSeparable(digit: Digit, { shape, strides, offset }: Layout): boolean {
  let furthest = digitAt(digit, offset);
  let movers = 0;
  for (let axis = 0; axis < shape.length; axis++) {
    const moved = reach(digit, strides[axis], shape[axis]);
    furthest += moved;
    if (moved > 0) movers++;
  }
  return furthest < digit.size && (movers < 2 || typeof digit.stride === 'number');
}

/**
 * A view of a view. `outer` addresses the elements of `inner` as if they were dense and row-major; the result addresses
 * the array beneath `inner`. It is undefined where no layout can say that, as for a slice of columns made flat.
 */
export function compose(inner: Layout, outer: Layout): Layout | undefined {
  const { shape } = outer;
  if (isContiguous(inner)) return { shape, strides: outer.strides, offset: inner.offset + outer.offset };
  if (sameList(inner.shape, shape) && isContiguous(outer)) return inner;
  const digits = digitsOf(inner);
  if (!digits.every((digit) => isSeparable(digit, outer))) return undefined;

  const origin = locate(digits, outer.offset);
  let offset = inner.offset + origin;
  const strides = outer.strides.map((step, axis) => {
    const distance = (index: number) => locate(digits, outer.offset + stepAt(step, index)) - origin;
    if (typeof step === 'number' && digits.every((d) => typeof d.stride === 'number' || digitAt(d, step) === 0)) {
      return distance(1);
    }
    const { start, stride } = strideFrom(Array.from({ length: shape[axis] }, (_, index) => distance(index)));
    offset += start;
    return stride;
  });
  return { shape, strides, offset };
}
