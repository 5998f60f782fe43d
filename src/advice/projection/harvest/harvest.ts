/**
 * The order of a projected year's decisions: the rule's F, changes of effort, the control rule, known catches with any
 * quota, and last the buffer on the catch, the caps and the shares.
 */
import { total } from '../../../numerics/lists.js';
import type { Assessment } from '../../advisor.js';
import { measureOf } from '../../basis.js';
import { timesByFishery } from '../../effort.js';
import type { Limit } from '../../results.js';
import { catchDemand, catchIn, meet, type Demand, type Fished, type Met, type Solver } from './demands.js';
import type { YearPlan } from '../plan.js';
import { partOfF, rampAt, reportedTarget, type Pattern } from './rates.js';
import { rescaledCatches, takeCatches } from './rescaled-catches.js';
import type { YearValues } from '../compiled-year.js';

export interface Harvest extends Fished {
  plan: YearPlan;
  /** The same year at other rates. */
  evaluate: Solver['evaluate'];
  /** Whether all that could be met was. */
  solved: boolean;
  quota?: { asked: number; taken: number };
  limitedBy?: Limit;
  before?: Harvest;
  /** The year on which its catches were set, if they were set ahead. */
  foreseen?: Harvest;
}

/** A year as its rule leaves it. */
export interface Opening {
  plan: YearPlan;
  pattern: Pattern;
  /** The rule's rates without its `times`. */
  unbuffered: Pattern;
  /** The recent rates, whose seasonal pattern a known catch keeps. */
  recent: readonly number[];
  quota?: number;
  /** A lower limit on F for the quota. */
  maxF?: number;
}

/** A year that has met its rule and its known catches. */
interface FirstPass {
  first: Met;
  known: Demand[];
  /** The rule's cells that no known catch has settled. */
  scaled: number[];
  shares: YearPlan['shares'];
  /** Whether it met the shares as well. */
  isShared: boolean;
}

/** Sets each known F in `rates`, and gives a demand for each known catch. */
export function settleKnown(known: YearPlan['known'], recent: Opening['recent'], rates: number[]): Demand[] {
  return known.flatMap((entry) => {
    const { cells, rate } = entry;
    const fishes = cells.some((cell) => recent[cell] > 0);
    for (const cell of cells) rates[cell] = rate ?? (fishes ? recent[cell] : 0.1);
    return entry.catch === undefined ? [] : catchDemand(`${cells}`, cells, entry.catch, measureOf(entry));
  });
}

/** The year's shares, unless a group that has one is closed, or a known catch has settled some of it. */
export function sharesIn({ shares }: YearPlan, { rates, scaled }: Pattern): YearPlan['shares'] {
  const isFree = shares?.cells.every((cell) => scaled.includes(cell));
  return isFree && shares?.groups.every(({ cells }) => cells.some((cell) => rates[cell] > 0)) ? shares : undefined;
}

/** The demand of a quota, or of a given F. */
function ruleDemand({ plan, quota, maxF }: Opening, cells: number[], f: () => number | undefined): Demand | undefined {
  const { measure, quotaCells } = plan;
  if (quota !== undefined) {
    // With no counted fleet left to scale, it could only drive the others to a limit.
    if (!cells.some((cell) => quotaCells.includes(cell))) return undefined;
    return { key: 'quota', cells, amount: quota, maxF, measured: (reading) => catchIn(reading, measure, quotaCells) };
  }
  const amount = f();
  if (amount === undefined) return undefined;
  return { key: 'f', cells, amount, measured: (reading) => reading.get('fishingMortality') };
}

/** The factor on each fishery's catch, in a year with a buffer or caps. The others do not gain by a cap. */
function allowances(
  { rule, caps, measure, freeCells }: YearPlan,
  reading: YearValues,
  scaled: number[],
): Map<number, number> {
  const factors = new Map<number, number>();
  const { catchTimes = 1 } = rule;
  if (catchTimes !== 1 || caps.length > 0) for (const cell of scaled) factors.set(cell % freeCells.length, catchTimes);
  for (const { fisheries, cells, amount } of caps) {
    const free = fisheries.map((fishery) => catchIn(reading, measure, freeCells[fishery]));
    const settled = catchIn(reading, measure, cells) - total(free);
    const wanted = total(free.map((taken, place) => taken * (factors.get(fisheries[place]) ?? 1)));
    const cut = wanted > 0 ? Math.min(1, Math.max(0, amount - settled) / wanted) : 1;
    for (const fishery of fisheries) factors.set(fishery, cut * (factors.get(fishery) ?? 1));
  }
  return factors;
}

/** The demands that bring a year's catches to their factors and shares. Fleets that take nothing are scaled in `rates`. */
function adjustments(
  plan: YearPlan,
  { reading, rates }: Fished,
  factors: Map<number, number>,
  shares: YearPlan['shares'],
): Demand[] {
  const demands: Demand[] = [];
  for (const [fishery, factor] of factors) {
    const cells = plan.freeCells[fishery].filter((cell) => !shares?.cells.includes(cell));
    const taken = catchIn(reading, plan.measure, cells);
    if (taken > 0) demands.push(catchDemand(`fleet ${fishery}`, cells, factor * taken, plan.measure));
    else for (const cell of cells) rates[cell] *= factor;
  }
  if (!shares) return demands;
  const amount = (plan.rule.catchTimes ?? 1) * catchIn(reading, shares.measure, shares.cells);
  const shared = catchDemand('shares', shares.cells, amount, shares.measure);
  shared.shares = shares;
  return [...demands, shared];
}

/** Why a quota was missed, if no change in the fleets that are free to fish could have met it. */
function unmetBy({ known, quotaCells }: YearPlan, quota: Harvest['quota'], open: number[]): Limit | undefined {
  if (!quota || Math.abs(quota.taken - quota.asked) <= 1e-6 * quota.asked) return undefined;
  if (quota.taken < quota.asked && open.some((cell) => quotaCells.includes(cell))) return undefined;
  if (known.some(({ cells }) => cells.some((cell) => quotaCells.includes(cell)))) return 'known';
  return quota.taken < quota.asked ? 'closed' : undefined;
}

/** The year after its buffer on the catch, its caps and any shares that are not met yet. */
function withinLimits(
  { plan, pattern }: Opening,
  { first, known, scaled, shares, isShared }: FirstPass,
  solver: Solver,
): Met & { isCapped: boolean } {
  const { catchTimes = 1 } = plan.rule;
  if (plan.rescalesCatches) {
    const { catches, isCapped } = rescaledCatches(plan, first, pattern.scaled);
    const isChanged = isCapped || catchTimes !== 1 || (plan.shares && !isShared);
    return { ...(isChanged ? takeCatches(first, { catches, measure: plan.measure }, solver) : first), isCapped };
  }
  const factors = allowances(plan, first.reading, scaled);
  const isCapped = [...factors.values()].some((factor) => factor < Math.min(1, catchTimes));
  const isChanged = isCapped || catchTimes !== 1 || (shares && !isShared);
  const last = isChanged ? meet(first.rates, [...known, ...adjustments(plan, first, factors, shares)], solver) : first;
  return { ...last, isCapped };
}

/** A pattern's rates under a year's changes of effort. */
export function changedRates({ multipliers }: YearPlan, { rates }: Pattern): number[] {
  return timesByFishery(rates, multipliers);
}

export function harvestYear(assessment: Assessment, opening: Opening, solver: Solver): Harvest {
  const { plan, pattern, quota } = opening;
  const { controlRule, freeCells } = plan;
  const rates = changedRates(plan, pattern);
  const isRamped = controlRule !== undefined && quota === undefined;
  const tried = controlRule?.beforeBuffer ? changedRates(plan, opening.unbuffered) : rates;
  const ramp = isRamped ? rampAt(assessment, controlRule, solver.evaluate(tried).get('spawn')) : 1;
  for (const cell of pattern.scaled) rates[cell] *= ramp;
  const known = settleKnown(plan.known, opening.recent, rates);
  const scaled = pattern.scaled.filter((cell) => freeCells[cell % freeCells.length].includes(cell));
  const shares = sharesIn(plan, { rates, scaled });
  const sought = ruleDemand(opening, scaled, () => {
    const [f, share] = [reportedTarget(assessment, plan.rule), ramp * (plan.rule.times ?? 1)];
    return f && (typeof plan.rule.f === 'number' ? share * f : partOfF(f, share, { rates, scaled }, solver.evaluate));
  });
  if (sought) sought.shares = shares;
  const first = meet(rates, sought ? [...known, sought] : known, solver);
  const last = withinLimits(opening, { first, known, scaled, shares, isShared: !!sought?.shares }, solver);
  const outcome =
    quota === undefined ? undefined : { asked: quota, taken: catchIn(last.reading, plan.measure, plan.quotaCells) };
  const open = scaled.filter((cell) => rates[cell] > 0);
  return {
    plan,
    evaluate: solver.evaluate,
    rates: last.rates,
    reading: last.reading,
    solved: first.solved && last.solved,
    quota: outcome,
    limitedBy: last.isCapped ? 'cap' : first.isLimited || last.isLimited ? 'maxF' : unmetBy(plan, outcome, open),
  };
}
