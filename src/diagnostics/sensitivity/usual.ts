/** The sensitivity runs that a review panel usually asks for. */
import { isEstimated, isNumberDetails, type ModelNumber } from '../../spec/number.js';
import { product } from '../../spec/scale.js';
import type { Spec } from '../../spec/spec.js';
import { releasesFish } from '../../spec/structure.js';
import { numberFinder, placedNumbers, type PlacedNumber } from '../../spec/walk.js';
import { estimatesOf } from '../outcomes.js';
import type { FittedSpec } from '../task.js';
import type { Skipped } from './results.js';

/** A change to the base model. */
export interface UsualRun {
  name: string;
  description: string;
  /** Numbers that are fixed at these values, by their full names, before the overlay. */
  held: Record<string, number>;
  overlay?: object;
}

/** A fitted model's numbers. */
interface Numbers {
  /** Those at or below a path, and those that they are tied to. */
  under(...path: string[]): PlacedNumber[];
  /** Some numbers, and those under `parameters` that they alone are tied to. */
  withOwnTies(entries: PlacedNumber[]): PlacedNumber[];
  valueOf(entry: PlacedNumber): number | undefined;
  /** The estimated ones among some, at their estimates. */
  held(entries: PlacedNumber[]): Record<string, number>;
}

const tieOf = (number?: ModelNumber): string | undefined => (isNumberDetails(number) ? number.sameAs : undefined);

export function numbersOf({ spec, fit }: FittedSpec): Numbers {
  const [placed, estimates] = [placedNumbers(spec), estimatesOf(fit)];
  const find = numberFinder(placed);
  const withTies = (entry?: PlacedNumber): PlacedNumber[] =>
    entry ? [entry, ...withTies(find(tieOf(entry.number) ?? ''))] : [];
  const valueOf = ({ name, number }: PlacedNumber): number | undefined =>
    estimates[name] ?? (isNumberDetails(number) ? number.value : number);
  return {
    under: (...start) => placed.filter(({ path }) => start.every((key, at) => key === path[at])).flatMap(withTies),
    withOwnTies(entries) {
      const own = new Set([...entries, ...entries.flatMap(withTies).filter(({ path }) => path[0] === 'parameters')]);
      const shared = new Set(placed.filter((entry) => !own.has(entry)).flatMap(withTies));
      return [...own].filter((entry) => !shared.has(entry));
    },
    valueOf,
    held: (entries) =>
      Object.fromEntries(
        entries.flatMap(({ name, number }) =>
          isNumberDetails(number) && isEstimated(number) && name in estimates ? [[name, estimates[name]]] : [],
        ),
      ),
  };
}

const short = (value: number): number => Number(value.toPrecision(3));

/** The estimated parameters of M, at their estimates. */
export function heldMortality({ stocks }: Spec, numbers: Numbers): Record<string, number> {
  return numbers.held(Object.keys(stocks).flatMap((stock) => numbers.under('stocks', stock, 'naturalMortality')));
}

function mortalityRuns(spec: Spec, numbers: Numbers): UsualRun[] {
  const held = heldMortality(spec, numbers);
  const whose = Object.keys(held).length > 0 ? 'its estimate, and fixed' : 'that of the base run';
  return Object.entries({ 'Low M': 0.8, 'High M': 1.2 }).map(([name, scaleBy]) => ({
    name,
    description: `M at every age is ${scaleBy} times ${whose}.`,
    held,
    overlay: { stocks: { '*': { naturalMortality: { scaleBy } } } },
  }));
}

/** The ways to give a Beverton-Holt curve its steepness: each to that, and back. */
const steepnessForms: Record<string, ((value: number) => number)[]> = {
  steepness: [(h) => h, (h) => h],
  alpha: [(alpha) => alpha / (4 + alpha), (h) => (4 * h) / (1 - h)],
  logAlpha: [(log) => 1 / (1 + 4 * Math.exp(-log)), (h) => Math.log((4 * h) / (1 - h))],
};

/** The parameter that gives a pool its steepness. */
interface Steepness {
  name: string;
  steepness: number;
  most: number;
  fromSteepness(steepness: number): number;
}

export function steepnessOfPools({ recruitment }: Spec, numbers: Numbers): Steepness[] {
  return Object.entries(recruitment).flatMap(([pool, { curve }]) =>
    Object.entries(steepnessForms).flatMap(([key, [toSteepness, fromSteepness]]) => {
      const source = numbers.under('recruitment', pool, key).find(({ number }) => tieOf(number) === undefined);
      const value = source && numbers.valueOf(source);
      if (!source || value === undefined || (key !== 'steepness' && curve !== 'beverton-holt')) return [];
      const steepness = toSteepness(value);
      return { name: source.name, steepness, fromSteepness, most: curve.startsWith('ricker') ? Infinity : 0.99 };
    }),
  );
}

function steepnessRuns(spec: Spec, numbers: Numbers): (UsualRun | Skipped)[] {
  const pools = steepnessOfPools(spec, numbers);
  if (pools.length === 0) return [{ name: 'Steepness', reason: 'the model has none.' }];
  return Object.entries({ 'Low steepness': -0.1, 'High steepness': 0.1 }).map(([name, step]) => {
    const moved = pools.flatMap((pool) => {
      const to = product(Math.min(pool.most, Math.max(0.21, pool.steepness + step)), 1);
      return (to - pool.steepness) / step > 0.1 ? { ...pool, to } : [];
    });
    if (moved.length === 0) return { name, reason: `steepness is ${short(pools[0].steepness)} already.` };
    const changes = new Set(moved.map(({ steepness, to }) => `${short(to)}, not ${short(steepness)}`));
    return {
      name,
      description: `Steepness is fixed at ${[...changes].join(', and at ')}.`,
      held: Object.fromEntries(moved.map(({ name, to, fromSteepness }) => [name, fromSteepness(to)])),
    };
  });
}

/** The keys of a schedule that hold a level of it, and not an age, a length or a slope. */
const isLevel = ({ path }: PlacedNumber): boolean =>
  path
    .slice(3)
    .every(
      (key, at, keys) =>
        keys[at - 1] === 'byStock' || /^(age|length|by[A-Z]\w+|blocks|value|level|asymptote|[\d.]+)$/.test(String(key)),
    );

function releaseRuns({ fleets }: Spec, numbers: Numbers): (UsualRun | Skipped)[] {
  const levels = Object.entries(fleets).flatMap(([fleet, gear]) => {
    const own = releasesFish(gear) ? numbers.under('fleets', fleet, 'releaseMortality') : [];
    const sources = own.filter((entry) => entry.path[2] !== 'releaseMortality' || isLevel(entry));
    return sources.flatMap((entry) => {
      const value = numbers.valueOf(entry);
      return value !== undefined && value > 0 && value < 1 ? { fleet, name: entry.name, value } : [];
    });
  });
  if (levels.length === 0)
    return [{ name: 'Release mortality', reason: 'no fleet releases fish with a mortality between 0 and 1.' }];
  const whose = [...new Set(levels.map(({ fleet }) => fleet))].join(', ');
  return Object.entries({ 'Low release mortality': 0.5, 'High release mortality': 1.5 }).map(([name, factor]) => ({
    name,
    description: `Release mortality is ${factor} times that of the base run${factor > 1 ? ', and at most 1,' : ''} in ${whose}.`,
    held: Object.fromEntries(levels.map(({ name, value }) => [name, Math.min(1, product(value, factor))])),
  }));
}

/** An index gets no weight, and what only it could estimate stays at the base run's values. */
function indexRuns(spec: Spec, numbers: Numbers): (UsualRun | Skipped)[] {
  const { fleets, data } = spec;
  const tables = { index: data.indices, indexAtAge: data.indicesAtAge };
  const kindsOf = (fleet: string): string[] =>
    (['index', 'indexAtAge'] as const).filter(
      (kind) =>
        fleets[fleet].observations[kind]?.weight !== 0 &&
        tables[kind].some((row) => row.fleet === fleet && row.weight !== 0),
    );
  const indexed = Object.keys(fleets).filter((fleet) => kindsOf(fleet).length > 0);
  if (indexed.length === 0) return [{ name: 'Indices', reason: 'the model fits none.' }];
  return indexed.map((fleet) => {
    const others = JSON.stringify({ ...fleets, [fleet]: undefined });
    const isBorrowed = (key: string): boolean => others.includes(`"${key}":${JSON.stringify(fleet)}`);
    const hasSamples = Object.values({ ...data, indices: [], indicesAtAge: [] }).some((rows: object[]) =>
      rows.some((row) => 'fleet' in row && row.fleet === fleet),
    );
    const isIdle = fleets[fleet].type === 'survey' && !hasSamples && !isBorrowed('mirror');
    const own = numbers.under('fleets', fleet).filter(({ name, path: [, owner, key, kind] }) => {
      if (owner !== fleet || others.includes(JSON.stringify(name))) return false;
      return key === 'observations' ? kindsOf(fleet).includes(String(kind)) && !isBorrowed('catchabilityFrom') : isIdle;
    });
    return {
      name: `Without index ${fleet}`,
      description: `The index of ${fleet} has no weight. Any other data of that fleet stay.`,
      held: numbers.held(numbers.withOwnTies(own)),
      overlay: {
        fleets: { [fleet]: { observations: Object.fromEntries(kindsOf(fleet).map((kind) => [kind, { weight: 0 }])) } },
      },
    };
  });
}

/** M, steepness and release mortality up and down, and each index left out, where the model has them. */
export function usualRuns(base: FittedSpec): (UsualRun | Skipped)[] {
  const numbers = numbersOf(base);
  return [mortalityRuns, steepnessRuns, releaseRuns, indexRuns].flatMap((runsOf) => runsOf(base.spec, numbers));
}
