import type { Place } from '../findings.js';
import { warnOfOtherYears } from '../parse/left-out.js';
import { SpecUnderWay } from './spec-under-way.js';

/**
 * Adds an environmental series to the spec and returns its name. Years without a value have 0. A row for the year -2
 * asks for the series to be centred, and one for -1 to be standardised too.
 */
export function environmentSeries(context: SpecUnderWay, series: number, askedAt: Place): string {
  const { data, forecast } = context.model;
  const rows = data.environment.filter((row) => row.series === series);
  const inModel = rows.filter(({ year }) => year >= data.firstYear - 1 && year <= forecast.lastYear);
  if (inModel.length === 0)
    context.findings.error(askedAt, `environmental series ${series + 1} has no values in the data file.`);
  const count = inModel.length;
  const mean = inModel.reduce((total, { value }) => total + value, 0) / count;
  // Not quite the sample variance, but it is SS3's.
  const variance = inModel.reduce((total, { value }) => total + value ** 2, 0) / (count - 1) - mean ** 2;
  const centre = rows.some(({ year }) => year < 0) ? mean : 0;
  const scale = rows.some(({ year }) => year === -1) ? Math.sqrt(variance) : 1;
  const byYear = new Map(inModel.map(({ year, value }) => [year, (value - centre) / scale]));
  const years = Array.from(
    { length: forecast.lastYear - data.firstYear + 2 },
    (_, index) => data.firstYear - 1 + index,
  );
  // A series that has every year is merely longer than the model.
  if (years.some((year) => year >= data.firstYear && !byYear.has(year)))
    warnOfOtherYears(context.findings, rows, {
      from: years[0],
      to: forecast.lastYear,
      of: 'the model and its forecast',
    });
  return context.addSeries(
    `environment${series + 1}`,
    years.map((year) => ({ year, value: byYear.get(year) ?? 0 })),
  );
}
