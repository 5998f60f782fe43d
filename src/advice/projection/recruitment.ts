/** The recruitment of projected years, as the compiled year takes it. */
import type { Model } from '../../model/model.js';
import { continued, type Autoregression } from '../../model/parameters/autoregression.js';
import { range, total } from '../../numerics/lists.js';
import type { Random } from '../../numerics/random.js';
import type { ProjectionSettings, Scenario } from '../../spec/advice.js';
import { isRecruitWalk } from '../../spec/states.js';
import type { Assessment } from '../advisor.js';
import { lastYears } from '../basis.js';
import type { FitDigest } from '../fit-digest.js';
import { recruitmentTerms } from './compiled-year.js';

/** The random deviations of one stochastic run, each [pool][year] from the first projected year. */
export interface DrawnDeviations {
  /** Logarithms. */
  series: number[][];
  /** Those of the long run, or for a random walk of the steps so far. */
  variances: number[][];
  /** The mean path of the logarithms. */
  expected: number[][];
}

const isRandomWalk = (correlation: number): boolean => Math.abs(correlation) >= 1;

/** A pool's process after the fitted years. The sd of a random walk is that of one step. */
function futureProcess(
  { record }: FitDigest,
  pool: number,
  settings: ProjectionSettings['stochastic'] = {},
): Autoregression<number> {
  const { recruitmentSd: sd = record.get('deviationSd', pool) } = settings;
  const { recruitmentCorrelation: correlation = record.get('correlation', pool) } = settings;
  return {
    correlation,
    firstSd: sd,
    innovationSd: isRandomWalk(correlation) ? sd : sd * Math.sqrt(1 - correlation ** 2),
  };
}

/** Each pool's deviations, which go on from the last fitted one. */
export function drawDeviations(
  { advisor, digest }: Assessment,
  { random, years, settings }: { random: Random; years: number; settings: ProjectionSettings['stochastic'] },
): DrawnDeviations {
  const processes = advisor.model.layout.pools.map((_, pool) => futureProcess(digest, pool, settings));
  // Year by year, so that a longer projection starts with the same draws.
  const draws = range(1, years).map(() => processes.map(() => random.normal()));
  return {
    series: processes.map((process, pool) =>
      continued(
        process,
        digest.record.get('lastDeviation', pool),
        draws.map((draw) => draw[pool]),
      ),
    ),
    expected: processes.map(({ correlation }, pool) =>
      draws.map((_, year) => digest.record.get('lastDeviation', pool) * correlation ** (year + 1)),
    ),
    variances: processes.map(({ correlation, firstSd }) =>
      draws.map((_, year) => firstSd ** 2 * (isRandomWalk(correlation) ? year + 1 : 1)),
    ),
  };
}

type Terms = Record<(typeof recruitmentTerms)[number], number>;
type Rule = Required<Pick<NonNullable<Scenario['recruitment']>, 'years' | 'multiplier'>> & {
  from: 'curve' | 'mean' | 'unfished' | 'prehistoric';
};

/** Where a pool's recruits of a year come from. Unless the settings say, the model's own rule goes on. */
function ruleOf(model: Model, settings: Scenario['recruitment'] = {}, at: { pool: number; year: number }): Rule {
  const { from, years = lastYears(model, 10), multiplier = 1 } = settings;
  if (from) return { from, years, multiplier };
  const { recent, prehistoric } = model.spec.recruitment[model.layout.pools[at.pool]];
  if (recent && at.year >= recent.from) {
    const { meanOf, multiplier: own = 1 } = recent;
    return { from: meanOf ? 'mean' : 'unfished', years: meanOf ?? years, multiplier: multiplier * own };
  }
  return { from: prehistoric && at.year <= prehistoric.until ? 'prehistoric' : 'curve', years, multiplier };
}

/** The recruitment input of each year. */
export function recruitmentOf(
  { advisor: { model }, digest }: Assessment,
  settings: Scenario['recruitment'] = {},
  drawn?: DrawnDeviations,
): (year: number) => number[] {
  const { spec, layout, registry } = model;
  const { record } = digest;
  const { first, last } = spec.years;
  const { pools, spawningSeasons, cohorts } = layout;
  const yearClass = (year: number, source: number): number =>
    record.get('yearClasses', (year - first) * spawningSeasons.length * pools.length + source);
  const departures = record.all('departures');
  const fittedDeviation = (year: number, pool: number): number => departures[(year - first) * pools.length + pool] ?? 1;

  function levelOf({ from, years }: Rule, source: number): number {
    if (from === 'curve' || from === 'unfished') return 0;
    if (from === 'prehistoric') return record.get('prehistoricRecruits', source);
    return total(range(years.from, years.to).map((year) => yearClass(year, source))) / (years.to - years.from + 1);
  }

  function futureDeviation(year: number, pool: number, { from }: Rule): number {
    const ahead = year - last - 1;
    const own = spec.recruitment[pools[pool]];
    const isWalk = isRecruitWalk(spec, own);
    if (drawn) {
      const isMean = from === 'mean' || (own.deviations?.biasCorrection ?? 'none') !== 'none';
      // A level that the scenario gives takes the place of the one that the walk has reached.
      const reached = isWalk && from !== 'curve' ? drawn.expected[pool][ahead] : 0;
      return Math.exp(drawn.series[pool][ahead] - reached - (isMean ? drawn.variances[pool][ahead] / 2 : 0));
    }
    if (settings.deviations === false) return 1;
    const { persist = from === 'curve' && (isWalk || own.deviations?.integrated) } = settings;
    if (!persist || registry.periods[pool].some(({ to }) => to > last)) return fittedDeviation(year, pool);
    const noDraws = Array<number>(ahead + 1).fill(0);
    return Math.exp(continued(futureProcess(digest, pool), record.get('lastDeviation', pool), noDraws)[ahead]);
  }

  function termsOf(year: number, spawning: number, pool: number): Terms {
    const source = spawning * pools.length + pool;
    if (year <= last) {
      const deviation = fittedDeviation(year, pool);
      if (year < first)
        return { deviation, multiplier: deviation, onCurve: 1, level: 0, atUnfished: 0, crowdedBySpawn: 1 };
      // A year class of the fitted years that has yet to settle keeps the size that the fit gave it.
      const crowdedBySpawn = Number(ruleOf(model, {}, { pool, year }).from === 'curve');
      return { deviation, multiplier: 1, onCurve: 0, level: yearClass(year, source), atUnfished: 0, crowdedBySpawn };
    }
    const rule = ruleOf(model, settings, { pool, year });
    const [deviation, onCurve] = [futureDeviation(year, pool, rule), Number(rule.from === 'curve')];
    const [level, atUnfished] = [levelOf(rule, source), Number(rule.from === 'unfished')];
    return { deviation, multiplier: deviation * rule.multiplier, onCurve, level, atUnfished, crowdedBySpawn: onCurve };
  }

  return (year) => {
    const input = Array<number>(cohorts.length * recruitmentTerms.length * pools.length);
    cohorts.forEach(({ spawning, yearsToRecruit }, cohort) => {
      const classYear = spec.spawning.cohortYear === 'spawning' ? year - yearsToRecruit : year;
      for (let pool = 0; pool < pools.length; pool++) {
        const terms = termsOf(classYear, spawning, pool);
        recruitmentTerms.forEach((name, term) => {
          input[(cohort * recruitmentTerms.length + term) * pools.length + pool] = terms[name];
        });
      }
    });
    return input;
  };
}
