/** Growth, weight, natural mortality and spawn at age, in the last year. */
import { lengthAtAge } from '../../../model/biology/growth/lengths.js';
import { naturalMortalityAtAge } from '../../../model/biology/natural-mortality.js';
import type { When } from '../../../model/schedules/at-age.js';
import { eggsAtAge } from '../../../model/biology/spawning.js';
import { weightAtAge } from '../../../model/biology/weight.js';
import type { Stock } from '../../../spec/stock.js';
import { broadcastTo, type Tensor } from '../../../tensor/index.js';
import { ageAxis, type Axis } from '../../figure/axis.js';
import { figure, type Panel } from '../../figure/figure.js';
import { distinctSeries, seriesPanel, type Point } from '../../figure/series.js';
import { lognormalInterval, normalInterval } from '../../intervals.js';
import type { Section } from '../../page/blocks.js';
import { byWholeAge, mergeAlike, seasonsFromSpawning, shapeOf } from './schedules.js';
import { numbersIn, type Subject } from '../subject.js';

function curveOf({ model: { layout }, spec }: Subject, seasons: number[], schedule: (when: When) => Tensor): Point[] {
  const shape = [layout.shape[1], layout.shape[3]];
  return byWholeAge(layout, seasons, (season) =>
    numbersIn(broadcastTo(schedule({ year: spec.years.last, season }), shape)),
  );
}

function lengthsOf(subject: Subject, seasons: number[], stock: Stock): Point[] {
  if (!stock.growth) return [];
  const lengths = (when: When): ReturnType<typeof lengthAtAge> =>
    lengthAtAge(subject.scope, stock, { ...when, timing: 0 });
  const interval = lengths({ year: subject.spec.years.last, season: seasons[0] }).lognormal
    ? lognormalInterval
    : normalInterval;
  const sds = curveOf(subject, seasons, (when) => lengths(when).sd);
  return curveOf(subject, seasons, (when) => lengths(when).mean).map((point, place) => ({
    ...point,
    ...interval(point.y ?? NaN, sds[place].y ?? undefined),
  }));
}

export function biologySection(subject: Subject): Section {
  const { scope, spec, axes } = subject;
  const seasons = seasonsFromSpawning(scope.layout);
  const panel = (title: string, y: Axis, pointsOf: (stock: Stock) => Point[]): Panel => {
    const curves = mergeAlike(
      Object.entries(spec.stocks).map(([name, stock]) => [name, pointsOf(stock)]),
      shapeOf,
    );
    const series = distinctSeries(curves, ([label = 'All', points]) => ({
      label,
      points: curves.length > 2 ? points.map(({ x, y }) => ({ x, y })) : points,
    }));
    return seriesPanel({ title, x: ageAxis, y, series, legend: series.length > 1 ? series : [] });
  };
  const of =
    (process: typeof weightAtAge, when = seasons) =>
    (stock: Stock): Point[] =>
      curveOf(subject, when, (moment) => process(scope, stock, moment));
  const spawnUnit = spec.units.spawn === undefined ? spec.units.weight : 'units of fecundity';
  return {
    title: 'Biology',
    blocks: figure({
      title: `Life history in ${spec.years.last}`,
      caption: `At the start of the ${seasons.length > 1 ? 'peak spawning season' : 'year'}.  Any band holds 95% of the lengths at each age. Spawning output is maturity times fecundity.`,
      panels: [
        panel('Growth', axes.length, (stock) => lengthsOf(subject, seasons, stock)),
        panel('Weight', { label: 'Mean weight', unit: spec.units.weight }, of(weightAtAge)),
        panel('Natural mortality', { label: 'M', unit: 'per year' }, of(naturalMortalityAtAge)),
        panel('Spawning output', { label: 'Output per fish', unit: spawnUnit }, of(eggsAtAge, seasons.slice(0, 1))),
      ],
    }),
  };
}
