/** The figures by which fits are set side by side, and their bars. */
import { barX, ruleX, text, type Markish } from '@observablehq/plot';
import { markOf } from '../../../diagnostics/sensitivity/appraisal.js';
import type { Appraisal } from '../../../diagnostics/sensitivity/results.js';
import type { Axes } from '../../axes.js';
import { covering, type Axis } from '../../figure/axis.js';
import type { Key } from '../../figure/legend.js';
import { blue, dashed, grey, ink, vermilion } from '../../figure/theme.js';
import { typeset } from '../../page/words.js';

export const measureNames = ['spawningOutput', 'minimumRatio', 'fRatio', 'ofl', 'abc'] as const;
export type MeasureName = (typeof measureNames)[number];

export function measuresOf({ spawningOutput, landings }: Axes): Record<MeasureName, Axis> {
  return {
    spawningOutput,
    minimumRatio: { label: `${spawningOutput.label} / MSST` },
    fRatio: { label: 'F current / MFMT' },
    ofl: { label: 'OFL', unit: landings.unit },
    abc: { label: 'ABC', unit: landings.unit },
  };
}

/** `+12.5%`, or `−0.4%`. */
export function signedPercent(share: number): string {
  if (!Number.isFinite(share)) return '–';
  const digits = (100 * Math.abs(share)).toFixed(Math.abs(share) < 1 ? 1 : 0);
  return Number(digits) === 0 ? '0%' : `${share < 0 ? '−' : '+'}${typeset(digits)}%`;
}

export function markedName(appraisal: Appraisal): string {
  const mark = markOf(appraisal);
  return mark ? `${appraisal.name} (${mark})` : appraisal.name;
}

export interface Bar {
  name: string;
  from: number;
  to: number;
  label: string;
  isSound: boolean;
}

export const barHeight = 17;

/** Room at each end of an axis for a bar's label. */
const labelRoom = 52;

/** An axis spans at least this share either side of the first value, so that a slight change does not look large. */
const leastReach = 0.05;

export function barAxis(axis: Axis, values: number[]): Axis {
  const all = [...values, values[0] * (1 - leastReach), values[0] * (1 + leastReach)];
  return covering({ ...axis, kind: 'range', inset: labelRoom }, all);
}

/** The line at 1 that parts one status from the other, if the values of a ratio lie on both sides of it. */
export function limitMark(measure: MeasureName, values: number[]): Markish {
  const isCrossed = measure.endsWith('Ratio') && Math.min(...values) < 1 && Math.max(...values) > 1;
  return isCrossed ? ruleX([1], { stroke: ink, strokeDasharray: dashed }) : null;
}

export const yearOf = (measure: MeasureName, { headline }: Appraisal): number | undefined =>
  measure === 'ofl' || measure === 'abc' ? headline?.limitYear : headline?.year;

export function barKeys(appraisals: readonly Appraisal[]): Key[] {
  const keys: Key[] = [
    { label: 'Higher', colour: blue, symbol: 'block' },
    { label: 'Lower', colour: vermilion, symbol: 'block' },
    { label: 'From a fit that cannot bear advice', colour: grey, symbol: 'block' },
  ];
  return keys.slice(0, appraisals.some(markOf) ? 3 : 2);
}

/** Each bar has its label beyond the end that it points to. */
export function barMarks(bars: Bar[]): Markish[] {
  const fill = ({ from, to, isSound }: Bar): string => (isSound ? (to < from ? vermilion : blue) : grey);
  const labels = [true, false].map((isLower) =>
    text(
      bars.filter(({ from, to }) => to < from === isLower),
      { y: 'name', x: 'to', text: 'label', fill: ink, dx: isLower ? -5 : 5, textAnchor: isLower ? 'end' : 'start' },
    ),
  );
  return [barX(bars, { y: 'name', x1: 'from', x2: 'to', fill }), ...labels];
}

/** The mark of the fits in a table that cannot bear advice, and its meaning. */
export const doubtCaption = (appraisals: readonly Appraisal[]): string =>
  appraisals.some(markOf) ? ' A fit that is marked cannot bear advice, for the reason given in the text.' : '';
