import { dot, link, text } from '@observablehq/plot';
import {
  bridgedNames,
  type BridgedName,
  type BridgeResult,
  type BridgeStep,
} from '../../../diagnostics/bridge/results.js';
import { bridgeInWords, groundOf, orderCaution } from '../../../diagnostics/bridge/words.js';
import { range, runsOf, total } from '../../../numerics/lists.js';
import { headingOf, type Axes } from '../../axes.js';
import { figure, type Panel } from '../../figure/figure.js';
import { grey, ink } from '../../figure/theme.js';
import { table, type Blocks } from '../../page/blocks.js';
import { rounded, yearCell, type Cell } from '../../page/words.js';
import {
  barHeight,
  barKeys,
  barMarks,
  doubtCaption,
  barAxis,
  limitMark,
  yearOf,
  markedName,
  measuresOf,
  signedPercent,
  type Bar,
} from './measures.js';
import { ratioCell, trendsFigure } from './sensitivity.js';

/** So many bars fit a page. */
const mostBars = 48;

/** A step that moves no figure by this share of the old model's. */
const slight = 0.005;

/** Steps by their numbers. Those in a row that each change next to nothing share a bar. */
function barSteps({ steps }: BridgeResult): number[][] {
  const isSlight = ({ part, doubts }: BridgeStep): boolean =>
    doubts.length === 0 &&
    bridgedNames.every((name) => Math.abs(part[name] ?? 0) <= slight * (steps[0].headline?.[name] ?? 0));
  const keys = steps.slice(1).map((step, place) => (steps.length > 12 && isSlight(step) ? 'slight' : place));
  return runsOf(keys).map(({ start, length }) => range(start + 1, start + length));
}

function waterfallPanel(result: BridgeResult, measure: BridgedName, axes: Axes): Panel | undefined {
  const { steps } = result;
  const [start, end] = [steps[0], steps[steps.length - 1]].map(({ headline }) => headline?.[measure]);
  if (start === undefined || end === undefined) return undefined;
  const bars = barSteps(result).flatMap((places): Bar | [] => {
    const [first, last] = [places[0], places[places.length - 1]];
    const to = steps[last].headline?.[measure];
    if (to === undefined) return [];
    const part = total(places.map((place) => steps[place].part[measure] ?? 0));
    const name = first < last ? `${first}–${last}. Steps of little effect` : `${last}. ${markedName(steps[last])}`;
    return { name, from: to - part, to, label: signedPercent(part / start), isSound: steps[last].doubts.length === 0 };
  });
  const ends = [
    { name: 'Old model', to: start, label: rounded(start) },
    { name: 'New model', to: end, label: `${rounded(end)} (${signedPercent(end / start - 1)})` },
  ];
  const all = [ends[0], ...bars, ends[1]];
  const values = all.map(({ to }) => to);
  const middle = (Math.min(...values) + Math.max(...values)) / 2;
  const axis = measuresOf(axes)[measure];
  const years = new Set([steps[0], steps[steps.length - 1]].map((step) => yearOf(measure, step)));
  return {
    title: axis.label,
    note: measure === 'fRatio' ? undefined : `in ${[...years].join(', and then in ')}`,
    x: barAxis(axis, values),
    y: { label: 'Step', kind: 'names', domain: all.map(({ name }) => name) },
    height: barHeight * Math.min(mostBars, all.length) + 6,
    marks: [
      limitMark(measure, values),
      link(all.slice(1), {
        x: (_, place) => values[place],
        y1: (_, place) => all[place].name,
        y2: 'name',
        stroke: grey,
      }),
      ...barMarks(bars),
      dot(ends, { x: 'to', y: 'name', r: 4.5, fill: ink }),
      ...ends.map((one) => {
        const side = one.to > middle ? { dx: -9, textAnchor: 'end' as const } : { dx: 9, textAnchor: 'start' as const };
        return text([one], { x: 'to', y: 'name', text: 'label', fontWeight: 'bold', fill: ink, ...side });
      }),
    ],
    rows: all.map(({ name, to }, place) => ({ step: name, value: to, part: to - (values[place - 1] ?? to) })),
    unit: axis.unit ?? '',
  };
}

export function bridgeBlocks(result: BridgeResult, axes: Axes): Blocks {
  const { steps, change } = result;
  const measures = measuresOf(axes);
  const [{ headline: start }] = steps;
  const shares = (parts: BridgeResult['change']): Record<string, Cell> =>
    Object.fromEntries(
      bridgedNames.map((name) => {
        const share = (parts[name] ?? NaN) / (start?.[name] ?? NaN);
        return [
          measures[name].label,
          Number.isFinite(share) ? { text: signedPercent(share), value: share } : undefined,
        ];
      }),
    );
  const names = steps.map((step, place) => `${place > 0 ? `${place}. ` : ''}${markedName(step)}`);
  const benchmarks = new Set(steps.flatMap(({ headline }) => headline?.benchmark ?? []));
  const fitted = steps.filter(({ kind }) => kind !== 'year' && kind !== 'settings');
  const ground = groundOf(result);
  return [
    `${bridgeInWords(result)} ${orderCaution}`,
    table({
      title: 'Parts of the change from the old model',
      caption: `Each step's change, as a percentage of the old model's value. ${ground}${doubtCaption(steps)}`,
      rows: [
        ...steps.slice(1).map(({ part }, place) => ({ Step: names[place + 1], ...shares(part) })),
        { Step: 'Whole change', ...shares(change) },
      ],
    }),
    figure({
      title: 'Waterfall from the old model to the new',
      caption: `Each bar starts where the one above it ends. Its label is its share of the old model's value. ${ground} Any dashed line is the limit of 1.`,
      columns: 1,
      legend: barKeys(steps),
      panels: bridgedNames.map((measure) => waterfallPanel(result, measure, axes)),
    }),
    table({
      title: 'Status and OFL after each step',
      caption: `The last row is the new model. ${ground}`,
      rows: steps.map(({ headline }, place) => ({
        Step: names[place],
        ...(benchmarks.size > 1 && { Benchmark: headline?.benchmark ?? '' }),
        Year: yearCell(headline?.year),
        [headingOf(measures.spawningOutput)]: headline?.spawningOutput,
        [measures.minimumRatio.label]: ratioCell(headline?.minimumRatio),
        [measures.fRatio.label]: ratioCell(headline?.fRatio),
        'Year of the OFL': yearCell(headline?.limitYear),
        [headingOf(measures.ofl)]: headline?.ofl,
      })),
    }),
    table({
      title: 'Changes that could not stand apart',
      rows: steps.flatMap(({ joined }, place) =>
        joined ? { Step: names[place], Changes: joined.names.join('; '), Why: joined.reason } : [],
      ),
    }),
    trendsFigure(
      [{ ...fitted[fitted.length - 1], name: 'New model' }, ...fitted.slice(0, -1)],
      axes,
      'The steps of the bridge through time',
    ),
  ];
}
