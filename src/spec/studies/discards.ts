import { z } from 'zod';
import { fraction, named, nonNegative, positive, section } from '../fields.js';
import { formatVersion, specSchema } from '../spec.js';

const logistic = section({
  midpoint: z.number(),
  slope: positive.optional().describe('1 / (1 + e^(−slope·(x − midpoint))). Give one of slope and spread.'),
  spread: positive.optional().describe('1 / slope.'),
}).refine(({ slope, spread }) => (slope === undefined) !== (spread === undefined), 'needs one of slope or spread.');
export type Logistic = z.infer<typeof logistic>;

const sex = section({
  share: positive.default(1).describe('Of the recruits. Shares are scaled to add to 1.'),
  naturalMortality: positive,
  asymptoticLength: positive.describe("Von Bertalanffy's L∞, in the middle growth group."),
  k: positive,
  t0: z.number().default(0),
});

const curve = z.enum(['beverton-holt', 'ricker']);

/** The most values along one side of a grid. */
const longestAxis = 200;

const axis = section({ from: nonNegative, to: positive, step: positive }).refine(
  ({ from, to, step }) => to > from && (to - from) / step >= 1 - 1e-9 && (to - from) / step < longestAxis,
  `must rise from \`from\` to \`to\` in 1 to ${longestAxis - 1} steps.`,
);
export type Axis = z.infer<typeof axis>;

export const discardAxes = section({ f: axis.optional(), sizeLimits: axis.optional() });

const variant = section({
  lengthTimes: positive.optional().describe('Multiplies every L∞.'),
  curve: curve.optional(),
  steepness: z.number().gt(0.2).optional(),
  releaseMortality: fraction.optional(),
});
export type DiscardVariant = z.infer<typeof variant>;

const file = section({
  formatVersion: z.literal(formatVersion),
  name: z.string().optional(),
  description: z.string().optional(),
  units: specSchema.shape.units,
  ages: section({
    first: z.int().min(1).describe('The age of recruits.'),
    last: z.int().min(2).max(200).describe('A plus group.'),
  }),
  sexes: section({ female: sex, male: sex.optional().describe('Default: all fish are as females, and spawn.') }),
  growthGroups: section({
    count: z.int().min(1).max(51),
    range: z.number().min(0).lt(1).describe('Their L∞ run evenly from 1 − range to 1 + range times the middle one.'),
    deviates: nonNegative.describe('Their shares follow the normal density at even points on ± this many sd.'),
  }).default({ count: 1, range: 0, deviates: 0 }),
  lengthCv: positive.describe('The sd of length within a group and age, over its mean.'),
  weight: section({ coefficient: positive, exponent: positive }).describe("At a group's mean length."),
  maturity: logistic.describe('By age.'),
  recruitment: section({
    curve,
    steepness: z.number().gt(0.2),
    unfishedSpawn: positive.describe('The weight of mature females without fishing, in every case.'),
  }),
  fishery: section({
    selectivity: logistic.describe("At a group's mean length."),
    f: positive.describe('The present F of fully selected fish.'),
    sizeLimit: nonNegative.describe('The present limit.'),
    releaseMortality: fraction.describe('The share of released fish that die.'),
  }),
  grid: discardAxes.optional(),
  cases: named(variant).optional().describe('Each gives only what differs. Default: the file as it is.'),
});

export const discardsSchema = file.superRefine(({ ages, sexes, recruitment, cases = { given: {} } }, context) => {
  const require = (condition: boolean, path: string[], message: string): void => {
    if (!condition) context.addIssue({ code: 'custom', path, message });
  };
  require(ages.last > ages.first, ['ages', 'last'], 'must be above the first age.');
  for (const [name, growth] of Object.entries(sexes))
    require(!growth || growth.t0 < ages.first, [
      'sexes',
      name,
      't0',
    ], 'must be under the first age, or recruits have no length.');
  require(Object.keys(cases).length > 0, ['cases'], 'is empty. Give a case, or remove it.');
  for (const [name, changes] of Object.entries(cases)) {
    const path = changes.steepness === undefined ? ['recruitment', 'steepness'] : ['cases', name, 'steepness'];
    const { curve: form, steepness } = { ...recruitment, ...changes };
    require(form === 'ricker' || steepness <= 1, path, 'must be at most 1 for a Beverton-Holt curve.');
  }
});

/** Martell's (2012) equilibrium model of a fishery with a size limit, by sex and growth group. */
export type DiscardsSpec = z.output<typeof discardsSchema>;
export type DiscardsInput = z.input<typeof discardsSchema>;
