/** A search while it goes on. */
import type { Spec } from '../spec/spec.js';
import { axesOf, trendTitle } from './axes.js';
import { yearAxis } from './figure/axis.js';
import { figure, type Figure } from './figure/figure.js';
import { seriesPanel, soleSeries, type Series } from './figure/series.js';
import { blue, grey } from './figure/theme.js';

export interface SearchStep {
  iterations: number;
  objective: number;
}

/** `trajectories` are the spawning output of each year, at the starting values and now. */
export function searchFigure(
  spec: Spec,
  steps: SearchStep[],
  trajectories: Record<'start' | 'now', Float64Array>,
): Figure[] {
  const axes = axesOf(spec);
  const line = (label: string, colour: string, values: Float64Array): Series => ({
    label,
    colour,
    points: Array.from(values, (y, place) => ({ x: spec.years.first + place, y })),
  });
  const series = [line('At the starting values', grey, trajectories.start), line('Now', blue, trajectories.now)];
  const objectives = steps.map(({ objective }) => objective);
  // The first steps are often so high that they would flatten the rest, so they are left out.
  const highest = Math.max(...objectives.slice(objectives.length / 5));
  return figure({
    title: 'The search',
    caption: '',
    height: 320,
    panels: [
      seriesPanel({
        title: 'Objective',
        note: 'It rises where the search tries another route',
        x: { label: 'Iteration', kind: 'whole', inset: 5 },
        y: { label: 'Objective', kind: 'range', inset: 8 },
        series: soleSeries(
          steps.map(({ iterations, objective }) => ({
            x: iterations,
            y: objective <= highest ? objective : undefined,
          })),
        ).map((one) => ({
          ...one,
          endDot: true,
        })),
      }),
      seriesPanel({
        title: trendTitle('spawningOutput', axes),
        x: yearAxis,
        y: axes.spawningOutput,
        series,
        legend: series,
      }),
    ],
  });
}
