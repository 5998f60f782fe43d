import { z } from 'zod';
import { name, positive, section, toMatch, year } from './fields.js';

export const prior = z
  .discriminatedUnion('distribution', [
    section({ distribution: z.literal('uniform') }),
    section({ distribution: z.literal('normal'), mean: z.number(), sd: positive }),
    section({
      distribution: z.literal('lognormal'),
      median: positive.describe('Of the value less `shift`.'),
      logSd: positive,
      shift: z.number().optional().describe('The value less this is lognormal. 1 for α.'),
      densityOf: z
        .enum(['value', 'log'])
        .optional()
        .describe('`value` (the default) is the lognormal density. `log` is the normal density of the logarithm.'),
    }),
    section({
      distribution: z.literal('beta'),
      mean: z.number(),
      sd: positive,
      lower: z.number().optional().describe("Where the distribution starts. Default: the parameter's `min`."),
      upper: z.number().optional().describe('Where it ends. Default: `max`.'),
    }),
    section({ distribution: z.literal('symmetric-beta'), strength: positive }),
    section({ distribution: z.literal('gamma'), mean: positive, sd: positive }),
  ])
  .meta({ id: 'prior', description: 'The beta priors span `min` to `max`.' });
export type Prior = z.infer<typeof prior>;

/** How a number, or a set of them, is estimated. */
export interface Estimation {
  estimate?: boolean;
  phase?: number;
  min?: number;
  max?: number;
  label?: string;
}

export const estimation = {
  estimate: z.boolean().optional().describe('`false` holds it fixed, whatever else is given.'),
  phase: z.int().min(1).optional().describe('The phase from which it is estimated. Default 1.'),
  min: z.number().optional(),
  max: z.number().optional(),
  label: name
    .optional()
    .describe(
      'Stands beside its name in results. In that of a series, `{year}`, `{season}` and `{bin}` are filled in.',
    ),
};

export const integrated = z
  .boolean()
  .optional()
  .describe(
    '`true` makes them random effects, which the fit integrates out. Their sd and correlation are then estimable.',
  );

/** Years in which a number differs. Exactly one of the five changes is given. */
export interface Block {
  from: number;
  to?: number;
  value?: ModelNumber;
  plus?: ModelNumber;
  timesExp?: ModelNumber;
  step?: ModelNumber;
  plusLogit?: ModelNumber;
}

/** Yearly deviations ε, with ε(y) = correlation · ε(y − 1) + η(y) and η normal with the given sd. */
export interface Deviations extends Estimation {
  from?: number;
  to?: number;
  sd: ModelNumber;
  correlation?: ModelNumber;
  link?: 'log' | 'additive' | 'bounded';
  standardised?: boolean;
  innovationCorrelation?: ModelNumber;
  correlationTerm?: boolean;
  logSdTerm?: boolean;
  unitVarianceWeight?: number;
  holdLast?: boolean;
  values?: string;
  weight?: number;
  integrated?: boolean;
}

export interface NumberDetails extends Estimation {
  value?: number;
  series?: string;
  sameAs?: string;
  times?: ModelNumber;
  timesExp?: ModelNumber;
  plus?: ModelNumber;
  scale?: 'linear' | 'log';
  prior?: Prior;
  /** No key of a file. A bootstrap names the entry of `parameters` that stands in for the prior's mean or median. */
  priorCentre?: string;
  softBounds?: boolean;
  blocks?: Block[];
  cycle?: { plus: ModelNumber[]; meanWeight?: number };
  trend?: { final: ModelNumber; midpoint: ModelNumber; width: ModelNumber; bounded?: boolean };
  environment?: {
    covariate: string;
    link: 'log' | 'additive' | 'bounded' | 'logistic';
    slope: ModelNumber;
    centre?: ModelNumber;
  };
  deviations?: Deviations;
}

/** Every number of the model: a bare value is fixed, and an object says more. */
export type ModelNumber = number | NumberDetails;

export const modelNumber: z.ZodType<ModelNumber, ModelNumber> = z
  .lazy(() => z.union([z.number(), numberDetails]))
  .meta({ id: 'number', description: 'A bare value is fixed. One with a phase, a bound or a prior is estimated.' });

const block = section({
  from: year,
  to: year.optional().describe('Default: without end.'),
  value: modelNumber.optional().describe('Replaces the parameter.'),
  plus: modelNumber.optional().describe('Is added to it.'),
  timesExp: modelNumber.optional().describe('Multiplies it by e to this power.'),
  step: modelNumber.optional().describe("Is added to the previous block's value."),
  plusLogit: modelNumber.optional().describe('Is added to its logit between `min` and `max`.'),
});

const deviations = section({
  from: year.optional().describe('Default: the first year.'),
  to: year.optional().describe('Default: the last year.'),
  sd: modelNumber.describe('Of the innovations.'),
  correlation: modelNumber.optional().describe("With last year's deviation. Default 0; 1 is a random walk."),
  link: z
    .enum(['log', 'additive', 'bounded'])
    .optional()
    .describe('`log` (the default) multiplies by e^ε. `bounded` adds ε to the logit between `min` and `max`.'),
  standardised: z.boolean().optional().describe('The parameters are the innovations over their sd, not ε itself.'),
  innovationCorrelation: toMatch(
    'SS3',
    modelNumber
      .optional()
      .describe('The correlation of standardised innovations with those of the year before. Default 0.'),
  ),
  correlationTerm: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        "`false` leaves the logarithm of the innovations' sd out of the objective when `innovationCorrelation` is estimated.",
      ),
  ),
  logSdTerm: toMatch(
    'SS3',
    z.boolean().optional().describe('`true` adds log `sd` to the objective for each standardised innovation.'),
  ),
  unitVarianceWeight: toMatch(
    'SS3',
    z
      .number()
      .min(0)
      .optional()
      .describe('Adds this times the square of 1 less the mean square of the standardised innovations.'),
  ),
  holdLast: z.boolean().optional().describe('The value of the year `to` holds afterwards.'),
  values: name.optional().describe('A series of starting or fixed values. Default 0.'),
  weight: z.number().min(0).optional().describe('Multiplies their part of the objective.'),
  integrated,
  ...estimation,
});

const numberDetails = section({
  value: z.number().optional().describe('The fixed or starting value.'),
  series: name.optional().describe('In place of `value`: a value for each year, from the series table.'),
  sameAs: name.optional().describe('In place of `value`: the path of another parameter, or a name under `parameters`.'),
  times: modelNumber.optional().describe('Multiplies it.'),
  timesExp: modelNumber.optional().describe('Multiplies it by e to this power.'),
  plus: modelNumber.optional().describe('Is added, after `times` and `timesExp`.'),
  ...estimation,
  scale: z.enum(['linear', 'log']).optional().describe('The scale on which the optimiser searches.'),
  prior: prior.optional(),
  softBounds: toMatch(
    'SS3',
    z.boolean().optional().describe('Adds a faint symmetric beta penalty that leans away from the bounds.'),
  ),
  blocks: z.array(block).optional(),
  cycle: section({
    plus: z.array(modelNumber).min(1).describe("Are added in turn, from the model's first year on."),
    meanWeight: toMatch(
      'SS3',
      z.number().min(0).optional().describe('Adds to the priors this times the square of the sum of their e^x − 1.'),
    ),
  })
    .optional()
    .describe('Changes that repeat without end, such as those of odd and even years.'),
  trend: section({
    final: modelNumber,
    midpoint: modelNumber,
    width: modelNumber,
    bounded: toMatch(
      'SS3',
      z
        .boolean()
        .optional()
        .describe(
          '`final` is added to the logit between `min` and `max`, and `midpoint` is a logit between the first and last years.',
        ),
    ),
  })
    .optional()
    .describe('Moves to `final` by the last year, along a cumulative normal with this midpoint year and sd.'),
  environment: section({
    covariate: name.describe('A series.'),
    link: z.enum(['log', 'additive', 'bounded', 'logistic']),
    slope: modelNumber,
    centre: modelNumber.optional().describe('Is taken from the covariate first. Default 0.'),
  }).optional(),
  deviations: deviations.optional(),
}).refine((number): boolean => isNumberDetails(number), 'needs a `value`, a `series` or a `sameAs`.');

/** Whether a value in a spec, outside its tables, is the object form of a number. */
export function isNumberDetails(candidate: unknown): candidate is NumberDetails {
  if (typeof candidate !== 'object' || candidate === null) return false;
  const { value, series, sameAs } = candidate as NumberDetails;
  return typeof value === 'number' || typeof series === 'string' || typeof sameAs === 'string';
}

export function isModelNumber(candidate: unknown): candidate is ModelNumber {
  return typeof candidate === 'number' || isNumberDetails(candidate);
}

/** Whether the number's own `value` is a parameter of the fit. */
export function isEstimated({ value, estimate, phase, min, max, prior }: NumberDetails): boolean {
  return value !== undefined && (estimate ?? (phase ?? min ?? max ?? prior) !== undefined);
}
