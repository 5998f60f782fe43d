import type { ComponentValue, ProfilePoint, ProfileResult } from '../../diagnostics/results.js';
import { groupBy, total } from '../../numerics/lists.js';
import type { Axes } from '../axes.js';
import type { Axis } from '../figure/axis.js';
import { figure, type Panel } from '../figure/figure.js';
import { distinctSeries, seriesPanel, soleSeries, type Series } from '../figure/series.js';
import { dashed, distinctColours, dotted, grey, ink, muted, vermilion } from '../figure/theme.js';
import { kindLabel } from '../labels.js';
import type { Blocks } from '../page/blocks.js';
import { rounded } from '../page/words.js';

/** Half the 95th percentile of χ² with one degree of freedom. */
const criticalChange = 1.92;

/** A part that changes by less over the whole profile says nothing about the parameter. */
const leastChange = 0.05;

const changeAxis: Axis = { label: 'Change in objective', unit: 'log likelihood' };

/** Each part above its own lowest value. Those that change most each have a colour, and the rest are summed. */
function partsOf(points: ProfilePoint[], labelOf: (component: ComponentValue) => string | undefined): Series[] {
  const labels = [...groupBy(points[0].components, labelOf).keys()].filter((label) => label !== undefined);
  const changesOf = (chosen: string[]): Series['points'] => {
    const sums = points.map(({ components }) =>
      total(components.map((part) => (chosen.includes(labelOf(part) ?? '') ? part.value : 0))),
    );
    return points.map(({ value }, place) => ({ x: value, y: sums[place] - Math.min(...sums) }));
  };
  const reachOf = (label: string): number => Math.max(...changesOf([label]).map(({ y }) => y ?? 0));
  const ranked = labels.filter((label) => reachOf(label) > leastChange).sort((a, b) => reachOf(b) - reachOf(a));
  const rest = ranked.splice(distinctColours - 1);
  const series = distinctSeries(ranked, (label) => ({ label, width: 1.5, points: changesOf([label]) }));
  return rest.length === 0
    ? series
    : [...series, { label: rest.length > 1 ? 'All others' : rest[0], colour: grey, points: changesOf(rest) }];
}

function findingOf({
  estimate,
  estimated,
  interval: { lower, upper },
  standardError,
  curvatureError,
}: ProfileResult): string {
  const endOf = (end: number | undefined, side: string): string =>
    end === undefined ? `${side} the profile` : rounded(end, 4);
  const errors = standardError !== undefined && curvatureError !== undefined;
  return [
    `The base run ${estimated ? 'estimates' : 'fixes'} it at ${rounded(estimate, 4)}.`,
    `The 95% interval runs from ${endOf(lower, 'below')} to ${endOf(upper, 'above')}.`,
    errors
      ? `The standard error is ${rounded(standardError)} by the Hessian, and ${rounded(curvatureError)} by the profile's curvature.`
      : '',
  ].join(' ');
}

export function profileBlocks(profile: ProfileResult, axes: Axes): Blocks {
  const { parameter, estimate } = profile;
  const points = profile.points.toSorted((a, b) => a.value - b.value);
  if (points.length === 0) return [];
  const x: Axis = { label: parameter, kind: 'range', inset: 6 };
  const markers = [{ label: 'Base run', colour: muted, dash: dashed, value: estimate }];
  const levels = [{ label: `95% limit (${criticalChange})`, colour: muted, dash: dotted, value: criticalChange }];
  const changes = (own: ProfilePoint[]): Series['points'] => own.map(({ value, change }) => ({ x: value, y: change }));
  const failed: Series = {
    label: 'Not converged',
    colour: vermilion,
    symbol: 'ring',
    radius: 4,
    points: changes(points.filter(({ converged }) => !converged)),
  };
  const whole = [
    ...partsOf(points, ({ kind }) => kindLabel(kind)),
    { label: 'Total', colour: ink, width: 2.4, points: changes(points) },
  ];
  const byFleet = [...new Set(points[0].components.map(({ kind }) => kind))].map((kind): Panel | false => {
    const series = partsOf(points, (part) => (part.kind === kind ? part.name : undefined));
    return (
      series.length > 1 && seriesPanel({ title: kindLabel(kind), x, y: changeAxis, series, markers, legend: series })
    );
  });
  const spawn = soleSeries(points.map(({ value, finalSpawningOutput }) => ({ x: value, y: finalSpawningOutput })));
  return figure({
    title: `Profile of ${parameter}`,
    caption: `Each part is shown above its own lowest value. ${findingOf(profile)}`,
    legend: [...markers, ...levels, failed.points.length > 0 && failed],
    panels: [
      seriesPanel({
        title: 'By component',
        x,
        y: changeAxis,
        series: [...whole, failed],
        markers,
        levels,
        legend: whole,
      }),
      seriesPanel({
        title: `${axes.spawningOutput.label} in the last year`,
        x,
        y: axes.spawningOutput,
        series: spawn,
        markers,
      }),
      ...byFleet,
    ],
  });
}
