/** A year whose catches are changed after its F has given them, and whose F is then solved anew to take them. */
import { total } from '../../../numerics/lists.js';
import type { Measure } from '../../basis.js';
import { catchDemand, catchIn, meet, type Fished, type Met, type Solver } from './demands.js';
import type { YearPlan } from '../plan.js';

/** [season, fishery] */
export function catchesByCell({ rates, reading }: Fished, measure: Measure): number[] {
  return rates.map((_, cell) => catchIn(reading, measure, [cell]));
}

/** The catches after the buffer, each cap and the shares in turn. Each multiplies all the cells that it covers alike. */
export function rescaledCatches(
  { rule, caps, shares, measure }: YearPlan,
  fished: Fished,
  scaled: readonly number[],
): { catches: number[]; isCapped: boolean } {
  const catches = catchesByCell(fished, measure);
  const sumOf = (cells: readonly number[]): number => total(cells.map((cell) => catches[cell]));
  function multiply(cells: readonly number[], factor: number): void {
    for (const cell of cells) catches[cell] *= factor;
  }

  multiply(scaled, rule.catchTimes ?? 1);
  let isCapped = false;
  for (const { cells, amount } of caps) {
    if (sumOf(cells) <= amount) continue;
    multiply(cells, amount / sumOf(cells));
    isCapped = true;
  }
  if (shares?.groups.every(({ cells }) => sumOf(cells) > 0)) {
    const perShare = sumOf(shares.cells) / total(shares.groups.map(({ share }) => share));
    for (const { cells, share } of shares.groups) multiply(cells, (share * perShare) / sumOf(cells));
    multiply(shares.closed, 0);
  }
  return { catches, isCapped };
}

/** Solves each cell's rate for its catch. A cell that took none of the measure, as a fleet that lands nothing, keeps its rate. */
export function takeCatches(
  fished: Fished,
  { catches, measure }: { catches: readonly number[]; measure: Measure },
  solver: Solver,
): Met {
  const demands = catchesByCell(fished, measure).flatMap((taken, cell) =>
    taken > 0 ? catchDemand(`cell ${cell}`, [cell], catches[cell], measure) : [],
  );
  return meet(fished.rates, demands, solver);
}
