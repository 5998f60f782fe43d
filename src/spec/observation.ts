import { z } from 'zod';
import { keyedByNumber, name, named, nonNegative, positive, section, toMatch } from './fields.js';
import { modelNumber, prior } from './number.js';
import { ageSchedule } from './schedule.js';

/** The parts of a fleet's catch. `catch` is landings and discards; `kill` is landings and dead discards. */
export const quantities = ['catch', 'landings', 'discards', 'deadDiscards', 'kill'] as const;
export const quantity = z.enum(quantities);
export type Quantity = z.infer<typeof quantity>;

const weight = nonNegative.optional().describe('Multiplies this part of the objective. Default 1.');

const errors = {
  distribution: z.enum(['lognormal', 'normal']).optional().describe('Default lognormal.'),
  truncation: section({
    min: z.number(),
    max: z.number(),
    subtracted: toMatch(
      'SS3',
      z
        .boolean()
        .optional()
        .describe('The logarithm of the share within the limits is subtracted, where the density adds it.'),
    ),
  })
    .optional()
    .describe('Cuts a normal error to the values that an observation can take, such as 0 to 1 for a fraction.'),
  degreesOfFreedom: positive.optional().describe("Gives the errors the tails of Student's t."),
  sd: positive.optional().describe('For rows without an `sd` or `cv` of their own.'),
  cv: positive.optional(),
  extraSd: modelNumber.optional().describe('Is added to each sd.'),
  processVarianceWeight: nonNegative.optional().describe('λ: this times `processVariance` is added to each variance.'),
  meanUnbiased: z.boolean().optional().describe('A lognormal prediction is the mean, not the median.'),
  addedConstant: toMatch(
    'BAM',
    nonNegative.optional().describe('Under a lognormal error, is added to the observation and to its prediction.'),
  ),
  logSdTerm: toMatch('SS3', z.boolean().optional().describe('Whether log sd enters the objective. Default true.')),
  weight,
};
const errorSettings = section(errors);
export type ErrorSettings = z.infer<typeof errorSettings>;

const catchSettings = section({
  ...errors,
  multiplier: modelNumber.optional().describe('The share of the true amount that is reported.'),
  softening: toMatch(
    'SS3',
    nonNegative.optional().describe('This share of the observation is added to it and to its prediction.'),
  ),
  whenClosed: toMatch(
    'SS3',
    z.number().optional().describe('What is predicted for a time of a span in which the fleet is closed. Default: 0.'),
  ),
}).meta({ id: 'catchSettings' });
export type CatchSettings = z.infer<typeof catchSettings>;

const proportional = {
  ...errors,
  catchability: z
    .union([z.enum(['analytic', 'fishing']), modelNumber])
    .optional()
    .describe("`analytic` is the best-fitting constant, and `fishing` is the fleet's own."),
  biasAdjusted: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe('Whether analytic catchability is that of a lognormal mean. Default: as `meanUnbiased`.'),
  ),
  logCatchability: modelNumber.optional().describe('In place of `catchability`.'),
  catchabilityFrom: name
    .optional()
    .describe("Takes the catchability of that fleet's first index or effort row, times any that is given here."),
  catchabilityPrior: section({ prior, min: z.number().optional(), max: z.number().optional() })
    .optional()
    .describe(
      'For a catchability that is analytic or taken from another fleet. Under a lognormal error, on its logarithm.',
    ),
  exponent: modelNumber.optional().describe('The prediction is catchability × (amount + offset)^exponent.'),
  offset: modelNumber.optional(),
  spanMean: toMatch(
    'SS3',
    z.enum(['arithmetic', 'geometric']).optional().describe('The mean that is taken for observations that span years.'),
  ),
};

const indexSettings = section({
  measure: z
    .enum([
      'numbers',
      'weight',
      'spawn',
      'depletion',
      'recruits',
      'recruitment-deviation',
      'recruitment-multiplier',
      'pre-recruits',
      'parameter-deviation',
    ])
    .default('numbers')
    .describe('`recruitment-multiplier` is e to the deviation, and `pre-recruits` is that times spawning output.'),
  quantity: quantity.default('catch').describe('`landings` gives landings per unit effort.'),
  integrated: toMatch(
    'SS3',
    z.boolean().optional().describe('Abundance is multiplied by the years that the observation lasts.'),
  ),
  parameter: modelNumber
    .optional()
    .describe('For `parameter-deviation`: a `sameAs` of the parameter whose deviations it follows.'),
  allHabitats: toMatch(
    'SS3',
    z.boolean().optional().describe("Spawning output is that of every habitat, not only the fleet's."),
  ),
  pool: name.optional().describe('For measures of recruitment. Default: all pools, or the first for deviations.'),
  ...proportional,
});
export type IndexSettings = z.infer<typeof indexSettings>;

export type ProportionalSettings = z.infer<z.ZodObject<typeof proportional>>;

const effortSettings = section({
  ...proportional,
  asRate: toMatch(
    'SS3',
    z.boolean().optional().describe("A season's row is its yearly rate, not its share of the year's total."),
  ),
}).describe("Compared with the fleet's effort, or with its F where it has no effort series.");

const byAge = z
  .union([
    modelNumber,
    z.array(modelNumber).describe('One for each age, from `ages.first` to `ages.last`.'),
    section({
      byAge: keyedByNumber(modelNumber).describe('Each value holds from its age on; the first, before it too.'),
    }),
  ])
  .meta({ id: 'byAge' });
export type ByAge = z.infer<typeof byAge>;

const errorsAtAge = {
  sd: byAge.optional().describe('Of the logarithm, for rows without an `sd` or `cv` of their own.'),
  extraSd: byAge.optional().describe('Is added to each sd.'),
  correlation: modelNumber.optional().describe('Between the errors of neighbouring ages at one time. Default 0.'),
  meanUnbiased: errors.meanUnbiased,
  weight,
};
const catchAtAge = section({
  ...errorsAtAge,
  multiplier: byAge.optional().describe('The share of the true amount that is reported.'),
});
const indexAtAge = section({
  catchability: byAge.describe("Multiplies the fish that the fleet's selectivity leaves."),
  exponent: byAge.optional().describe('The prediction is catchability × fish^exponent.'),
  ...errorsAtAge,
});
export type AtAgeSettings = Partial<z.infer<typeof catchAtAge> & z.infer<typeof indexAtAge>>;

const spanAveraged = z
  .boolean()
  .optional()
  .describe("A span's prediction is the mean of those of its times, not that of their fish pooled.");

const composition = {
  distribution: z
    .enum(['multinomial', 'robust', 'dirichlet-multinomial', 'logistic-normal'])
    .optional()
    .describe('Default multinomial.'),
  logTheta: modelNumber.optional().describe('Dirichlet-multinomial: the concentration is e^logTheta × sample size.'),
  logConcentration: modelNumber.optional().describe('In place of `logTheta`: the same for all samples.'),
  sd: modelNumber.optional().describe('Logistic-normal: over the root of the sample size, the sd of each log error.'),
  correlation: modelNumber.optional().describe('Logistic-normal: between the errors of neighbouring bins. Default 0.'),
  sampleSizeMultiplier: positive.optional(),
  minimumSampleSize: nonNegative.optional().describe('Applies after the multiplier.'),
  addedConstant: nonNegative.optional().describe('Is added to each observed and predicted proportion.'),
  tailCompression: nonNegative.optional().describe('Bins at each end are pooled until they hold more than this.'),
  pooledLastBins: z.int().min(0).optional().describe('This many of the last bins are pooled with the one before.'),
  pooledGroupBins: z.int().min(0).optional().describe('In this many of the first bins, the groups are pooled.'),
  minusGroup: z.boolean().optional().describe('Whether the first bin takes all smaller fish. Default true.'),
  plusGroup: z.boolean().optional().describe('Whether the last bin takes all larger fish. Default true.'),
  weight,
};
const compositionSettings = section({
  ...composition,
  spanAveraged,
  dropsLastFish: toMatch(
    'BAM',
    z
      .boolean()
      .optional()
      .describe('Fish beyond the last bin are left out of the prediction, which then adds to under 1.'),
  ),
  unscaled: toMatch(
    'BAM',
    z.boolean().optional().describe('A row that adds to between 0.5 and 1.5 is not scaled to add to 1.'),
  ),
  likelihoodConstant: toMatch(
    'BAM',
    nonNegative
      .optional()
      .describe(
        "Is added to each of the Dirichlet's parameters, or to the multinomial's proportions, or in place of 0.01 to the robust likelihood.",
      ),
  ),
  observedVariance: toMatch(
    'BAM',
    z
      .boolean()
      .optional()
      .describe(
        'The robust form takes its variance from the observed proportions, and has no limit on the sample size.',
      ),
  ),
  firstBinUnsplit: toMatch(
    'SS3',
    z.boolean().optional().describe('The first bin takes no fish from a length bin that it shares with the second.'),
  ),
  byQuantity: z
    .partialRecord(quantity, section(composition))
    .optional()
    .describe('Settings that differ for the samples of one part of the catch, such as `discards`.'),
}).meta({ id: 'compositionSettings' });
export type CompositionSettings = z.infer<typeof compositionSettings>;

const sizeSettings = section({
  spanAveraged,
  firstBinWhole: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe('Without a minus group: the first bin takes all of each length bin that reaches its lower edge.'),
  ),
  groupsWithConstant: toMatch(
    'SS3',
    z
      .int()
      .min(1)
      .optional()
      .describe(
        'Observations take `addedConstant` in the bins of this many groups. A sample of fewer adds to under 1.',
      ),
  ),
  binsOf: z.enum(['length', 'weight']).default('length'),
  countsOf: z.enum(['numbers', 'weight']).default('numbers'),
  ...composition,
});
export type SizeSettings = z.infer<typeof sizeSettings>;

const atAge = { age: ageSchedule.optional() };

/** How each kind of a fleet's data is compared with the model. A kind that is left out takes the defaults. */
export const observationSettings = section({
  catch: catchSettings.optional(),
  landings: catchSettings.optional(),
  discards: catchSettings.optional(),
  deadDiscards: catchSettings.optional(),
  kill: catchSettings.optional(),
  effort: effortSettings.optional(),
  index: indexSettings.optional(),
  catchAtAge: section({
    ...catchAtAge.shape,
    byQuantity: z
      .partialRecord(quantity, catchAtAge)
      .optional()
      .describe('Settings that differ for one part of the catch, such as `discards`.'),
  }).optional(),
  indexAtAge: indexAtAge.optional(),
  ageCompositions: compositionSettings.optional(),
  lengthCompositions: compositionSettings.optional(),
  sizeCompositions: named(sizeSettings).optional().describe('By the `method` of their rows.'),
  stockCompositions: compositionSettings.optional(),
  meanSizes: errorSettings.optional(),
  sizesAtAge: section({
    ageBins: z.array(z.number()).optional().describe('The lower edges of the ages as read. Default: each age.'),
    sampleSizeMultiplier: positive.optional(),
    logSdTerm: errors.logSdTerm,
    spanAveraged,
    weight,
  }).optional(),
  sampledRetention: toMatch(
    'SS3',
    z
      .union([modelNumber, section({ ...atAge, byStock: named(section(atAge)).optional() })])
      .optional()
      .describe("Stands in for the fleet's `retention` in its samples and its index."),
  ),
  constants: toMatch(
    'SS3',
    named(z.number()).optional().describe('Are added to the objective, by the kind of term. They change no estimate.'),
  ),
});

const ageingRamp = section({
  first: modelNumber.describe('At `startAge`.'),
  last: modelNumber.describe('At the last age.'),
  curvature: modelNumber.optional().describe('c: it moves as 1 − e^(−c·(age − startAge)). Default 0, a straight line.'),
});
export type AgeingRamp = z.infer<typeof ageingRamp>;

export const ageingError = section({
  mean: z.array(z.number()).optional().describe('The mean reading at each age. Default: the age plus a half.'),
  bias: ageingRamp.optional().describe('In place of `mean`: is added to the age plus a half.'),
  sd: z.union([z.array(modelNumber).describe('At each age.'), ageingRamp]).optional(),
  matrix: z
    .array(z.array(nonNegative))
    .optional()
    .describe('In place of `sd`: a row for each true age, with the share that is read as each age.'),
  startAge: modelNumber
    .optional()
    .describe('Younger fish have no `bias`, and an sd in proportion to their age plus a half. Default: the first age.'),
});
export type AgeingError = z.infer<typeof ageingError>;
