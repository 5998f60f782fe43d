/** Each pool's stock-recruit curve, and the deviations from it. */
import { dot } from '@observablehq/plot';
import { curvesOf } from '../../../model/equilibrium/unfished.js';
import {
  isFromR0,
  recruitmentDeviations,
  recruitmentProcess,
  walkingRecruits,
} from '../../../model/history/recruitment-deviations.js';
import { cohortYear, regimeMultipliers } from '../../../model/history/recruits.js';
import { longRunSd } from '../../../model/parameters/autoregression.js';
import { medianRecruits, relativeRecruits } from '../../../model/recruitment/stock-recruit.js';
import { range } from '../../../numerics/lists.js';
import { pick } from '../../../numerics/tensor-algebra.js';
import { constant, mul, stack } from '../../../tensor/index.js';
import { yearAxis } from '../../figure/axis.js';
import { figure, type Panel } from '../../figure/figure.js';
import { orderedKeys } from '../../figure/legend.js';
import { seriesPanel, type Series } from '../../figure/series.js';
import { blue, dashed, grey, ink, orderedColour } from '../../figure/theme.js';
import { normalInterval } from '../../intervals.js';
import { table, type Blocks, type Section } from '../../page/blocks.js';
import { numbersIn, type Subject } from '../subject.js';

const curveNames = {
  'beverton-holt': 'Beverton-Holt',
  ricker: 'Ricker',
  'ricker-power': 'Ricker power',
  'hockey-stick': 'Hockey stick',
  shepherd: 'Shepherd',
  survival: 'Survival',
  constant: 'Constant',
};
const curveSteps = 100;

interface SpawnerRecruitPair {
  /** Of spawning. */
  year: number;
  /** Each [pool]. */
  spawn: number[];
  recruits: number[];
}

/** The spawning output of each peak season with its own recruits, however much later they settle. */
function pairsOf({ scope, history }: Subject): SpawnerRecruitPair[] {
  const { cohorts, peak } = scope.layout;
  const [cohort] = cohorts.filter(({ spawning }) => spawning === peak);
  const wait = cohortYear(scope, cohort, cohort.yearsToRecruit);
  return history.yearClasses
    .filter((yearClass) => yearClass.cohort === cohort && yearClass.year - wait >= scope.spec.years.first)
    .map(({ year, spawn, recruits }) => ({
      year: year - wait,
      spawn: numbersIn(spawn),
      recruits: numbersIn(recruits),
    }));
}

function curveIn(
  { scope }: Subject,
  { pool, year, most }: { pool: number; year: number; most: number },
): Series['points'] {
  // The steps are finest near 0, where a steep curve bends.
  const spawn = range(0, curveSteps).map((step) => most * (step / curveSteps) ** 2);
  const median = medianRecruits(curvesOf(scope, year), constant(spawn, [spawn.length, 1]));
  const recruits = numbersIn(pick(mul(median, regimeMultipliers(scope, [year])), pool, 1));
  return spawn.map((x, place) => ({ x, y: recruits[place] }));
}

function curvePanel(subject: Subject, classes: SpawnerRecruitPair[], pool: number): Panel {
  const { spec, fit, axes, model } = subject;
  const name = model.layout.pools[pool];
  const points = classes.map(({ year, spawn, recruits }) => ({ year, spawn: spawn[pool], recruits: recruits[pool] }));
  const most = 1.05 * Math.max(fit.virgin[pool].spawningOutput.value, ...points.map(({ spawn }) => spawn));
  const [first, last] = [spec.years.first, spec.years.last].map((year) => curveIn(subject, { pool, year, most }));
  const changes = first.some(({ y }, place) => y !== last[place].y);
  const series: Series[] = [
    { label: changes ? `Curve in ${spec.years.last}` : 'Curve', colour: ink, points: last },
    ...(changes
      ? [{ label: `Curve in ${spec.years.first}`, colour: ink, dash: dashed, width: 1.2, points: first }]
      : []),
  ];
  const panel = seriesPanel({
    title: model.layout.pools.length > 1 ? name : undefined,
    note: curveNames[spec.recruitment[name].curve],
    x: axes.spawningOutput,
    y: axes.recruits,
    series,
    legend: changes ? series : [],
  });
  const fill = (_: unknown, place: number): string => orderedColour(place / (points.length - 1));
  return {
    ...panel,
    marks: [...panel.marks, dot(points, { x: 'spawn', y: 'recruits', r: 3.5, fill, stroke: '#fff', strokeWidth: 0.5 })],
    rows: [
      ...points.map(({ recruits, ...point }) => ({ series: 'Year class', ...point, value: recruits })),
      ...panel.rows,
    ],
  };
}

function deviationsPanel({ scope, model: { registry, layout }, fit }: Subject, pool: number): Panel {
  const points = registry.periods[pool].flatMap((period) => {
    const years = range(period.from, period.to);
    const offset = registry.holdings.get(period)?.offset;
    return numbersIn(recruitmentDeviations(scope, pool, years)).map((value, place) => ({
      x: years[place],
      y: value,
      ...normalInterval(value, offset === undefined ? undefined : fit.parameters[offset + place].standardError),
    }));
  });
  const origins = points.map(({ x }) =>
    isFromR0(scope, pool, x) || walkingRecruits(scope, pool) ? 'R0' : 'The curve',
  );
  const origin = new Set(origins).size > 1 ? 'R0 or the curve, by period' : origins[0];
  return seriesPanel({
    title: layout.pools.length > 1 ? layout.pools[pool] : undefined,
    x: yearAxis,
    y: { label: 'Deviation', unit: 'natural log', kind: 'range', inset: 6 },
    series: [{ label: 'Deviation', colour: blue, symbol: 'dot', radius: 3, points }],
    levels: [{ label: origin, colour: grey, value: 0 }],
  });
}

function curvesTable({ scope, spec, fit, axes }: Subject): Blocks {
  const steepness = numbersIn(relativeRecruits(curvesOf(scope), constant(scope.layout.pools.map(() => 0.2))));
  return table({
    title: 'Stock-recruit parameters',
    caption: 'Steepness is the share of unfished recruits at 20% of unfished spawning output.',
    rows: fit.virgin.map(({ pool, recruits, spawningOutput }, place) => {
      const { curve, deviations } = spec.recruitment[pool];
      return [
        ['Stock', pool],
        ['Curve', curveNames[curve]],
        ['Steepness', steepness[place]],
        [`Unfished recruits (${axes.recruits.unit})`, recruits.value],
        ['SE', recruits.standardError],
        [`${axes.spawningOutput.label}, unfished (${axes.spawningOutput.unit})`, spawningOutput.value],
        ['SE', spawningOutput.standardError],
        ['SD of the deviations', deviations && numbersIn(stack([longRunSd(recruitmentProcess(scope, deviations))]))[0]],
      ];
    }),
  });
}

export function recruitmentSection(subject: Subject): Section {
  const { pools, spawningSeasons } = subject.model.layout;
  const classes = pairsOf(subject);
  return {
    title: 'Stock and recruitment',
    blocks: [
      figure({
        title: 'The stock-recruit curve',
        caption: `Each dot is a year class against the spawning output that produced it, coloured by the year of spawning.${spawningSeasons.length > 1 ? ' Both are those of the peak spawning season.' : ''} The curve has no bias correction.`,
        height: 280,
        legend: orderedKeys(
          classes.map(({ year }) => String(year)),
          'dot',
        ),
        panels: pools.map((_, pool) => curvePanel(subject, classes, pool)),
      }),
      curvesTable(subject),
      figure({
        title: 'Recruitment deviations',
        caption: 'Bars, where there are any, are 95% intervals.',
        columns: 1,
        height: 190,
        panels: pools.map((_, pool) => deviationsPanel(subject, pool)),
      }),
    ],
  };
}
