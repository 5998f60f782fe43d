import type { Moment } from '../../../../../spec/tables.js';
import type { NameOf, options } from '../../options/index.js';
import type { Observation, Partition } from '../../parse/series.js';
import type { Context } from '../context.js';
import { discards } from '../fleets/selectivity.js';

/** An observation that enters the likelihood, with the fields that say whose it is and when. */
export interface UsedRow<Row> {
  row: Row;
  fields: Moment & { fleet: string; span?: string };
  /** The rows of its super-period, or itself alone. */
  covered: Row[];
}

interface Selection<Row> {
  /** A word for the names of spans. */
  kind: string;
  fleet: number;
  rows: Row[];
  /** The weight in its super-period of a row that is not itself observed. The observed row has 1. */
  shareOf?: (row: Row) => number;
  momentOf?: (row: Row) => Moment;
}

/** Splits rows into super-periods and single rows. */
function groupsOf<Row extends Observation>({ findings }: Context, rows: Row[]): Row[][] {
  const groups: Row[][] = [];
  let open = false;
  for (const row of rows) {
    if (open) groups.at(-1)!.push(row);
    else groups.push([row]);
    if (row.marksSuperPeriod) open = !open;
  }
  if (open)
    findings.error(groups.at(-1)![0].place, 'this super-period has no end. Give its last row a negative month.');
  return groups;
}

/** One fleet's rows that enter the likelihood. Each super-period becomes a span. */
export function usedRows<Row extends Observation>(context: Context, selection: Selection<Row>): UsedRow<Row>[] {
  const { kind, fleet, rows, shareOf, momentOf = (row) => context.calendar.moment(row) } = selection;
  const name = context.fleetName(fleet);
  const isUsed = (row: Row) => row.used && row.year <= context.model.lastObservedYear;
  return groupsOf(
    context,
    rows.filter((row) => row.fleet === fleet),
  ).flatMap((covered) => {
    const [row, second] = covered.filter(isUsed);
    if (!row) return [];
    if (second) context.findings.error(second.place, 'a super-period may have only one row with a positive fleet.');
    const fields = { fleet: name, ...momentOf(row) };
    if (covered.length === 1 || !shareOf) return [{ row, fields, covered }];
    const span = `${name}-${kind}-${Object.keys(context.spans).length + 1}`;
    const shares = covered.map((other) => (other === row ? 1 : shareOf(other)));
    const total = shares.reduce((sum, share) => sum + share);
    const times = covered.map((other, index) => ({ ...momentOf(other), share: shares[index] / total }));
    context.spans[span] = context.at(row.place, times);
    return [{ row, fields: { ...fields, span }, covered }];
  });
}

/** The part of the catch that a sample is of. */
export function quantityOf(
  context: Context,
  { fleet, partition, place }: Observation & { partition: Partition },
): 'landings' | 'discards' | undefined {
  if (partition === 'whole') return undefined;
  if (discards(context, fleet)) return partition === 'retained' ? 'landings' : 'discards';
  if (partition === 'discarded')
    context.findings.error(place, `"${context.fleetName(fleet)}" has a sample of discards but no retention.`);
  return undefined;
}

/** The variance adjustment that the control file gives, if any. */
export function adjustment(
  { model }: Context,
  kind: NameOf<typeof options.control.varianceAdjustment>,
  fleet: number,
): number | undefined {
  return model.control.varianceAdjustments.findLast((row) => row.kind === kind && row.fleet === fleet)?.value;
}

/** `false` if the control file leaves the log of standard deviations out of the objective. */
export function logSdTerm({ model }: Context): false | undefined {
  return model.control.logSdWeight.value === 0 ? false : undefined;
}
