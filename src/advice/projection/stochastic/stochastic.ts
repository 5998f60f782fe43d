/** Projections over draws of the parameters and of recruitment. All scenarios of a run meet the same draws. */
import { quantileSorted } from 'simple-statistics';
import { range, total } from '../../../numerics/lists.js';
import type { Interval, ReplicateStatus, StochasticYear } from '../../results.js';
import { decidingLevels, standingsOf } from '../../reference-points/status.js';
import type { ScenarioPlan } from '../plan.js';
import type { Harvest } from '../harvest/harvest.js';
import { isRebuilt } from '../rebuilding.js';
import type { StochasticRuns } from './runs.js';
import { ScenarioPath, type RebuildingValues } from '../path.js';
import { projectYears } from '../harvest/spawn-floor.js';

/** A plan, with the values that rebuild at the estimates. A run keeps those, and has its own reference points. */
export interface Planned {
  plan: ScenarioPlan;
  rebuilding?: RebuildingValues;
}

const quantities = ['spawningOutput', 'recruits', 'landings', 'fishingMortality', 'overfishingLimit'] as const;
const events = ['overfishing', 'overfished', 'rebuilt'] as const;
const columns = [...quantities, ...events];

/** One run of one scenario, [year, column]. */
function outcomesOf(run: ScenarioPath, last: number): number[] {
  const { assessment } = run;
  const standings = standingsOf(assessment);
  const levels = decidingLevels(assessment);
  const outcomes: number[] = [];
  for (const year of projectYears(run, last)) {
    const { reading } = year;
    const spawn = reading.all('spawn');
    const { overfishingLimit, overfishing } = run.judge(year, levels);
    outcomes.push(
      spawn[0],
      reading.sum('recruits'),
      reading.sum('landings'),
      reading.get('fishingMortality'),
      overfishingLimit,
      Number(overfishing),
      Number(levels.some((level) => spawn[level] < standings[level].minimumStockSize)),
      Number(isRebuilt(assessment, spawn, levels)),
    );
  }
  return outcomes;
}

function intervalOf(sorted: number[], share: number): Interval {
  const [lower, median, upper] = [-1, 0, 1].map((side) => quantileSorted(sorted, (1 + side * share) / 2));
  return { lower, median, upper, mean: total(sorted) / sorted.length };
}

const statusNumbers = [
  ...(['fishingMortality', 'threshold', 'fRatio', 'spawningOutput'] as const),
  ...(['target', 'minimumStockSize', 'targetRatio', 'minimumRatio'] as const),
];

export function replicateStatusOf(runs: StochasticRuns): ReplicateStatus | undefined {
  const standings = runs.replicateStandings();
  if (!standings) return undefined;
  const intervals = statusNumbers.flatMap((key) => {
    const values = standings.map((standing) => standing[key] ?? NaN).filter(Number.isFinite);
    return values.length > 0
      ? [
          [
            key,
            intervalOf(
              values.sort((one, other) => one - other),
              runs.interval,
            ),
          ],
        ]
      : [];
  });
  const [overfishing, overfished] = (['overfishing', 'overfished'] as const).map(
    (event) => standings.filter((standing) => standing[event]).length / standings.length,
  );
  return {
    replicates: standings.length,
    intervals: Object.fromEntries(intervals),
    probability: { overfishing, overfished },
  };
}

/** All runs of one scenario. */
export class Ensemble {
  constructor(readonly runs: number[][]) {}

  /** The values of a column in the year at a place, in rising order. */
  private sorted(column: (typeof columns)[number], year: number): number[] {
    const place = year * columns.length + columns.indexOf(column);
    return [...new Float64Array(this.runs.map((run) => run[place])).sort()];
  }

  /** A quantile of the OFL over its median, in the year at a place. */
  buffer(year: number, probability: number): number {
    const limits = this.sorted('overfishingLimit', year);
    const median = quantileSorted(limits, 0.5);
    return median > 0 ? quantileSorted(limits, probability) / median : 1;
  }

  summary(firstYear: number, interval: number): StochasticYear[] {
    return range(0, this.runs[0].length / columns.length - 1).map((year) => {
      const intervals = quantities.map((column) => [column, intervalOf(this.sorted(column, year), interval)]);
      const shares = events.map((event) => [event, total(this.sorted(event, year)) / this.runs.length]);
      return {
        year: firstYear + year,
        ...Object.fromEntries(intervals),
        probability: Object.fromEntries(shares),
      } as StochasticYear;
    });
  }
}

/** An ensemble for each scenario. A run in which any figure is not finite is left out of all. */
export function ensemblesOf(runs: StochasticRuns, scenarios: Planned[], last: number): Ensemble[] {
  const outcomes = runs
    .map(last, (assessment, run) =>
      scenarios.map(({ plan, rebuilding }) =>
        outcomesOf(new ScenarioPath(assessment, plan, { ...run, rebuilding }), last),
      ),
    )
    .filter((all) => all.every((run) => run.every(Number.isFinite)));
  runs.requireEnough(outcomes.length);
  return scenarios.map((_, place) => new Ensemble(outcomes.map((all) => all[place])));
}

/** For each scenario, the share of runs that are at their target in a year. */
export function rebuiltShares(runs: StochasticRuns, scenarios: Planned[], by: number): number[] {
  const outcomes = runs.map(by, (assessment, run) =>
    scenarios.map(({ plan, rebuilding }) => {
      const path = new ScenarioPath(assessment, plan, { ...run, rebuilding });
      return Number(isRebuilt(path.assessment, (projectYears(path, by).at(-1) as Harvest).reading.all('spawn')));
    }),
  );
  return scenarios.map((_, place) => total(outcomes.map((all) => all[place])) / outcomes.length);
}
