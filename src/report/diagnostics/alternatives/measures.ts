/** The figures by which fits are set side by side, and their bars. */
import { barX, text, type Markish } from '@observablehq/plot';
import { markOf } from '../../../diagnostics/sensitivity/appraisal.js';
import type { Appraisal } from '../../../diagnostics/sensitivity/results.js';
import type { Axes } from '../../axes.js';
import type { Axis } from '../../figure/axis.js';
import type { Key } from '../../figure/legend.js';
import { blue, grey, ink, vermilion } from '../../figure/theme.js';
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

/** `+12%`, or `−0.4%`. */
export function signedPercent(share: number): string {
  if (!Number.isFinite(share)) return '–';
  const digits = (100 * Math.abs(share)).toFixed(Math.abs(share) < 0.0995 ? 1 : 0);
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
export const labelRoom = 48;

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
  appraisals.some(markOf) ? ' A fit that is marked cannot bear advice, for the reason given above.' : '';
