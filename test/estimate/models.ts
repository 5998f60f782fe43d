import { range } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallModel, smallPool } from '../models.js';

export const logR0 = 'recruitment.snapper.logR0';
export const free = (value: number, settings = {}) => ({ value, estimate: true, ...settings });

/** Ten counts of an unfished stock, each with a log sd of 0.2. */
export const counts = [3100, 4200, 3650, 5000, 4100, 3300, 4700, 3900, 4400, 3600];

/** Fish for each recruit of `smallModel`, at the start of a year: ages 1 to 6 with a plus group, and M of 0.2. */
export const fishPerRecruit = 1 / (1 - Math.exp(-0.2));

/** The closed form of ln R0 when the counts are of all fish: a mean of logs, whose standard error is 0.2/√10. */
export const bestLogR0 = counts.reduce((sum, count) => sum + Math.log(count / fishPerRecruit), 0) / counts.length;
export const errorOfLogR0 = 0.2 / Math.sqrt(10);

/** An unfished stock and one survey. */
export function countedStock({ pool = {}, index = {}, survey = {}, values = counts, ...changes } = {}) {
  return parseSpec(
    smallModel({
      recruitment: { snapper: smallPool({ logR0: free(5), ...pool }) },
      fleets: {
        count: {
          type: 'survey',
          observations: { index: { measure: 'numbers', catchability: 1, ...index } },
          ...survey,
        },
      },
      data: {
        indices: range(2001, 2010).map((year, place) => ({
          fleet: 'count',
          year,
          month: 1,
          value: values[place],
          sd: 0.2,
        })),
      },
      ...changes,
    }),
  );
}

export const parameterOf = (fit, name: string) => fit.parameters.find((parameter) => parameter.name === name);
