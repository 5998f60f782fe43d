import { z } from 'zod';
import { name, named, nonNegative, positive, season, section, toMatch, year } from './fields.js';
import { survivalDeviations } from './grid-deviations.js';
import { modelNumber } from './number.js';
import { ageAndLength, ageSchedule } from './schedule.js';

const spread = section({
  young: modelNumber.describe('Up to `age1`.'),
  old: modelNumber.optional().describe('From `age2`, or the last age. Default: the same as `young`.'),
  measure: z.enum(['cv', 'sd', 'log-sd']).default('cv').describe('`log-sd` makes length at age lognormal.'),
  linearIn: z.enum(['length', 'age']).default('length'),
  addedSd: toMatch('SS3', nonNegative.default(0).describe('Is added to the sd of length at every age.')),
  platoon: section({
    position: z.number().describe('Its mean length is this many sd between platoons from the curve.'),
    sdRatio: modelNumber.describe('The sd within a platoon over that between them. Their variances add to the whole.'),
  })
    .optional()
    .describe('Makes the stock one of several groups of faster and slower growers.'),
}).describe('The spread of length at age.');

const byCohort = section({
  from: toMatch(
    'SS3',
    year.optional().describe('Until this year the lengths are those of the first year. Default: the second year.'),
  ),
  multiplier: modelNumber
    .optional()
    .describe("On a cohort's growth beyond `age1`, by its value in the year of spawning."),
  multipliesFirstYear: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe("Until `from`, and in the initial state, age 0 grows with the first year's `multiplier`."),
  ),
  plusGroup: toMatch(
    'SS3',
    z
      .enum(['mixed', 'rising', 'held'])
      .default('mixed')
      .describe(
        "`mixed` is the mean length of those that enter and stay. In `rising`, those that enter are at least as long as the group was, and those that stay may shrink in the last season. `held` does not grow in a year's last season.",
      ),
  ),
  restartsInProjections: toMatch(
    'SS3',
    z.boolean().optional().describe('Each projected year starts from the lengths at the start of the last fitted one.'),
  ),
  lastCohortAs: toMatch(
    'SS3',
    year
      .optional()
      .describe("In projected years, the last fitted cohort has the `multiplier` and `length1` of this year's."),
  ),
  meanLengthInAdvice: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        'Where several years of biology stand for the future, gears meet fish of their mean length, and not those of each year.',
      ),
  ),
  youngOnCurve: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        "Fish that have just passed `age1` are on that year's curve, whatever `length1` they were spawned with.",
      ),
  ),
  stock: toMatch(
    'SS3',
    name.optional().describe('Whose numbers weight the mean length of the plus group. Default: its own.'),
  ),
  habitat: toMatch(
    'SS3',
    name.optional().describe('Whose numbers weight the mean length of a `mixed` plus group. Default: all.'),
  ),
}).describe(
  "Each cohort grows on from its own length, and never shrinks. Without this, all ages take each year's curve.",
);

const growthCurve = section({
  curve: z
    .enum(['von-bertalanffy', 'cessation'])
    .describe(
      'In `cessation` the rate of growth falls from `maxRate` to 0 along a logistic curve of age, of slope `k`.',
    ),
  k: modelNumber,
  kByAge: ageSchedule
    .optional()
    .describe('The k at which each age and season grows. `k` still gives the asymptote from `length2`.'),
  maxRate: modelNumber.optional().describe('For `cessation`: the length that the youngest fish gain in a year.'),
  wholeYears: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        "Growth goes by whole years. Under `kByAge`, a year starts with the lengths that each age's mean k would give. Under `cessation`, fish grow within a year at the mean rate of the year ahead.",
      ),
  ),
  asymptoticLength: modelNumber.optional().describe('Give this, or `length2` with `age2`.'),
  t0: modelNumber.optional().describe('The age at length 0. Give this, or `length1` with `age1`.'),
  length1: modelNumber.optional(),
  age1: z.number().optional().describe('It may be below 0, as `t0` may.'),
  length2: modelNumber.optional(),
  age2: positive.optional(),
  shape: modelNumber.optional().describe("Richards's exponent: length to this power follows the curve."),
  birthLength: nonNegative.optional().describe('Length rises in a straight line from this at age 0 to `length1`.'),
  plusGroup: section({
    decay: positive.describe('The yearly mortality by which its ages are weighted.'),
    growth: toMatch(
      'SS3',
      z
        .enum(['curve', 'linear'])
        .default('curve')
        .describe('Within the plus group. `linear` reaches the asymptote at twice the age.'),
    ),
  })
    .optional()
    .describe('Gives the plus group the mean length of the ages in it.'),
  byCohort: byCohort.optional(),
  spread,
});
export type GrowthCurve = z.infer<typeof growthCurve>;

export const growth = z.union([growthCurve, section({ meanLength: ageSchedule, sdLength: ageSchedule })]);

const lorenzen = section({
  lorenzen: modelNumber.describe('M at the reference age. Other ages follow from their lengths.'),
  referenceAge: z.int().min(0),
  lastReferenceAge: z.int().min(0).optional().describe('Makes `lorenzen` the mean M over a range of ages.'),
  extrapolates: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe('Reference ages beyond the last count too, with M carried on from the last three ages.'),
  ),
  growthYear: year.optional().describe('The year whose lengths it follows, where growth varies. Default: each year.'),
});
export type Lorenzen = z.infer<typeof lorenzen>;

const maturingMortality = section({
  juvenile: modelNumber.describe('M of immature fish at `referenceLength`.'),
  referenceLength: modelNumber,
  exponent: modelNumber.describe('Their M goes as length to this power.'),
  adult: modelNumber.describe('M of mature fish.'),
  midpoint: modelNumber.describe('The mean length at which M is halfway between the two.'),
  slope: modelNumber.describe('Of the logistic curve of mean length along which it passes from one to the other.'),
  fromAge: z.int().min(0).optional().describe('Younger fish all have the M of the immature.'),
}).describe('M that falls with length until the fish mature.');
export type MaturingMortality = z.infer<typeof maturingMortality>;

const movementTiming = z.enum(['start', 'end', 'before-ageing']);
export type MovementTiming = z.infer<typeof movementTiming>;

const timing = movementTiming
  .default('start')
  .describe("Of each season. At a year's `end` the fish are a year older than `before-ageing`.");

const diffusion = section({
  model: z.literal('diffusion'),
  attraction: named(ageSchedule).describe('τ of each habitat. One that is left out has none.'),
  velocity: ageSchedule.describe('u, in units of distance a season. 0 is no movement.'),
  timing,
});
export type Diffusion = z.infer<typeof diffusion>;

const route = section({
  from: name,
  to: name,
  seasons: z.array(season).optional().describe('Default: all.'),
  fromAge: z.int().min(0).optional().describe('Younger fish do not take this route.'),
  share: ageSchedule.optional().describe('The fraction that takes this route in a season.'),
  logOdds: ageSchedule.optional().describe('In place of `share`: the log odds of this route against staying.'),
  perYear: toMatch('SS3', z.boolean().optional().describe("The odds are multiplied by the season's length in years.")),
});

const routes = section({
  model: z.literal('routes'),
  routes: z.array(route),
  timing,
  equilibriumTiming: toMatch(
    'SS3',
    movementTiming.optional().describe('In place of `timing`, in the initial state and reference points.'),
  ),
});
export type Routes = z.infer<typeof routes>;

const seasonalNumber = z.union([modelNumber, section({ bySeason: z.array(modelNumber) })]);

const lengthWeight = section({ coefficient: seasonalNumber, exponent: seasonalNumber });
export type LengthWeight = z.infer<typeof lengthWeight>;

export const stock = section({
  pool: name.optional().describe("Its entry under `recruitment`. Default: the stock's own name, or the only entry."),
  sex: z.enum(['female', 'male']).optional().describe('Males spawn nothing unless they have a `fecundity`.'),
  habitat: name.optional().describe('Where its recruits settle. Default: by attraction, or the only habitat.'),
  naturalMortality: z.union([ageSchedule, lorenzen, maturingMortality]).describe('M, a yearly rate.'),
  survivalDeviations: survivalDeviations.optional(),
  growth: growth.optional(),
  weight: z.union([lengthWeight, ageSchedule]).describe('Of one fish: coefficient × length^exponent, or by age.'),
  sampleWeight: toMatch(
    'SS3',
    lengthWeight
      .optional()
      .describe('In place of `weight`, in samples of size, and in indices unless the fleet has `weights`.'),
  ),
  catchWeight: ageSchedule.optional().describe('Of one fish in mid-season, where it differs from `weight` by age.'),
  initialDeviations: z
    .array(modelNumber)
    .optional()
    .describe(
      "One for each age: the first year's numbers are those of the equilibrium times e to this power. Recruits have none.",
    ),
  maturity: section(ageAndLength).optional().describe('Default: all are mature.'),
  fecundity: section({
    ...ageAndLength,
    timesWeight: z.boolean().optional(),
    startingWeight: toMatch(
      'SS3',
      z.boolean().optional().describe('That weight is the mean at the start of the season, and not at spawning.'),
    ),
  })
    .optional()
    .describe('The spawning output of one mature fish. Default: its weight.'),
  femaleShare: modelNumber.optional().describe('Multiplies spawning output, for a stock of both sexes. Default 1.'),
  movement: z.discriminatedUnion('model', [diffusion, routes]).optional(),
  sexChange: section({
    to: name.describe('The stock that they join, which shares their pool.'),
    probability: ageSchedule.describe('Of changing at the end of a season.'),
    equilibriumProbability: toMatch(
      'SS3',
      ageSchedule.optional().describe('In place of `probability`, in the initial state and reference points.'),
    ),
    seasons: z.array(season).optional().describe('Default: all.'),
  }).optional(),
});
export type Stock = z.infer<typeof stock>;
