import { z } from 'zod';
import { section } from './fields.js';
import { modelNumber } from './number.js';
import { ageSchedule } from './schedule.js';

export const compensation = section({
  ages: section({ from: z.int().min(0), to: z.int().min(0) }).describe('The whole ages in which it acts.'),
  share: modelNumber
    .optional()
    .describe("The share of the curve's compensation that acts in these ages, and not before recruitment. Default 1."),
  relativeStrength: ageSchedule.optional().describe('How it is spread over these ages and seasons. Default: evenly.'),
  density: z
    .enum(['stock', 'habitat'])
    .default('stock')
    .describe('Whether the fish of a cohort compete throughout their pool, or within each habitat.'),
  deviationsAct: z
    .enum(['before', 'after'])
    .default('after')
    .describe('`before` lets it damp the recruitment deviations. `after` passes them on in full.'),
}).describe("Density-dependent mortality of young fish, of the curve's own form, acting together with M and F.");
export type Compensation = z.infer<typeof compensation>;
