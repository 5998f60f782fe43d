import { z } from 'zod';
import { fishingMeasure, projections, referencePoints } from './advice.js';
import { name, named, nonNegative, positive, section, toMatch, year, yearRange } from './fields.js';
import { fleet } from './fleet.js';
import { modelNumber } from './number.js';
import { ageingError } from './observation.js';
import { pool, spawning } from './recruitment.js';
import { stock } from './stock.js';
import { moment, tables } from './tables.js';
import { tags } from './tags.js';

export const formatVersion = 1;

const units = section({
  numbers: z.enum(['fish', 'thousands', 'millions']),
  weight: z
    .enum(['g', 'kg', 'lb', 'tonnes'])
    .describe('Of one fish. Catch and biomass are in this times `numbers`: thousands of kg are tonnes.'),
  length: z.enum(['mm', 'cm', 'in']).default('cm'),
  spawn: z
    .string()
    .optional()
    .describe(
      'The unit of spawning output, such as `billions of eggs`. Without it, spawning output is spawning biomass (SSB).',
    ),
});

const ages = section({
  first: z.int().min(0),
  last: z.int().min(1),
  plusGroup: z.boolean().default(true).describe('Whether the last age holds all older fish, or they die.'),
  birthday: z.enum(['new-year', 'spawning']).default('new-year').describe('When whole age goes up by one.'),
  classes: z.int().min(1).optional().describe('The seasons of life from recruitment, if not all up to `last`.'),
  exactAgeFrom: toMatch(
    'SS3',
    z.enum(['spawning', 'settlement']).default('spawning').describe('Age 0 on a growth curve.'),
  ),
});

const lengths = section({
  bins: z
    .union([z.array(z.number()).min(2), section({ from: nonNegative, to: positive, width: positive })])
    .describe('Lower edges. The first and last bins take all smaller and larger fish.'),
  cutAtZero: toMatch(
    'BAM',
    z.boolean().optional().describe('The normal distribution of length at age is cut at 0, and scaled to add to 1.'),
  ),
  stepsPerSeason: toMatch(
    'SS3',
    z
      .int()
      .min(1)
      .optional()
      .describe('Fish grow in this many steps a season, for spawning and samples. Default: continuously.'),
  ),
  sampledAt: toMatch(
    'SS3',
    z
      .number()
      .min(0)
      .lt(1)
      .optional()
      .describe('Every sample finds fish at their sizes of this part of its season. Default: those of its own time.'),
  ),
});

const initial = section({
  fishing: z
    .enum(['initialF', 'first-year'])
    .default('initialF')
    .describe("Each fleet's `initialF` (none by default), or its F in the first year."),
  recruits: z
    .enum(['unfished', 'equilibrium'])
    .default('equilibrium')
    .describe('R0, or what the curve sustains at that F. A prehistoric median overrides both.'),
  numbers: z
    .enum(['estimated', 'integrated'])
    .optional()
    .describe(
      "In place of an equilibrium, the first year's log numbers at age are free, its recruits too: as parameters, or as random effects with a flat prior.",
    ),
  lastsIntoFirstYear: toMatch(
    'BAM',
    z
      .boolean()
      .optional()
      .describe(
        "The first year's spawners, and its samples at an instant, have died at the equilibrium's rates. Its recruits come from the equilibrium's spawning output.",
      ),
  ),
}).describe('The equilibrium from which the first year starts.');

const reporting = section({
  fishingMortality: fishingMeasure
    .default('exploitation-biomass')
    .describe('The one F that stands for a year. `apical` is the highest at any age, from all fleets together.'),
  ages: section({ from: z.int().min(0), to: z.int().min(0) })
    .optional()
    .describe('For `pooled-ages`, `mean-of-ages` and `apical`. Default: all.'),
  summaryAge: z.int().min(0).default(0).describe('Exploitation is the kill over the fish of this age and older.'),
});

const priorOnF = section({
  year,
  median: positive,
  logSd: positive,
  ages: reporting.shape.ages.describe('Pools these ages, in place of the F of `reporting`.'),
  measure: reporting.shape.fishingMortality.unwrap().optional().describe('Another F than that of `reporting`.'),
}).describe("A lognormal prior on one year's F, to set the scale of a model whose data do not.");

const span = z.union([yearRange, z.array(section({ ...moment, share: nonNegative })).min(1)]);

/** The description of an assessment, as plain data. */
export const specSchema = section({
  formatVersion: z.literal(formatVersion),
  name: z.string().optional(),
  description: z.string().optional(),
  unproven: z
    .array(z.string())
    .optional()
    .describe('What an import could not reproduce. Each is a warning until the list is deleted.'),
  units,
  years: section({ first: year, last: year }),
  seasons: z
    .union([z.int().min(1), z.array(positive).min(1)])
    .default(1)
    .describe(
      'Their number, or the length of each in months. A single season under 12 months makes every year that long.',
    ),
  ages,
  lengths: lengths.optional().describe('Needed for anything that depends on length, but for size limits.'),
  habitats: z.array(name).min(1).default(['all']),
  habitatWord: z
    .enum(['habitat', 'area'])
    .optional()
    .describe('What the report and the console call one of the `habitats`. Default: habitat.'),
  distances: named(named(modelNumber))
    .optional()
    .describe('From habitat to habitat. Given one way, it holds both ways.'),
  spawning: spawning.prefault({}),
  stocks: named(stock),
  groups: named(z.array(name).min(1)).optional().describe('Sets of stocks. `female` and `male` need no entry.'),
  recruitment: named(pool).describe('One entry for each spawning pool.'),
  initial: initial.prefault({}),
  fleets: named(fleet),
  catchEquation: z
    .enum(['baranov', 'pope'])
    .optional()
    .describe("Default `baranov`. `pope` takes each season's catch at its middle, and F is then a harvest rate."),
  maxHarvestRate: positive
    .max(0.999)
    .optional()
    .describe('For `pope`: the largest share of the fish of any age that a season takes. Default 0.9.'),
  evenHarvest: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        'For `pope`: by a part t of the season the fleets have taken t times the harvest rate h, not 1 − (1 − h)^t.',
      ),
  ),
  parameters: named(modelNumber).optional().describe('Parameters that others share through `sameAs`.'),
  processVariance: modelNumber.optional().describe('σ², shared by the data that have a `processVarianceWeight`.'),
  priorWeight: nonNegative.default(1).describe('Multiplies the priors in the objective.'),
  priorOnF: priorOnF.optional(),
  ageingErrors: named(ageingError).optional(),
  tags: tags.optional(),
  spans: named(span).optional().describe('Runs of years, or times with shares, that one observation covers.'),
  reporting: reporting.prefault({}),
  referencePoints: referencePoints.optional(),
  projections: projections.optional(),
  data: tables.prefault({}),
});

/** A model as it is written, with defaults left out. */
export type SpecInput = z.input<typeof specSchema>;

/** A validated model, with defaults filled in. */
export type Spec = z.output<typeof specSchema>;
