/** The curves of selectivity that an assessment's parameters could make. */
import { range } from '../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { Curve } from '../../../../../spec/schedule.js';
import { normalCdf } from '../../../../../tensor/graph/special.js';
import { isCv, type Growth } from '../growth.js';
import { rounded, subsetsOf } from '../matching.js';
import { numberOf, plus, type BamParameter } from '../parameters.js';

/** A curve at BAM's estimates. */
export interface Shape {
  name: string;
  values: number[];
  parameters: BamParameter[];
  curve(): Curve;
}

export const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

export function normalised(values: number[]): number[] {
  const peak = Math.max(...values);
  return values.map((value) => value / peak);
}

const limbOf = (midpoint: BamParameter, slope: BamParameter) => ({
  midpoint: numberOf(midpoint),
  slope: numberOf(slope),
});

/** The curves that some parameters make, in the order in which BAM's functions take them. */
function shapesFrom(parameters: BamParameter[], ages: number[]): Shape[] {
  const [first, second, third, fourth] = parameters;
  const [a, b, c, d] = parameters.map(({ estimate }) => estimate);
  const shape = (values: number[], curve: () => Curve): Shape => ({ name: first.name, values, parameters, curve });
  const rising = ages.map((age) => logistic(b * (age - a)));
  const withTail = (below: number[], peak: number, width: number): number[] =>
    normalised(ages.map((age, place) => (age < peak ? below[place] : Math.exp(-(((age - peak) / width) ** 2)))));
  const wholePeaks = ages.slice(1, 8);

  const onLevel = (peak: BamParameter | number, width: BamParameter): Shape[] =>
    (['levelLogit', 'level'] as const).map((key) =>
      shape(
        withTail(
          ages.map(() => (key === 'level' ? a : logistic(a))),
          typeof peak === 'number' ? peak : peak.estimate,
          width.estimate,
        ),
        () => ({ curve: 'gaussian-tail', [key]: numberOf(first), peak: numberOf(peak), width: numberOf(width) }),
      ),
    );
  const onLogistic = (peak: BamParameter | number, width: BamParameter): Shape =>
    shape(withTail(rising, typeof peak === 'number' ? peak : peak.estimate, width.estimate), () => ({
      curve: 'gaussian-tail',
      rising: limbOf(first, second),
      peak: numberOf(peak),
      width: numberOf(width),
    }));

  if (!third) {
    return [
      shape(rising, () => ({ curve: 'logistic', ...limbOf(first, second) })),
      shape(normalised(rising), () => ({ curve: 'logistic', ...limbOf(first, second), normalise: true })),
      ...wholePeaks.flatMap((peak) => onLevel(peak, second)),
    ];
  }
  if (!fourth)
    return [...onLevel(second, third), ...onLevel(third, second), ...wholePeaks.map((peak) => onLogistic(peak, third))];
  const dome = (isRelative: boolean): Shape =>
    shape(
      normalised(ages.map((age, place) => rising[place] * logistic(-d * (age - c - (isRelative ? a : 0))))),
      () => ({
        curve: 'double-logistic',
        rising: limbOf(first, second),
        falling: { midpoint: isRelative ? plus(third, numberOf(first)) : numberOf(third), slope: numberOf(fourth) },
      }),
    );
  const plain = ages.map((age, place) => rising[place] * logistic(-d * (age - c - a)));
  const unscaled = shape(plain, () => ({ ...dome(true).curve(), normalise: false }));
  return [dome(true), dome(false), unscaled, onLogistic(fourth, third), onLogistic(third, fourth)];
}

/** The curves of parameters that are listed in a row, as they nearly always are. The simpler come first. */
export function neighbouringShapes(parameters: BamParameter[], ages: number[]): Shape[] {
  return [2, 4, 3].flatMap((count) =>
    range(0, parameters.length - count).flatMap((first) => shapesFrom(parameters.slice(first, first + count), ages)),
  );
}

/** The curves with a logit for each age from the first, which are level after the last, and are divided by their peak. */
export function logitShapes(parameters: BamParameter[], ages: number[]): Shape[] {
  return [...parameters.keys()].flatMap((first) =>
    range(2, Math.min(ages.length, parameters.length - first)).map((count): Shape => {
      const own = parameters.slice(first, first + count);
      const values = normalised(ages.map((_, place) => logistic(own[Math.min(place, count - 1)].estimate)));
      const curve = (): Curve => ({
        curve: 'logits',
        logits: Object.fromEntries(own.map((each, place) => [ages[place], numberOf(each)])),
        normalise: true,
      });
      return { name: own[0].name, values, parameters: own, curve };
    }),
  );
}

/** What stands for a value that was solved for. */
export type Solved = (value: number, role: RegExp) => ModelNumber;

/** The logistic curve, and the Gaussian tails from each earlier age, that pass through a pattern from some place on. */
export function solvedShapes(
  values: number[],
  { ages, from, solved }: { ages: number[]; from: number; solved: Solved },
): Shape[] {
  const [one, other] = [...ages.keys()]
    .slice(from)
    .sort((a, b) => Math.abs(values[a] - 0.5) - Math.abs(values[b] - 0.5));
  const logit = (place: number): number => Math.log(values[place] / (1 - values[place]));
  const slope = (logit(one) - logit(other)) / (ages[one] - ages[other]);
  const midpoint = ages[one] - logit(one) / slope;
  const shape = (at: (age: number) => number, curve: () => Curve): Shape => ({
    name: '',
    values: ages.map(at),
    parameters: [],
    curve,
  });
  const tails = ages.slice(0, from + 1).map((peak) => {
    const width = (ages[one] - peak) / Math.sqrt(-Math.log(values[one]));
    return shape(
      (age) => Math.exp(-(((age - peak) / width) ** 2)),
      () => ({ curve: 'gaussian-tail', level: 1, peak, width: solved(width, /A502|sigma/i) }),
    );
  });
  return [
    shape(
      (age) => logistic(slope * (age - midpoint)),
      () => ({ curve: 'logistic', midpoint: solved(midpoint, /[AL]50(?!2)/), slope: solved(slope, /slope(?!2)/) }),
    ),
    ...tails,
  ];
}

function ordersOf<Item>(items: Item[]): Item[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, place) => ordersOf(items.toSpliced(place, 1)).map((rest) => [item, ...rest]));
}

/** The curves that have some parameter: with any one other, with two pairs of neighbours, or with its neighbours in any order. */
export function* shapesWith(parameter: BamParameter, all: BamParameter[], ages: number[]): Generator<Shape> {
  const place = all.indexOf(parameter);
  for (const other of all)
    if (other !== parameter) for (const pair of ordersOf([parameter, other])) yield* shapesFrom(pair, ages);
  const pairs = range(0, all.length - 2).map((first) => all.slice(first, first + 2));
  for (const own of pairs.filter((pair) => pair.includes(parameter)))
    for (const pair of pairs) for (const both of ordersOf([own, pair])) yield* shapesFrom(both.flat(), ages);
  const near = all.filter((other, at) => other !== parameter && Math.abs(at - place) <= 3);
  for (const others of subsetsOf(near, 3))
    if (others.length > 1) for (const order of ordersOf([parameter, ...others])) yield* shapesFrom(order, ages);
}

/** The share of each age under a size limit, if the spread of length is a CV. */
export function undersizedShapes({ means, spread }: Growth, limit: number): Shape[] {
  if (!spread || !isCv(spread)) return [];
  const values = means.map((mean) => normalCdf((limit / mean - 1) / spread.estimate));
  const curve = (): Curve => ({
    curve: 'undersized',
    limit,
    meanLength: means.map((mean) => rounded(mean)),
    cv: numberOf(spread),
  });
  return [
    { name: spread.name, values, parameters: [spread], curve },
    {
      name: spread.name,
      values: normalised(values),
      parameters: [spread],
      curve: () => ({ ...curve(), normalise: true }),
    },
  ];
}
