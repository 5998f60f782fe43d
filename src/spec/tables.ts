import { z } from 'zod';
import { name, nonNegative, positive, season, section, year } from './fields.js';
import { quantity } from './observation.js';

const month = z.number().min(1).lt(13).describe('An instant, in place of a season: 7 is 1 July, 7.5 is mid-July.');

export const moment = {
  year,
  season: season.optional().describe('Default: the whole year.'),
  month: month.optional(),
};

const everyObservation = {
  fleet: name,
  ...moment,
  span: name.optional().describe('An entry under `spans`: the row is compared with a mean over those times.'),
  weight: nonNegative.optional().describe('Multiplies its part of the objective. With 0 it is only predicted.'),
};

const measured = {
  value: z.number(),
  sd: positive.optional().describe('Of the logarithm, when the distribution is lognormal.'),
  cv: positive.optional().describe('In place of `sd`.'),
};

const sampled = {
  ...everyObservation,
  quantity: quantity.default('catch'),
};

const composition = {
  ...sampled,
  sampleSize: positive,
  fishSampled: positive.optional().describe('Where `sampleSize` is not the number of fish. Only an ensemble uses it.'),
  groups: z.array(name).min(1).optional().describe('The stocks, sexes or groups that are told apart. Default: none.'),
  bins: z.array(z.number()).min(1).describe('Lower edges, rising.'),
  counts: z.array(nonNegative).describe('For each group in turn, a count or proportion in each bin.'),
};

const ageing = { ageingError: name.optional().describe('An entry under `ageingErrors`. Default: none.') };
const sizeMeasure = z.enum(['length', 'weight']);

const atAge = {
  ...sampled,
  ...ageing,
  group: name.optional().describe('A stock, sex or group. Default: all.'),
  age: z.int().min(0),
  plusGroup: z.boolean().optional().describe('Whether it holds all older fish too. In a file, write the age as `8+`.'),
  ...measured,
  value: nonNegative.describe('A 0 counts as missing.'),
};

/** The row of each table. A composition is one row here, however many lines it takes in its file. */
export const rows = {
  catches: section({
    ...everyObservation,
    quantity: quantity.default('landings'),
    unit: z
      .enum(['numbers', 'weight', 'fraction-of-numbers', 'fraction-of-weight'])
      .describe('Fractions are of the catch.'),
    ...measured,
    value: nonNegative,
  }).describe('A row for the year before the first is the catch of the initial equilibrium.'),
  effort: section({ ...everyObservation, ...measured }),
  indices: section({ ...everyObservation, ...measured }),
  catchesAtAge: section(atAge).describe("The catch of one age, in the model's unit of numbers."),
  indicesAtAge: section(atAge).describe('An index of the numbers of one age.'),
  ageCompositions: section({
    ...composition,
    ...ageing,
    lengthFrom: z.number().optional().describe('Only fish in length bins that start at or above this.'),
    lengthTo: z.number().optional().describe('Only fish in length bins that start below this.'),
  }),
  lengthCompositions: section(composition),
  sizeCompositions: section({ ...composition, method: name }),
  meanSizes: section({ ...sampled, measure: sizeMeasure, ...measured }),
  sizesAtAge: section({
    ...sampled,
    ...ageing,
    group: name.optional(),
    age: z.number().describe('The lower edge of its age bin.'),
    measure: sizeMeasure,
    value: positive,
    sampleSize: positive,
  }),
  stockCompositions: section({
    ...composition,
    groups: z.array(name).min(2).describe('The stocks, sexes or groups that are told apart.'),
    bins: z.array(z.number()).length(1).default([0]).describe('Leave it out: one bin holds all ages.'),
  }).describe('A sample by stock of origin.'),
  tagReleases: section({
    name,
    year,
    season: season.optional().describe('The fish are released at its start. Needed if there are several.'),
    habitat: name.optional().describe('Default: all, as the fish are spread.'),
    group: name.optional().describe('The stock, sex or group that was tagged. Default: all, as they mix there.'),
    age: z.int().min(0),
    value: positive.describe('The number of fish, each counted as one whatever the units of the model.'),
    weight: everyObservation.weight,
  }),
  tagRecaptures: section({
    release: name,
    fleet: name,
    year,
    season: season.optional().describe('Needed if there are several.'),
    value: nonNegative.describe('The number of tags. A time without a row had none.'),
  }),
  series: section({ name, year, season: season.optional(), value: z.number() }).describe(
    'Inputs by year: effort, size limits, covariates, starting values.',
  ),
  valuesAtAge: section({
    name,
    year: year.optional().describe('The values hold from this year until the next that is listed.'),
    season: season.optional().describe('Default: all.'),
    age: z.int().min(0),
    value: z.number(),
  }).describe('Inputs by age, such as weights.'),
};

export const tables = section({
  catches: z.array(rows.catches).default([]),
  effort: z.array(rows.effort).default([]),
  indices: z.array(rows.indices).default([]),
  catchesAtAge: z.array(rows.catchesAtAge).default([]),
  indicesAtAge: z.array(rows.indicesAtAge).default([]),
  ageCompositions: z.array(rows.ageCompositions).default([]),
  lengthCompositions: z.array(rows.lengthCompositions).default([]),
  sizeCompositions: z.array(rows.sizeCompositions).default([]),
  meanSizes: z.array(rows.meanSizes).default([]),
  sizesAtAge: z.array(rows.sizesAtAge).default([]),
  stockCompositions: z.array(rows.stockCompositions).default([]),
  tagReleases: z.array(rows.tagReleases).default([]),
  tagRecaptures: z.array(rows.tagRecaptures).default([]),
  series: z.array(rows.series).default([]),
  valuesAtAge: z.array(rows.valuesAtAge).default([]),
});

export type Tables = z.infer<typeof tables>;
export type Row<Table extends keyof Tables> = Tables[Table][number];
export type ObservationTable = Exclude<keyof Tables, 'series' | 'valuesAtAge' | 'tagReleases' | 'tagRecaptures'>;
/** The tables whose rows a part of the likelihood has. Recaptures count under their releases. */
export type DatasetTable = ObservationTable | 'tagReleases';
export type ObservationRow = Row<ObservationTable>;
export type CompositionTable = 'ageCompositions' | 'lengthCompositions' | 'sizeCompositions' | 'stockCompositions';
export type Moment = Pick<ObservationRow, 'year' | 'season' | 'month'>;
export type AtAgeTable = 'catchesAtAge' | 'indicesAtAge';
export type AtAgeRow = Row<AtAgeTable>;

export const isAtAge = (table: string): table is AtAgeTable => table === 'catchesAtAge' || table === 'indicesAtAge';

/** The same for a fleet's rows at age that differ only in their age. */
export function sampleKeyOf({ year, season, month, span, quantity, group, ageingError }: AtAgeRow): string {
  return JSON.stringify([year, season, month, span, quantity, group, ageingError]);
}
