/** Finds the multiplier of effort at each kind of reference point. */
import { range, total } from '../../numerics/lists.js';
import { peaksOver } from '../../numerics/peaks.js';
import { fallNear, firstFall } from '../../numerics/roots.js';
import type { ReferenceName } from '../../spec/advice.js';
import type { Basis } from '../basis.js';
import type { Effort } from '../effort.js';
import { PackedValues } from '../packing.js';
import type { Attainment } from '../results.js';
import type { EquilibriumGraph, EquilibriumName } from './compiled-equilibrium.js';

/** The equilibria among which a target is sought. */
interface Searchable {
  graph: EquilibriumGraph;
  given: { effort: Effort };
  at(multiplier: number): PackedValues<EquilibriumName>;
}

export type ReferenceTarget = ReferenceName | { spr: number };

/** A reference point, or a proxy that can only stand for MSY. */
export type SoughtTarget = ReferenceTarget | NonNullable<Basis['msyProxy']>;

/** An equation in one quantity: the weighted sum of its values at some multipliers equals `level`. */
export interface Criterion {
  quantity: EquilibriumName;
  level: number;
  /** The terms that move with the multiplier that is sought. */
  moving(multiplier: number): Term[];
  fixed: Term[];
}

export interface Term {
  multiplier: number;
  weight: number;
}

export interface Found {
  outcome: Attainment;
  multiplier: number;
  /** What holds there. Absent at either end of the range of effort. */
  criterion?: Criterion;
  /** Whether the quantity that it maximises has other maxima. */
  hasRivals?: boolean;
}

/** The largest rate of F among the scaled fleets, at a multiplier of 1. */
export function peakRate({ rates, scaled }: Effort): number {
  return Math.max(...scaled.map((cell) => rates[cell]));
}

/** 0, and then multipliers 15% apart, from an F of 0.0001 to one of 20 or ten times recent effort. */
export function multiplierGrid(effort: Effort): number[] {
  const least = 1e-4 / peakRate(effort);
  const most = Math.max(20 / peakRate(effort), 10);
  const steps = 5 * Math.ceil(Math.log(most / least) / Math.log(2));
  return [0, ...range(0, steps).map((step) => least * (most / least) ** (step / steps))];
}

function slopeAt(multiplier: number, step: number, weight = 1): Term[] {
  return [-1, 1].map((side) => ({ multiplier: multiplier + side * step, weight: (side * weight) / (2 * step) }));
}

function criterionOf(target: SoughtTarget, basis: Basis, effort: Effort): Criterion {
  const leastStep = 1e-7 / peakRate(effort);
  const slope = (multiplier: number): Term[] => slopeAt(multiplier, Math.max(leastStep, 2e-4 * multiplier));
  if (target === 'msy') return { quantity: 'yield', level: 0, moving: slope, fixed: [] };
  if (target === 'fMax' || target === 'f01') {
    const fixed = target === 'f01' ? slopeAt(0, 100 * leastStep, -0.1) : [];
    return { quantity: 'yieldPerRecruit', level: 0, moving: slope, fixed };
  }
  const value = { moving: (multiplier: number): Term[] => [{ multiplier, weight: 1 }], fixed: [] };
  if (target === 'spawnTarget') return { ...value, quantity: 'targetDepletion', level: basis.spawnTarget };
  if (target === 'spr') return { ...value, quantity: 'spr', level: basis.sprTargets[0] };
  if ('spr' in target) return { ...value, quantity: 'spr', level: target.spr };
  // Each criterion falls as effort rises.
  return {
    quantity: 'summedF',
    level: -target.summed,
    moving: (multiplier) => [{ multiplier, weight: -1 }],
    fixed: [],
  };
}

/** The highest of all maxima, those at the ends included. */
function highest(height: (multiplier: number) => number, grid: number[], criterion: Criterion): Found {
  const top = grid[grid.length - 1];
  const peaks = peaksOver(height, grid).sort((one, other) => other.value - one.value);
  const best = Math.max(height(0), peaks[0]?.value ?? 0);
  if (height(top) > best) return { outcome: 'unbounded', multiplier: top };
  if (best === 0) return { outcome: 'unreachable', multiplier: 0 };
  if (best === height(0)) return { outcome: 'reached', multiplier: 0 };
  const hasRivals = peaks.length > 1 || Math.max(height(0), height(top)) > 0.8 * best;
  return { outcome: 'reached', multiplier: peaks[0].at, criterion, hasRivals };
}

/** `near` is the solution at like parameters. Where it had no rival, the search stays close to it if it can. */
export function findTarget(equilibria: Searchable, target: SoughtTarget, near?: Found): Found {
  const { effort } = equilibria.given;
  const criterion = criterionOf(target, equilibria.graph.basis, effort);
  const valueAt = (multiplier: number): number => equilibria.at(multiplier).get(criterion.quantity);
  const residual = (multiplier: number): number =>
    total([...criterion.moving(multiplier), ...criterion.fixed].map((term) => term.weight * valueAt(term.multiplier))) -
    criterion.level;

  const close = near?.criterion && !near.hasRivals ? fallNear(residual, near.multiplier, 1e-8) : undefined;
  if (close !== undefined && valueAt(close) > 0) return { outcome: 'reached', multiplier: close, criterion };

  const grid = multiplierGrid(effort);
  if (target === 'msy' || target === 'fMax') return highest(valueAt, grid, criterion);
  if (target === 'f01' && residual(0) <= 0) return { outcome: 'unreachable', multiplier: 0 };
  const coarse = grid.filter((_, place) => place === 0 || place % 5 === 1);
  const multiplier = firstFall(residual, coarse);
  if (multiplier === 'below') return { outcome: 'unreachable', multiplier: 0 };
  if (multiplier === 'above') return { outcome: 'unbounded', multiplier: grid[grid.length - 1] };
  return { outcome: 'reached', multiplier, criterion };
}

/** The effort at which one pool meets a target by itself, if it has one. A pool's own MSY is its highest landings. */
export function findPoolTarget(equilibria: Searchable, name: ReferenceName, level: number): Found | undefined {
  const { graph, given } = equilibria;
  const target = name === 'msy' ? (graph.basis.msyProxy ?? name) : name;
  if (target !== 'msy' && target !== 'spr' && target !== 'spawnTarget') return undefined;
  const unfished = graph.basis.spawnTargetOf === 'virgin' ? 'virginSpawn' : 'unfishedSpawn';
  const { quantity } = criterionOf(target, graph.basis, given.effort);
  const places = { ...graph.places, [quantity]: { start: 0, end: 1 } };
  function at(multiplier: number): PackedValues<EquilibriumName> {
    const point = equilibria.at(multiplier);
    const value =
      target === 'spawnTarget'
        ? point.get('spawningOutput', level) / point.get(unfished, level)
        : point.get(target === 'spr' ? 'spr' : 'landings', level);
    return new PackedValues(places, Float64Array.of(value));
  }
  return findTarget({ graph, given, at }, target);
}
