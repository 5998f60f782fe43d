/** The fixed inputs that a bootstrap draws anew for each replicate. */
import { z } from 'zod';
import type { Random } from '../../numerics/random.js';
import type { Bounds } from '../../numerics/sampler/unbounded.js';
import { name, positive, section } from '../../spec/fields.js';
import { chosenRows } from './chosen-rows.js';

/** What a draw acts on. */
const reach = {
  /** The draw is a factor on the run's value. */
  relative: z.boolean().optional(),
  /** Other numbers, which move in proportion. */
  also: z.array(name).optional(),
  /** `prior` leaves the parameter estimated, with the draw as the mean or median of its prior. */
  moves: z.enum(['value', 'prior']).optional(),
  /** Data that are in proportion to it. */
  scales: z.array(chosenRows).optional(),
  /** For an input that is no number of the model: the value with which its data were worked out. */
  assumed: positive.optional(),
};

const limits = { min: z.number().optional(), max: z.number().optional(), ...reach };

export const distribution = z
  .discriminatedUnion('distribution', [
    section({ distribution: z.literal('uniform'), min: z.number(), max: z.number(), ...reach }),
    section({ distribution: z.literal('normal'), mean: z.number(), sd: positive, ...limits }),
    section({ distribution: z.literal('lognormal'), median: positive, logSd: positive, ...limits }),
    section({ distribution: z.literal('gamma'), mean: positive, sd: positive, ...limits }),
    section({ distribution: z.literal('beta'), mean: z.number(), sd: positive, ...limits }),
  ])
  .refine(
    ({ assumed, scales = [], also, moves }) => assumed === undefined || (scales.length > 0 && !also && !moves),
    'has an `assumed` value, so it is no number of the model: it needs `scales`, and takes no `also` or `moves`.',
  )
  .refine(({ min = -Infinity, max = Infinity }) => min < max, 'needs a `min` under its `max`.')
  .refine(
    (given) => given.distribution !== 'beta' || betaConcentration(given) > 0,
    'no beta distribution between `min` and `max` has this mean and sd. Lower the sd, or widen them.',
  );

/** A beta distribution spans `min` to `max`, by default 0 to 1. The others are cut off there. */
export type Distribution = z.infer<typeof distribution>;

function betaConcentration({
  mean,
  sd,
  min = 0,
  max = 1,
}: {
  mean: number;
  sd: number;
  min?: number;
  max?: number;
}): number {
  return ((mean - min) * (max - mean)) / sd ** 2 - 1;
}

function drawOnce(given: Distribution, random: Random): number {
  switch (given.distribution) {
    case 'uniform':
      return random.uniform(given.min, given.max);
    case 'normal':
      return random.normal(given.mean, given.sd);
    case 'lognormal':
      return given.median * Math.exp(random.normal(0, given.logSd));
    case 'gamma':
      return random.gamma((given.mean / given.sd) ** 2, given.sd ** 2 / given.mean);
    case 'beta': {
      const { min = 0, max = 1 } = given;
      const [share, concentration] = [(given.mean - min) / (max - min), betaConcentration(given)];
      return min + (max - min) * random.beta(share * concentration, (1 - share) * concentration);
    }
  }
}

const mostAttempts = 10_000;

/** A draw within the distribution's own limits and the number's bounds. Nothing if hardly any is. */
export function drawWithin(given: Distribution, { lower, upper }: Bounds, random: Random): number | undefined {
  const { min = -Infinity, max = Infinity } = given;
  for (let attempt = 0; attempt < mostAttempts; attempt++) {
    const value = drawOnce(given, random);
    if (value >= Math.max(min, lower) && value <= Math.min(max, upper)) return value;
  }
  return undefined;
}
