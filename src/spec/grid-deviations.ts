import { z } from 'zod';
import { keyedByNumber, nonNegative, section, toMatch, year } from './fields.js';
import { estimation, integrated, modelNumber } from './number.js';

const beyond = z.enum(['none', 'nearest', 'mean']).optional();

const process = {
  sd: z
    .union([modelNumber, z.array(modelNumber).min(1)])
    .describe('Of ε, or of a step of a random walk: one, or one for each bin, of which the last holds on.'),
  yearCorrelation: modelNumber
    .optional()
    .describe('With the same bin a year earlier. Default 0; a fixed 1 is a random walk.'),
  binCorrelation: modelNumber.optional().describe('With the bin below in the same year. Default 0.'),
  binPattern: z
    .enum(['ar1', 'compound'])
    .optional()
    .describe('Bins k apart have the correlation ρ^k under `ar1` (the default), and ρ under `compound`.'),
};

export const gridDeviations = section({
  from: year.optional().describe('Default: the first year.'),
  to: year.optional().describe('Default: the last year.'),
  bins: section({ from: z.number(), to: z.number() })
    .optional()
    .describe('The ages, or the middles of the length bins, that have deviations. Default: all.'),
  ...process,
  before: beyond.describe("In earlier years: none (the default), the first year's, or each bin's mean."),
  after: beyond.describe(
    "In later years, projected ones too: none (the default), the last year's, or each bin's mean.",
  ),
  values: keyedByNumber(z.array(z.number()))
    .optional()
    .describe('Starting or fixed values, by year and bin. Default 0.'),
  scaledBySd: toMatch('SS3', z.boolean().optional().describe('The effect is e^(sd·ε), though ε has that sd already.')),
  countedYears: toMatch(
    'SS3',
    z.int().min(0).optional().describe('log sd enters the objective for this many years. Default: all.'),
  ),
  weight: nonNegative.optional().describe('Multiplies their part of the objective.'),
  integrated,
  ...estimation,
}).meta({
  id: 'gridDeviations',
  description: 'A deviation ε for each year and each age or length bin, correlated over both. Its effect is e^ε.',
});
export type GridDeviations = z.infer<typeof gridDeviations>;

export const survivalDeviations = section({
  from: year.optional().describe('The first year whose opening numbers deviate. Default: the second year.'),
  to: year.optional().describe('Default: the last year.'),
  bins: section({ from: z.number(), to: z.number() })
    .optional()
    .describe('The ages, at the new year, that have deviations. Default: all but the recruits.'),
  ...process,
  integrated,
  phase: estimation.phase,
}).describe(
  'Process error in survival: at each new year, the fish of each age and habitat are multiplied by e^ε. The parameters are their log numbers.',
);

export const fishingDeviations = section({
  sd: z
    .union([modelNumber, z.array(modelNumber).min(1)])
    .describe('Of a step: one, or one for each entry of `ages`, of which the last holds on.'),
  binCorrelation: modelNumber.optional().describe('Between the steps of neighbouring entries of `ages`. Default 0.'),
  binPattern: process.binPattern,
  integrated,
  phase: estimation.phase,
}).describe("The yearly steps of log F. The first year's log F has a flat prior.");
