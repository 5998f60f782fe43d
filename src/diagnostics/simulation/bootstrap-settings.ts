/** What a user may ask of a bootstrap. See docs/ensemble.md. */
import { z } from 'zod';
import { keyedByNumber, named, nonNegative, positive, section } from '../../spec/fields.js';
import { distribution } from './drawn-inputs.js';
import { chosenRows } from './chosen-rows.js';

export const resamplings = ['fitted', 'observed', 'none'] as const;
export type Resampling = (typeof resamplings)[number];

const ownError = section({
  ...chosenRows.shape,
  cv: z.union([nonNegative, keyedByNumber(nonNegative)]).optional(),
  sampleSize: z.union([positive, z.literal('counts'), keyedByNumber(positive)]).optional(),
  times: positive.optional(),
}).refine(
  ({ cv, sampleSize, times }) => (cv ?? sampleSize ?? times) !== undefined,
  'needs a `cv`, a `sampleSize` or `times`.',
);

/** The error with which some rows are resampled. A value by year holds from its year on. */
export type OwnError = z.infer<typeof ownError>;

const limits = section({
  min: z.number().optional(),
  max: z.number().optional(),
  central: z.number().gt(0).lt(1).optional(),
})
  .refine(({ min, max, central }) => (min ?? max ?? central) !== undefined, 'needs a `min`, a `max` or `central`.')
  .refine(({ min = -Infinity, max = Infinity }) => min < max, 'needs a `min` under its `max`.');

const keep = section({
  maxGradient: positive.optional(),
  within: named(limits).optional(),
  fromBounds: z.number().gt(0).lt(0.5).optional(),
});

/** The rules that a replicate must meet to count. */
export type KeepRules = z.infer<typeof keep>;

export const bootstrapFile = section({
  formatVersion: z.literal(1).optional(),
  resample: z.enum(resamplings).optional(),
  lognormalCentre: z.enum(['mean', 'median']).optional(),
  errors: z.array(ownError).optional(),
  inputs: named(distribution).optional(),
  keep: keep.optional(),
});
export type BootstrapDesign = z.infer<typeof bootstrapFile>;
