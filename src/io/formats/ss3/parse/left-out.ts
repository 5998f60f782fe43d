import { describeYears } from '../../../../spec/checks/checker.js';
import type { Findings, Place } from '../findings.js';
import type { Fleet } from './dimensions.js';

const linesShown = 5;

/** One warning for all the rows of a table that SS3 passes over for one cause. */
export function warnOfLeftOut(findings: Findings, rows: readonly { place: Place }[], cause: string): void {
  const [first, ...later] = [...new Set(rows.map(({ place }) => place.line))];
  if (first === undefined) return;
  const lines = `${later.slice(0, linesShown).join(', ')}${later.length > linesShown ? ` and ${later.length - linesShown} more` : ''}`;
  const subject = later.length === 0 ? `line ${first} is` : `lines ${first}, ${lines} are`;
  findings.warn(rows[0].place, `as in SS3, ${subject} left out: ${cause}`);
}

/** Warns of rows outside some years. A negative year is SS3's way to switch a row off, and gets no warning. */
export function warnOfOtherYears(
  findings: Findings,
  rows: readonly { year: number; place: Place }[],
  { from, to, of = 'the model' }: { from: number; to: number; of?: string },
): void {
  const outside = rows.filter(({ year }) => year >= 0 && (year < from || year > to));
  const years = [...new Set(outside.map(({ year }) => year))].sort((a, b) => a - b);
  const cause = `${describeYears(years)} ${years.length > 1 ? 'are' : 'is'} outside the years of ${of}, ${from} to ${to}.`;
  warnOfLeftOut(findings, outside, `${cause} Check the year.`);
}

/** Warns of catches by surveys and predators. Fleets have SS3's numbers here, from 1. */
export function warnOfIdleFleets(
  findings: Findings,
  rows: readonly { fleet: number; place: Place }[],
  fleets: readonly Fleet[],
): void {
  for (const [index, { name, type }] of fleets.entries()) {
    if (type === 'fishery' || type === 'bycatch') continue;
    const own = rows.filter(({ fleet }) => fleet === index + 1);
    warnOfLeftOut(findings, own, `"${name}" is a ${type}, which has no catch. Check the number of the fleet.`);
  }
}
