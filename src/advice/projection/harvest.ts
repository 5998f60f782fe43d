/**
 * The order of a projected year's decisions: the rule's F, changes of effort, the control rule, known catches with any
 * quota, and last the buffer on the catch, the caps and the shares.
 */
import type { Model } from '../../model/model.js';
import { total } from '../../numerics/lists.js';
import type { Assessment } from '../advisor.js';
import { measureOf } from '../basis.js';
import { cellsOf } from '../effort.js';
import type { Limit } from '../results.js';
import { catchIn, meet, type Demand, type Fished, type Solver } from './demands.js';
import type { YearPlan } from './plan.js';
import { rampAt, scaledBy, type Pattern } from './rates.js';

export interface Harvest extends Fished {
  plan: YearPlan;
  /** Whether all that could be met was. */
  solved: boolean;
  quota?: { asked: number; taken: number };
  limitedBy?: Limit;
}

/** A year as its rule leaves it. */
export interface Opening {
  plan: YearPlan;
  pattern: Pattern;
  quota?: number;
  /** A lower limit on F for the quota. */
  maxF?: number;
}

function catchDemand(
  key: string,
  cells: number[],
  { amount, measure }: Pick<YearPlan, 'measure'> & { amount: number },
): Demand {
  return { key, cells, amount, measured: (reading) => catchIn(reading, measure, cells) };
}

/** Sets each known F in `rates`, and gives a demand for each known catch. */
function settleKnown(model: Model, { known }: YearPlan, rates: number[], recent: readonly number[]): Demand[] {
  return known.flatMap((entry) => {
    const { fishery, cells, season, f } = entry;
    const fishes = cells.some((cell) => recent[cell] > 0);
    for (const cell of cells) {
      if (f !== undefined) rates[cell] = season ? f : f / model.fisheries[fishery].activeDuration;
      else rates[cell] = fishes ? recent[cell] : 0.1;
    }
    return entry.catch === undefined
      ? []
      : catchDemand(`${cells}`, cells, { amount: entry.catch, measure: measureOf(entry) });
  });
}

/** The year's shares, unless a group that has one is closed, or a known catch has settled some of it. */
function sharesIn(model: Model, { shares }: YearPlan, { rates, scaled }: Pattern): Demand['shares'] {
  if (!shares) return undefined;
  const groups = shares.groups.map(({ fisheries, share }) => ({ cells: cellsOf(model, fisheries), share }));
  const isFree = ({ cells, share }: (typeof groups)[number]): boolean =>
    cells.every((cell) => scaled.includes(cell)) && (share === 0 || cells.some((cell) => rates[cell] > 0));
  return groups.every(isFree) ? { groups, measure: shares.measure } : undefined;
}

/** A demand that also holds the shares. The groups that have none are closed in `rates`. */
function sharing(demand: Demand, shares: Demand['shares'], rates: number[]): Demand {
  if (!shares) return demand;
  for (const { cells, share } of shares.groups) if (share === 0) for (const cell of cells) rates[cell] = 0;
  return { ...demand, shares: { ...shares, groups: shares.groups.filter(({ share }) => share > 0) } };
}

/** The cells whose catch counts against a quota: those of the scaled fleets that count as yield, if any does. */
function quotaCells({ advisor: { model, basis } }: Assessment): number[] {
  const scaled = [...basis.parts.keys()].filter((fishery) => basis.parts[fishery].role === 'scaled');
  const counted = scaled.filter((fishery) => basis.parts[fishery].inYield);
  return cellsOf(model, counted.length > 0 ? counted : scaled);
}

/** What each fishery may take of its catch under the buffer and the caps, where either touches it. */
function allowances(model: Model, plan: YearPlan, { reading, scaled }: Fished & Pattern): Map<number, number> {
  const factors = new Map<number, number>();
  const { catchTimes = 1 } = plan.rule;
  if (catchTimes !== 1) for (const cell of scaled) factors.set(cell % model.fisheries.length, catchTimes);
  for (const { fisheries, amount } of plan.caps) {
    const free = fisheries.map((fishery) => catchIn(reading, plan.measure, freeCells(model, plan, fishery)));
    const settled = catchIn(reading, plan.measure, cellsOf(model, fisheries)) - total(free);
    const wanted = total(free.map((taken, place) => taken * (factors.get(fisheries[place]) ?? 1)));
    const cut = wanted > 0 ? Math.min(1, Math.max(0, amount - settled) / wanted) : 1;
    for (const fishery of fisheries) factors.set(fishery, cut * (factors.get(fishery) ?? 1));
  }
  return factors;
}

function freeCells(model: Model, { known }: YearPlan, fishery: number): number[] {
  return cellsOf(model, [fishery]).filter((cell) => !known.some(({ cells }) => cells.includes(cell)));
}

/** The demands that bring a year's catches to their buffer, caps and shares. */
function adjustments(
  model: Model,
  plan: YearPlan,
  year: Fished & Pattern & Pick<Demand, 'shares'>,
): { demands: Demand[]; capped: boolean } {
  const { reading, rates, shares } = year;
  const { catchTimes = 1 } = plan.rule;
  const shared = shares?.groups.flatMap(({ cells }) => cells) ?? [];
  const demands: Demand[] = [];
  let capped = false;
  for (const [fishery, factor] of allowances(model, plan, year)) {
    const cells = freeCells(model, plan, fishery).filter((cell) => !shared.includes(cell));
    const taken = catchIn(reading, plan.measure, cells);
    capped ||= factor < Math.min(1, catchTimes);
    if (taken > 0)
      demands.push(catchDemand(`fleet ${fishery}`, cells, { amount: factor * taken, measure: plan.measure }));
    else for (const cell of cells) rates[cell] *= factor;
  }
  if (shares) {
    const amount = catchTimes * catchIn(reading, shares.measure, shared);
    demands.push(sharing(catchDemand('shares', shared, { amount, measure: shares.measure }), shares, rates));
  }
  return { demands, capped };
}

export function harvestYear(
  assessment: Assessment,
  { plan, pattern, quota, maxF }: Opening,
  solver: Solver & { recent: readonly number[] },
): Harvest {
  const { model } = assessment.advisor;
  const { rule, controlRule, multipliers, measure } = plan;
  const changed = {
    ...pattern,
    rates: pattern.rates.map((rate, cell) => rate * multipliers[cell % multipliers.length]),
  };
  const isRamped = controlRule !== undefined && quota === undefined;
  const ramp = isRamped ? rampAt(assessment, controlRule, solver.evaluate(changed.rates).get('spawn')) : 1;
  const { rates } = scaledBy(changed, ramp);
  const known = settleKnown(model, plan, rates, solver.recent);
  const scaled = pattern.scaled.filter((cell) => !plan.known.some(({ cells }) => cells.includes(cell)));
  const shares = sharesIn(model, plan, { rates, scaled });

  const counted = quota === undefined ? [] : quotaCells(assessment);
  let sought: Omit<Demand, 'cells'> | undefined;
  if (quota !== undefined) sought = { ...catchDemand('quota', counted, { amount: quota, measure }), maxF };
  else if (typeof rule.f === 'number') {
    sought = {
      key: 'f',
      amount: ramp * rule.f * (rule.times ?? 1),
      measured: (reading) => reading.get('fishingMortality'),
    };
  }
  const first = meet(rates, sought ? [...known, sharing({ ...sought, cells: scaled }, shares, rates)] : known, solver);

  const { demands, capped } = adjustments(model, plan, { ...first, scaled, shares });
  const needed = capped || (rule.catchTimes ?? 1) !== 1 || (shares && !sought);
  const last = needed ? meet(first.rates, [...known, ...demands], solver) : first;
  return {
    plan,
    rates: last.rates,
    reading: last.reading,
    solved: first.solved && last.solved,
    quota: quota === undefined ? undefined : { asked: quota, taken: catchIn(last.reading, measure, counted) },
    limitedBy: capped ? 'cap' : first.limited.length + last.limited.length > 0 ? 'maxF' : undefined,
  };
}
