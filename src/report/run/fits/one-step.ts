/** One-step-ahead residuals: their spread, their quantiles, and their pattern over years and bins. */
import { line } from '@observablehq/plot';
import { oneStepResiduals } from '../../../diagnostics/one-step/one-step.js';
import type { OneStepPoint, OneStepResult, OneStepSeries } from '../../../diagnostics/one-step/results.js';
import { normalQuantile } from '../../../numerics/distributions.js';
import { groupBy, total } from '../../../numerics/lists.js';
import { ageAxis, type Axis } from '../../figure/axis.js';
import { bubbleKeys, bubblePanel, largestBubble } from '../../figure/bubbles.js';
import { figure, type Panel } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { blue, grey } from '../../figure/theme.js';
import { kindLabel } from '../../labels.js';
import { subsection, table, type Blocks, type Section } from '../../page/blocks.js';
import { decimals, joined } from '../../page/words.js';
import type { Subject } from '../subject.js';
import { sampledPart, timeOf } from './observed.js';
import { residualPanel } from './residuals.js';
import { binAxis } from './samples.js';

const methods: Record<OneStepResult['method'], string> = {
  exact: '',
  laplace: ' The random effects are integrated out for each observation, by the Laplace approximation.',
  filter: ' The random effects are integrated out by a filter, in which the model is linear about their estimates.',
};

/** Within the middle of a Q-Q plot, a point this near the last would hide behind it. */
const leastSpacing = 0.04;

const noteOf = ({ method, quantity, conditional }: OneStepSeries): string =>
  joined(method, sampledPart(quantity), conditional && 'at length');

function quantilePanel(series: OneStepSeries): Panel {
  const sorted = series.points.map(({ residual }) => residual).sort((one, other) => one - other);
  const points: { x: number; y: number }[] = [];
  sorted.forEach((y, rank) => {
    const x = normalQuantile((rank + 0.5) / sorted.length);
    const last = points.at(-1);
    if (!last || Math.max(x - last.x, y - last.y) > leastSpacing) points.push({ x, y });
  });
  const diagonal = [points[0].x, -points[0].x].map((x) => [x, x]);
  const reach = 1.05 * Math.max(2.5, -sorted[0], sorted[sorted.length - 1], -points[0].x);
  return seriesPanel({
    title: series.fleet,
    note: joined(noteOf(series), series.sdnr && `SDNR ${series.sdnr.value.toFixed(2)}`),
    x: { label: 'Normal quantile', kind: 'range', inset: 6 },
    y: { label: 'Residual', unit: 'SDs', kind: 'range', domain: [-reach, reach] },
    backdrop: [line(diagonal, { stroke: grey })],
    series: [{ label: 'Residual', colour: blue, symbol: 'dot', radius: 1.6, points }],
  });
}

/** Residuals that share a cell are summed over the root of their count, which is standard normal too. */
function bubblePanels(subject: Subject, series: OneStepSeries, y: Axis): Panel[] {
  const cellOf = (point: OneStepPoint): string => `${timeOf(subject, point)} ${point.bin}`;
  return [...groupBy(series.points, ({ group }) => group)].map(([group, points]) => {
    const cells = [...groupBy(points, cellOf).values()].map((own) => ({
      x: timeOf(subject, own[0]),
      y: own[0].bin!,
      residual: total(own.map(({ residual }) => residual)) / Math.sqrt(own.length),
    }));
    const height = Math.min(360, Math.max(150, 9 * new Set(cells.map((cell) => cell.y)).size));
    return { ...bubblePanel({ title: series.fleet, note: joined(group, noteOf(series)), y, cells }), height };
  });
}

function kindBlocks(subject: Subject, kind: string, all: OneStepSeries[]): Blocks {
  const name = kindLabel(kind).toLowerCase();
  const hasBins = all[0].points[0].bin !== undefined && kind !== 'stockCompositions';
  const axisOf = ({ fleet, method }: OneStepSeries): Axis => {
    const dataset = subject.model.datasets.find(
      (one) => one.kind === kind && one.fleet === fleet && one.method === method,
    );
    return dataset?.samples ? binAxis(subject, dataset) : ageAxis;
  };
  const inTime = ({ fleet, quantity, points }: OneStepSeries): Panel =>
    residualPanel(subject, {
      fleet,
      quantity,
      points: points.map((point) => ({ ...point, standardised: point.residual })),
    });
  const title = `One-step-ahead residuals of ${name}`;
  return subsection(`${kindLabel(kind)}, one step ahead`, [
    hasBins
      ? figure({
          title,
          caption: `A filled circle is more than was predicted. Area grows with the residual, up to ${largestBubble}. Those that share a place, such as one age at several lengths, are summed over the root of their count. Look for runs along a year, a bin or a cohort.`,
          legend: bubbleKeys,
          panels: all.flatMap((series) => bubblePanels(subject, series, axisOf(series))),
        })
      : figure({
          title,
          caption: 'About 95% should lie between the dotted lines.',
          columns: 3,
          height: 90,
          panels: all.map(inTime),
        }),
    figure({
      title: `Quantiles of the one-step-ahead residuals of ${name}`,
      caption: 'They follow the line if the model is right. A steeper run means that the data have too much weight.',
      columns: 3,
      panels: all.map(quantilePanel),
    }),
  ]);
}

export function oneStepSection(subject: Subject): Section {
  const { method, seed, note, series } =
    subject.diagnostics.residuals?.oneStep ?? oneStepResiduals(subject, { model: subject.model });
  const kinds = groupBy(series, ({ kind }) => kind);
  const summary = table({
    title: 'Spread of the one-step-ahead residuals',
    caption: `Each observation is compared with what the model expects from those before it. If the model is right, the residuals are independent and standard normal, and their SD, the SDNR, is within the interval 95% of the time.${methods[method]} Counts take random draws, from seed ${seed}.`,
    rows: [...kinds.values()].flat().map((each) => ({
      Data: kindLabel(each.kind),
      Fleet: joined(each.fleet, noteOf(each)),
      Values: each.points.length,
      Mean: decimals(each.mean),
      SDNR: decimals(each.sdnr?.value),
      Interval: each.sdnr ? `${each.sdnr.lower.toFixed(2)} to ${each.sdnr.upper.toFixed(2)}` : '–',
      Result: !each.sdnr ? '–' : each.sdnr.passed ? 'within' : each.sdnr.value > 1 ? 'above' : 'below',
    })),
  });
  return {
    title: 'One-step-ahead residuals',
    blocks: [note, summary, [...kinds].map(([kind, own]) => kindBlocks(subject, kind, own))],
  };
}
