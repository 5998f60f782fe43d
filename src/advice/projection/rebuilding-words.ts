import type { Rebuilding } from '../results.js';

/** The longest times that the guidelines allow, as a sentence. */
export function longestTimesInWords({ longestTimes, from }: Rebuilding): string[] {
  if (!longestTimes) return [];
  const time = (years?: number): string =>
    years === undefined ? 'never' : `${Number(years.toFixed(1))} years (${from + Math.floor(years)})`;
  const { tenYears, shortestPlusGeneration, atThreeQuartersOfMfmt, twiceShortest } = longestTimes;
  const rules = tenYears
    ? `${time(tenYears)}, as it can rebuild in ten or fewer`
    : `one of: the shortest time and a generation, ${time(shortestPlusGeneration)}; the time at 75% of the MFMT, ${time(atThreeQuartersOfMfmt)}; twice the shortest time, ${time(twiceShortest)}`;
  return [
    `For a plan that starts in ${from}, the longest time that the National Standard 1 guidelines allow is ${rules}.`,
  ];
}
