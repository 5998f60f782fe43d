import { offsetsOf } from '../../numerics/lists.js';
import { pick, product } from '../../numerics/tensor-algebra.js';
import { isEstimated, type Block, type Deviations, type ModelNumber, type NumberDetails } from '../../spec/number.js';
import {
  add,
  broadcastTo,
  concat,
  constant,
  div,
  exp,
  gather,
  log,
  mul,
  normalCdf,
  reshape,
  sigmoid,
  slice,
  stack,
  sub,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { accumulated } from './autoregression.js';
import { stackYearly } from './over-years.js';
import { deviationYears } from './registry.js';
import type { Scope } from './scope.js';
import { blockAt, cyclePlace } from './variation.js';

/** The values that an entry of the spec owns, estimated or fixed, [entries]. */
export function heldBy(scope: Scope, owner: object): Tensor {
  return scope.once([heldBy, owner], () => {
    const { start, offset } = scope.registry.holdings.get(owner) ?? { start: [] };
    return offset === undefined ? constant(start) : slice(scope.values, 0, offset, start.length);
  });
}

/** A number's own `value`, before ties, blocks and deviations: what its prior is on. */
export function ownValue(scope: Scope, number: NumberDetails): Operand {
  const estimated = scope.registry.holdings.get(number)?.offset !== undefined;
  return estimated ? scope.once([ownValue, number], () => pick(heldBy(scope, number), 0)) : (number.value ?? NaN);
}

/** Whether a number's base value moves with any parameter: its own, or one that it is tied to or built from. */
export function isEstimatedThrough(scope: Scope, number?: ModelNumber): boolean {
  if (typeof number !== 'object') return false;
  const { sameAs, times, timesExp, plus } = number;
  const tied = sameAs === undefined ? undefined : scope.registry.find(sameAs)?.number;
  return isEstimated(number) || [tied, times, timesExp, plus].some((part) => isEstimatedThrough(scope, part));
}

type Link = 'log' | 'additive' | 'bounded' | 'logistic';

function linked({ min = 0, max = 1 }: NumberDetails, link: Link, value: Operand, effect: Operand): Tensor {
  if (link === 'log') return mul(value, exp(effect));
  if (link === 'additive') return add(value, effect);
  if (link === 'logistic') return mul(value, mul(2, sigmoid(effect)));
  const logit = log(div(sub(value, min - 1e-7), sub(max + 1e-7, value)));
  return add(min, mul(max - min, sigmoid(add(logit, effect))));
}

function withBlocks(scope: Scope, number: NumberDetails, base: Operand, years: readonly number[]): Operand {
  const blocks = number.blocks ?? [];
  const over = (change: ModelNumber): Operand => evaluated(scope, change, years);
  function inBlock(position: number): Operand {
    if (position < 0) return base;
    const { value, plus, timesExp, plusLogit, step = 0 }: Block = blocks[position];
    if (value !== undefined) return over(value);
    if (plus !== undefined) return add(base, over(plus));
    if (timesExp !== undefined) return mul(base, exp(over(timesExp)));
    if (plusLogit !== undefined) return linked(number, 'bounded', base, over(plusLogit));
    return add(inBlock(position - 1), over(step));
  }
  const covering = years.map((year) => blockAt(number, year));
  const used = [...new Set(covering)];
  if (used.length === 1) return inBlock(used[0]);
  const values = used.map((position) => reshape(inBlock(position), [-1]));
  const offsets = offsetsOf(values.map(({ shape }) => shape[0]));
  return gather(
    concat(values, 0),
    covering.map((position, year) => {
      const block = used.indexOf(position);
      return offsets[block] + (values[block].shape[0] > 1 ? year : 0);
    }),
  );
}

function withTrend(
  scope: Scope,
  number: NumberDetails & Required<Pick<NumberDetails, 'trend'>>,
  base: Operand,
  years: readonly number[],
): Tensor {
  const { first, last } = scope.spec.years;
  const { trend } = number;
  const [end, middle] = [numberAt(scope, trend.final), numberAt(scope, trend.midpoint)];
  const final = trend.bounded ? linked(number, 'bounded', base, end) : end;
  const midpoint = trend.bounded ? add(first, mul(last - first, sigmoid(middle))) : middle;
  const progress = (year: Operand): Tensor => normalCdf(div(sub(year, midpoint), numberAt(scope, trend.width)));
  const within = constant(years.map((year) => Math.min(last, Math.max(first, year))));
  const share = div(sub(progress(within), progress(first)), sub(progress(last), progress(first)));
  return add(base, mul(share, sub(final, base)));
}

/** ε in the given years, [year], or nothing if it is 0 in all of them. */
function deviationsOver(scope: Scope, deviations: Deviations, years: readonly number[]): Tensor | undefined {
  const own = deviationYears(scope.spec, deviations);
  const last = own[own.length - 1];
  const places = years.map((year) => own.indexOf(deviations.holdLast ? Math.min(year, last) : year) + 1);
  if (places.every((place) => place === 0)) return undefined;
  const padded = scope.once([deviationsOver, deviations], () => {
    const held = heldBy(scope, deviations);
    const { sd, correlation = 0, standardised } = deviations;
    const effects = standardised ? accumulated(mul(held, numberAt(scope, sd)), numberAt(scope, correlation)) : held;
    return concat([zeros([1]), effects], 0);
  });
  return gather(padded, places);
}

/** A number in the given years, or its base value without them. A scalar where it is the same in all. */
function evaluated(scope: Scope, number: ModelNumber, years?: readonly number[]): Operand {
  if (typeof number === 'number') return number;
  const { series, sameAs, times = 1, timesExp, plus, cycle, trend, environment, deviations } = number;
  const over = (other: ModelNumber): Operand => evaluated(scope, other, years);
  const fromSeries = (name: string): Tensor =>
    constant((years ?? [scope.spec.years.first]).map((year) => scope.inputs.series(name, year)));

  let value = ownValue(scope, number);
  if (series !== undefined) value = fromSeries(series);
  if (sameAs !== undefined) value = over(scope.registry.find(sameAs)?.number ?? NaN);
  value = product(value, over(times), timesExp === undefined ? 1 : exp(over(timesExp)));
  if (plus !== undefined) value = add(value, over(plus));
  if (!years) return value;

  value = withBlocks(scope, number, value, years);
  if (cycle) {
    const changes = stack([0, ...cycle.plus.map((change) => numberAt(scope, change))]);
    const places = years.map((year) => cyclePlace(scope.spec, cycle, year) + 1);
    value = add(value, gather(changes, places));
  }
  if (trend) value = withTrend(scope, { ...number, trend }, value, years);
  if (environment) {
    const covariate = sub(fromSeries(environment.covariate), over(environment.centre ?? 0));
    value = linked(number, environment.link, value, mul(over(environment.slope), covariate));
  }
  const effect = deviations && deviationsOver(scope, deviations, years);
  return effect ? linked(number, deviations.link ?? 'log', value, effect) : value;
}

/** A number in one year. Without a year, its base value: before blocks, trend, environment and deviations. */
export function numberAt(scope: Scope, number: ModelNumber, year?: number): Operand {
  if (typeof number === 'number') return number;
  return scope.once([numberAt, number, year === undefined ? undefined : scope.variation([number], year)], () => {
    const value = evaluated(scope, number, year === undefined ? undefined : [year]);
    return typeof value === 'number' ? value : reshape(value, []);
  });
}

/** `numberAt` for a number that may be left out. */
export function optionalAt(scope: Scope, number: ModelNumber | undefined, year?: number): Operand | undefined {
  return number === undefined ? undefined : numberAt(scope, number, year);
}

/** A number in each of several years, [year]. */
export function numberOver(scope: Scope, number: ModelNumber, years: readonly number[]): Tensor {
  return broadcastTo(evaluated(scope, number, years), [years.length]);
}

/** A number in several years, to meet values along another axis: [year, 1], or a scalar if it is the same in all. */
export function numberColumn(scope: Scope, number: ModelNumber, years: readonly number[]): Operand {
  if (typeof number === 'number') return number;
  const first = scope.variation([number], years[0]);
  if (years.every((year) => scope.variation([number], year) === first)) return numberAt(scope, number, years[0]);
  return reshape(numberOver(scope, number, years), [years.length, 1]);
}

/** Several `numberColumn`s side by side, [year, number]. */
export function sideBySide(columns: readonly Operand[]): Tensor {
  if (columns.every((column) => typeof column === 'number')) return constant(columns, [1, columns.length]);
  return stackYearly(columns.map((column) => reshape(column, [-1])));
}

/** Several numbers in several years, [year, number]. */
export function numbersOver(scope: Scope, numbers: readonly ModelNumber[], years: readonly number[]): Tensor {
  return sideBySide(numbers.map((number) => numberColumn(scope, number, years)));
}

/** Several numbers in one year, [number]. */
export function numbersAt(scope: Scope, numbers: readonly ModelNumber[], year?: number): Tensor {
  const values = numbers.map((number) => numberAt(scope, number, year));
  return values.every((value) => typeof value === 'number') ? constant(values) : stack(values);
}
