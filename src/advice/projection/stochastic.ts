/** Projections over draws of the parameters and of recruitment. All scenarios of a run meet the same draws. */
import { quantileSorted } from 'simple-statistics';
import { range, total } from '../../numerics/lists.js';
import { randomStream } from '../../numerics/random.js';
import type { Assessment } from '../advisor.js';
import type { Interval, StochasticYear } from '../results.js';
import { exceeds, standingsOf } from '../reference-points/status.js';
import type { ScenarioPlan } from './plan.js';
import { decidingLevels, isRebuilt } from './rebuilding.js';
import { drawDeviations } from './recruitment.js';
import { ScenarioPath, type RebuildingValues } from './path.js';
import { projectYears } from './spawn-floor.js';

export interface StochasticOptions {
  runs: number;
  seed: number;
  last: number;
  /** The assessment of each run. Without it every run has the estimates. */
  drawn?: (replicate: number) => Assessment;
  onProgress?(done: number, runs: number): void;
}

/** A plan, with the values that rebuild at the estimates. A run keeps those, and has its own reference points. */
export interface Planned {
  plan: ScenarioPlan;
  rebuilding?: RebuildingValues;
}

/** On a run's catches and shares: far under the error of any number of runs. */
const tolerance = 1e-5;

const quantities = ['spawningOutput', 'recruits', 'landings', 'fishingMortality', 'overfishingLimit'] as const;
const events = ['overfishing', 'overfished', 'rebuilt'] as const;
const columns = [...quantities, ...events];

/** One run of one scenario, [year, column]. */
function outcomesOf(run: ScenarioPath, last: number, standings: ReturnType<typeof standingsOf>): number[] {
  const { assessment } = run;
  const levels = decidingLevels(assessment);
  const outcomes: number[] = [];
  for (const year of projectYears(run, last)) {
    const { reading } = year;
    const spawn = reading.all('spawn');
    outcomes.push(
      spawn[0],
      reading.sum('recruits'),
      reading.sum('landings'),
      reading.get('fishingMortality'),
      run.overfishingLimit(year),
      Number(levels.some((level) => exceeds(reading.get('fishingMortality', level), standings[level].threshold))),
      Number(levels.some((level) => spawn[level] < standings[level].minimumStockSize)),
      Number(isRebuilt(assessment, spawn, levels)),
    );
  }
  return outcomes;
}

/** All runs of one scenario. */
export class Ensemble {
  readonly runs: number[][] = [];

  /** The values of a column in the year at a place, in rising order. */
  private sorted(column: (typeof columns)[number], year: number): number[] {
    const place = year * columns.length + columns.indexOf(column);
    return [...new Float64Array(this.runs.map((run) => run[place])).sort()];
  }

  quantile(column: (typeof quantities)[number], year: number, probability: number): number {
    return quantileSorted(this.sorted(column, year), probability);
  }

  summary(firstYear: number, interval: number): StochasticYear[] {
    return range(0, this.runs[0].length / columns.length - 1).map((year) => {
      const intervals = quantities.map((column): [string, Interval] => {
        const values = this.sorted(column, year);
        const [lower, median, upper] = [-1, 0, 1].map((side) => quantileSorted(values, (1 + side * interval) / 2));
        return [column, { lower, median, upper, mean: total(values) / values.length }];
      });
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
export function stochasticRuns(base: Assessment, scenarios: Planned[], options: StochasticOptions): Ensemble[] {
  const { advisor } = base;
  const { runs, seed, last, drawn } = options;
  const ensembles = scenarios.map(() => new Ensemble());
  for (let replicate = 0; replicate < runs; replicate++) {
    options.onProgress?.(replicate, runs);
    const assessment = drawn?.(replicate) ?? base;
    if (!assessment.isFinite()) continue;
    const deviations = drawDeviations(assessment, {
      random: randomStream(seed, replicate),
      years: last + 1 - advisor.model.spec.years.last,
      settings: advisor.projections.stochastic,
    });
    const standings = standingsOf(assessment);
    const outcomes = scenarios.map(({ plan, rebuilding }) =>
      outcomesOf(new ScenarioPath(assessment, plan, { rebuilding, deviations, tolerance }), last, standings),
    );
    if (outcomes.every((run) => run.every(Number.isFinite)))
      outcomes.forEach((run, place) => ensembles[place].runs.push(run));
  }
  return ensembles;
}
