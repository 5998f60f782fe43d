import { z } from 'zod';
import { compensation } from './compensation.js';
import { fraction, name, named, nonNegative, section, toMatch, year, yearRange } from './fields.js';
import { estimation, integrated, modelNumber } from './number.js';

const settlement = section({
  delay: z.int().min(0).describe('Seasons from spawning to recruitment.'),
  timing: fraction.default(0).describe('The part of that season that has passed when they settle.'),
  age: toMatch(
    'SS3',
    z
      .int()
      .min(0)
      .optional()
      .describe(
        'Their whole age then, which early deviations also go by. Default: the number of new years since spawning.',
      ),
  ),
});

export const spawning = section({
  seasonShares: z
    .array(nonNegative)
    .optional()
    .describe('Multiplies fecundity in each season. Each season above 0 gives a cohort. Default: the first alone.'),
  timing: fraction.default(0).describe('The part of the season that has passed when spawning output is counted.'),
  recruitDelay: z
    .int()
    .min(0)
    .optional()
    .describe('Seasons from spawning to recruitment. Default: `ages.first` whole years.'),
  settlements: named(settlement).optional().describe('In place of `recruitDelay`: several cohorts from one spawning.'),
  countsOwnRecruits: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        'In equilibria and the first year, recruits with no delay add their own eggs to the spawning output that made them.',
      ),
  ),
  rescalesCurves: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        "When a curve's parameters change, unfished spawning output takes the biology of that year, and not of the first.",
      ),
  ),
  curveFollowsBiology: z
    .boolean()
    .optional()
    .describe("R0 and steepness hold under the biology of each year's spawners, and not under that of the first year."),
  cohortYear: toMatch(
    'SS3',
    z
      .enum(['recruitment', 'spawning'])
      .default('recruitment')
      .describe('The year whose deviation and curve a cohort takes.'),
  ),
});

const relativeTo = z
  .enum(['curve', 'R0'])
  .optional()
  .describe(
    "What the parameters are measured from. Default `curve`. With `R0` each is log(R / R0), and the objective still judges the recruits' deviation from the curve.",
  );

const period = section({
  from: year.describe('Years before the first act on the initial numbers at age.'),
  to: year,
  sumToZero: z.boolean().optional(),
  weight: toMatch(
    'SS3',
    nonNegative.optional().describe("Multiplies the squares of this period's deviations in the objective."),
  ),
  uncorrelatedWeight: toMatch(
    'SS3',
    nonNegative.optional().describe('Adds their squares once more with this weight, as though they were independent.'),
  ),
  relativeTo,
  biasCorrected: z.boolean().optional().describe('`false` leaves this period out of the bias correction.'),
  estimate: estimation.estimate,
  phase: estimation.phase,
  label: estimation.label,
  initialLabel: toMatch(
    'SS3',
    name
      .optional()
      .describe('In place of `label` before the first year. `{age}` is filled in with the years until then.'),
  ),
});
export type DeviationPeriod = z.infer<typeof period>;

const ramp = section({
  years: z.tuple([z.number(), z.number(), z.number(), z.number()]).describe('Starts, is full, starts to fall, ends.'),
  maximum: nonNegative,
});

const deviations = section({
  sd: modelNumber,
  sdOf: z.enum(['innovations', 'deviations']).default('innovations').describe('The two differ by √(1 − correlation²).'),
  correlation: modelNumber.optional(),
  from: year.optional().describe('Default: the first year.'),
  to: year.optional().describe('Default: the last year.'),
  sumToZero: z.boolean().optional(),
  relativeTo,
  sumPenaltyWeight: toMatch(
    'SS3',
    nonNegative
      .optional()
      .describe('Adds this times the square of the summed deviations from the curve, over the years that are from R0.'),
  ),
  periods: z.array(period).optional().describe('In place of `from` and `to`: runs of years, in order.'),
  biasCorrection: z
    .union([z.enum(['none', 'full']), ramp])
    .default('none')
    .describe('How much of sd²/2 is taken off, so that the curve is the mean and not the median.'),
  medianCurve: z
    .boolean()
    .optional()
    .describe(
      'With a `full` bias correction: the curve is the median, so a year without a deviation has e^(sd²/2) times its recruits. So has an equilibrium, but for the initial one if deviations start at once.',
    ),
  shiftedDensity: toMatch(
    'BAM',
    z.boolean().optional().describe('In the objective, sd²/2 is added to each innovation.'),
  ),
  shrinkage: z
    .array(section({ ...yearRange.shape, weight: nonNegative }))
    .optional()
    .describe('Each adds its weight times the squared deviations of its years to the objective.'),
  logSdTerm: toMatch(
    'SS3',
    z
      .enum(['each-year', 'bias-corrected', 'none'])
      .default('each-year')
      .describe('How often log sd enters the objective: once a deviation, or by the sum of the bias correction.'),
  ),
  values: name.optional().describe('A series of starting or fixed values. Default 0.'),
  weight: nonNegative.default(1),
  integrated,
  ...estimation,
});
export type RecruitmentDeviations = z.infer<typeof deviations>;

const destination = section({
  stock: name.optional().describe('Default: each stock of the pool.'),
  habitat: name.optional().describe("Default: the stock's `habitat`, or by attraction."),
  settlement: name.optional().describe('Default: each settlement.'),
  share: modelNumber.optional().describe('Default 1.'),
  logWeight: modelNumber.optional().describe('Multiplies `share` by e to this power.'),
});

/** A spawning pool: the stocks whose spawning output is summed, and the curve that turns it into recruits. */
export const pool = section({
  curve: z.enum(['beverton-holt', 'ricker', 'ricker-power', 'shepherd', 'survival', 'hockey-stick', 'constant']),
  logR0: modelNumber
    .optional()
    .describe(
      'The logarithm of unfished recruits from the peak spawning season. Needed but for `logSlope`, and for a random walk from `initial.numbers`.',
    ),
  steepness: modelNumber.optional().describe('Give one of steepness, alpha and logAlpha.'),
  alpha: modelNumber.optional().describe('The maximum lifetime reproductive rate.'),
  logAlpha: modelNumber.optional(),
  power: modelNumber
    .optional()
    .describe('For `ricker-power`, `shepherd` and `survival`: the power in the density dependence.'),
  mortalityRelief: modelNumber
    .optional()
    .describe(
      'For `survival`, in place of steepness: the share of the mortality of the young that goes as spawning output nears 0.',
    ),
  breakpoint: modelNumber
    .optional()
    .describe('For `hockey-stick`: the share of unfished spawning output below which recruits fall.'),
  floor: modelNumber.optional().describe('For `hockey-stick`: the share of R0 that recruits fall to. Default 0.'),
  logSlope: modelNumber
    .optional()
    .describe('For `beverton-holt` as R = a·S / (1 + b·S), in place of `logR0` and steepness: log a.'),
  logSaturation: modelNumber.optional().describe('With `logSlope`: log b.'),
  capSpawn: z.boolean().optional().describe('Spawning output above the unfished level counts as that level.'),
  addedSpawn: toMatch(
    'SS3',
    nonNegative
      .optional()
      .describe(
        'A small constant that is added to spawning output in fitted and projected years, but not in equilibria.',
      ),
  ),
  spawningHabitat: name.optional().describe('All fish in this habitat spawn for the pool, in place of its own stocks.'),
  logMultiplier: modelNumber
    .optional()
    .describe('A regime: shifts recruits without changing unfished spawning output.'),
  multipliesInitial: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        '`logMultiplier` multiplies the recruits of the initial equilibrium, and not the curve that gives them. Default: if there is an `addedSpawn`.',
      ),
  ),
  initialPenaltyWeight: toMatch(
    'SS3',
    nonNegative
      .optional()
      .describe(
        'Draws `logMultiplier` of the year before the first towards 0, as a mean of deviations over a lifetime.',
      ),
  ),
  prehistoric: section({
    until: year.describe('The last year whose recruits do not depend on spawning output.'),
    logRecruits: modelNumber.describe('The logarithm of their median.'),
  }).optional(),
  recent: toMatch(
    'SS3',
    section({
      from: year.describe('The first year whose recruits, before their deviation, do not come from the curve.'),
      meanOf: yearRange.optional().describe('They are the mean of these earlier years. Default: they are R0.'),
      multiplier: nonNegative.optional(),
    })
      .optional()
      .describe(
        'A level of recruits for the latest years. It goes on in projections, unless their `recruitment.from` is given.',
      ),
  ),
  deviations: deviations.optional(),
  compensation: compensation.optional(),
  split: z.array(destination).optional().describe('Where recruits go. Shares are scaled to add to 1. Default: evenly.'),
});
export type Pool = z.infer<typeof pool>;
