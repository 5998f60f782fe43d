/** The recruitment of projected years, as the compiled year takes it. */
import { range, total } from '../../numerics/lists.js';
import type { Random } from '../../numerics/random.js';
import type { ProjectionSettings, Scenario } from '../../spec/advice.js';
import type { Assessment } from '../advisor.js';
import { lastYears } from '../basis.js';
import { recruitmentTerms } from './compiled-year.js';

/** The random deviations of one stochastic run. */
export interface DrawnDeviations {
  /** Log deviations, [pool][year], from the first projected year. */
  series: number[][];
  /** [pool] */
  variances: number[];
}

/** Each pool's deviations as a first-order autoregression, which goes on from the last fitted one (Porch, eq. 8). */
export function drawDeviations(
  { advisor, digest }: Assessment,
  { random, years, settings }: { random: Random; years: number; settings: ProjectionSettings['stochastic'] },
): DrawnDeviations {
  const { pools } = advisor.model.layout;
  const sds = pools.map((_, pool) => settings?.recruitmentSd ?? digest.record.get('deviationSd', pool));
  // Year by year, so that a longer projection starts with the same draws.
  const draws = range(1, years).map(() => pools.map(() => random.normal()));
  const series = sds.map((sd, pool) => {
    const correlation = settings?.recruitmentCorrelation ?? digest.record.get('correlation', pool);
    let deviation = digest.record.get('lastDeviation', pool);
    return draws.map(
      (draw) => (deviation = correlation * deviation + sd * Math.sqrt(1 - correlation ** 2) * draw[pool]),
    );
  });
  return { series, variances: sds.map((sd) => sd ** 2) };
}

type Terms = Record<(typeof recruitmentTerms)[number], number>;

/** The recruitment input of each year. */
export function recruitmentOf(
  { advisor, digest: { record } }: Assessment,
  settings: Scenario['recruitment'] = {},
  drawn?: DrawnDeviations,
): (year: number) => number[] {
  const { spec, layout } = advisor.model;
  const { first, last } = spec.years;
  const { pools, spawningSeasons, cohorts } = layout;
  const { from = 'curve', years = lastYears(advisor.model, 10), multiplier = 1, persist } = settings;
  const yearClass = (year: number, source: number): number =>
    record.get('yearClasses', (year - first) * spawningSeasons.length * pools.length + source);
  const levels = range(0, spawningSeasons.length * pools.length - 1).map((source) => {
    if (from !== 'mean') return from === 'unfished' ? record.get('unfishedRecruits', source) : 0;
    return total(range(years.from, years.to).map((year) => yearClass(year, source))) / (years.to - years.from + 1);
  });
  const isMean = pools.map(
    (pool) => from === 'mean' || (spec.recruitment[pool].deviations?.biasCorrection ?? 'none') !== 'none',
  );
  const departures = record.all('departures');
  const hasLaterDeviations = advisor.model.registry.periods.map((periods) => periods.some(({ to }) => to > last));

  function deviationOf(year: number, pool: number): number {
    if (drawn && year > last) {
      return Math.exp(drawn.series[pool][year - last - 1] - (isMean[pool] ? drawn.variances[pool] / 2 : 0));
    }
    if (!persist || year <= last || hasLaterDeviations[pool])
      return departures[(year - first) * pools.length + pool] ?? 1;
    return Math.exp(record.get('lastDeviation', pool) * record.get('correlation', pool) ** (year - last));
  }

  /** A year class of the fitted years that has yet to settle keeps the size that the fit gave it. */
  function termsOf(year: number, spawning: number, pool: number): Terms {
    const source = spawning * pools.length + pool;
    const deviation = deviationOf(year, pool);
    if (year < first) return { deviation, onCurve: 1, level: 0, crowding: 1 };
    if (year <= last) return { deviation, onCurve: 0, level: yearClass(year, source) / deviation, crowding: 1 };
    const onCurve = Number(from === 'curve');
    return { deviation, onCurve: multiplier * onCurve, level: multiplier * levels[source], crowding: onCurve };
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
