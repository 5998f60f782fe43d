/** A composition as bars, with its prediction as a line. */
import { areaY, line, text, type Markish } from '@observablehq/plot';
import { range } from '../../../numerics/lists.js';
import { covering, type Axis } from '../../figure/axis.js';
import type { Panel } from '../../figure/figure.js';
import type { Key } from '../../figure/legend.js';
import { blue, muted } from '../../figure/theme.js';
import { rounded, yearSpan } from '../../page/words.js';
import { predictedKey } from './observed.js';
import type { Sample, SampleSeries } from './samples.js';

/** One group of a series: the counts from `offset` on. */
export interface GroupView {
  series: SampleSeries;
  title: string;
  note: string;
  offset: number;
}

interface Bar {
  bin: number;
  observed: number;
  predicted: number;
  /** Its facet, among several samples. */
  column?: number;
  line?: number;
}

const barColour = '#c3c9cf';
export const histogramKeys: Key[] = [{ label: 'Observed', colour: barColour, symbol: 'block' }, predictedKey];
export const shareAxis: Axis = { label: 'Proportion' };

/** A bar of age is centred on its age, and one of size runs from its lower edge. */
function edgesOf({ bins, axis }: SampleSeries): number[] {
  const last = bins.length - 1;
  return [...bins, 2 * bins[last] - bins[last - 1]].map((edge) => edge - (axis.kind === 'whole' ? 0.5 : 0));
}

export function binsAxis(series: SampleSeries): Axis {
  return covering(series.axis, edgesOf(series));
}

export function histogramMarks(bars: Bar[], series: SampleSeries): Markish[] {
  const { bins } = series;
  const edges = edgesOf(series);
  const across = ({ bin }: Bar, part: number): number => {
    const place = bins.indexOf(bin);
    return edges[place] + part * (edges[place + 1] - edges[place]);
  };
  const facets = bars[0].column === undefined ? {} : { fx: 'column', fy: 'line' };
  const steps = bars.flatMap((bar) =>
    (bar.bin === bins.at(-1) ? [0, 1] : [0]).map((part) => ({ ...bar, x: across(bar, part) })),
  );
  return [
    areaY(steps, { ...facets, x: 'x', y1: 0, y2: 'observed', curve: 'step-after', fill: barColour }),
    line(bars, { ...facets, x: (bar) => across(bar, 0.5), y: 'predicted', stroke: blue, strokeWidth: 1.5 }),
  ];
}

const facetColumns = 7;
const facetHeight = 74;
const mostFacets = 11 * facetColumns;

function sampleLabel({ row: { year, season, span }, time, size }: Sample): string {
  return `${year}${time === year || season === undefined ? '' : ` s${season}`}${span === undefined ? '' : '…'}, n = ${rounded(size, 2)}`;
}

function samplesPanel({ series, title, note, offset }: GroupView, samples: Sample[]): Panel {
  const facetOf = (place: number): Pick<Bar, 'column' | 'line'> => ({
    column: place % facetColumns,
    line: Math.floor(place / facetColumns),
  });
  const barsOf = ({ observed, predicted }: Sample): Bar[] =>
    series.bins.map((bin, place) => ({
      bin,
      observed: observed[offset + place],
      predicted: predicted[offset + place],
    }));
  const bars = samples.flatMap((sample, place) => barsOf(sample).map((bar) => ({ ...bar, ...facetOf(place) })));
  const labels = samples.map((sample, place) => ({ label: sampleLabel(sample), ...facetOf(place) }));
  const tallest = bars.reduce((most, bar) => Math.max(most, bar.observed, bar.predicted), 0);
  const unlabelled = { axis: null, padding: 0.07, paddingOuter: 0 };
  return {
    title,
    note: [note, yearSpan({ from: samples[0].row.year, to: samples[samples.length - 1].row.year })]
      .filter(Boolean)
      .join(', '),
    x: { ...binsAxis(series), inset: 3 },
    y: { label: 'Proportion', kind: 'range', domain: [0, 1.25 * tallest || 1] },
    height: facetHeight * Math.ceil(samples.length / facetColumns),
    facets: { fx: { ...unlabelled, domain: range(0, facetColumns - 1) }, fy: { ...unlabelled, padding: 0.2 } },
    marks: [
      ...histogramMarks(bars, series),
      text(labels, {
        fx: 'column',
        fy: 'line',
        text: 'label',
        frameAnchor: 'top-right',
        dx: -3,
        dy: 3,
        fontSize: 10,
        fill: muted,
      }),
    ],
    rows: samples.flatMap((sample) => barsOf(sample).map((bar) => ({ year: sample.time, ...bar }))),
  };
}

/** A facet for each sample, in as many panels as it takes pages. */
export function samplesPanels(view: GroupView): Panel[] {
  const { samples } = view.series;
  return range(0, Math.ceil(samples.length / mostFacets) - 1).map((page) =>
    samplesPanel(view, samples.slice(page * mostFacets, (page + 1) * mostFacets)),
  );
}
