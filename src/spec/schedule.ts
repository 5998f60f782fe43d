import { z } from 'zod';
import { keyedByNumber, name, named, section, toMatch } from './fields.js';
import { gridDeviations } from './grid-deviations.js';
import { modelNumber, type ModelNumber } from './number.js';

const knots = z.union([keyedByNumber(modelNumber), z.array(section({ at: modelNumber, level: modelNumber }))]).meta({
  id: 'knots',
  description: 'Values by age or length, or a rising list of points whose places may be estimated.',
});
export type Knots = z.infer<typeof knots>;

const everyCurve = {
  from: z.number().optional().describe('Below this age or length the curve is `outside`.'),
  to: z.number().optional().describe('Above this age or length the curve is `outside`.'),
  outside: z.number().optional().describe('Default 0.'),
  added: toMatch('SS3', z.number().optional().describe('A constant that is added everywhere before normalising.')),
  normalise: z.boolean().optional().describe('Divides the curve by its largest value.'),
  levelFrom: z
    .union([z.number(), z.literal('peak')])
    .optional()
    .describe('After normalising, the curve keeps its value of this age or length, or never falls from its peak.'),
  multiplier: modelNumber.optional().describe('Multiplies the curve, after normalising.'),
  contrast: section({
    logRatios: knots.describe('At some ages or lengths, joined by straight lines.'),
    applies: z.boolean().describe('Whether this is the group whose curve is multiplied by e to their power.'),
  })
    .optional()
    .describe('For two groups, such as the sexes, that share a curve but for a ratio. The higher of their peaks is 1.'),
};

const limb = {
  midpoint: modelNumber,
  slope: modelNumber.optional().describe('1 / (1 + e^(−slope·(x − midpoint))). Give one of slope, spread, width95.'),
  spread: modelNumber.optional().describe('1 / slope.'),
  width95: modelNumber.optional().describe('The distance from 50% to 95%.'),
};
const limbSection = section(limb);
export type Limb = z.infer<typeof limbSection>;

const stretchedLimb = section({
  midpointLogit: modelNumber.describe("Where it is half way, as a share of the limb's range."),
  slope: modelNumber,
});

const height = {
  asymptote: modelNumber.optional().describe('Default 1.'),
  asymptoteLogit: modelNumber.optional(),
};

const meanOver = section({ from: z.number(), to: z.number() })
  .optional()
  .describe('Scales to a geometric mean of 1 over this range, in place of a peak of 1.');

const argument = z.enum(['length', 'weight']).optional().describe('For a curve at length: its x. Default length.');

export const curve = z
  .discriminatedUnion('curve', [
    section({ curve: z.literal('constant'), level: modelNumber.optional().describe('Default 1.'), ...everyCurve }),
    section({
      curve: z.literal('logistic'),
      ...limb,
      ...height,
      left: modelNumber.optional().describe('The asymptote on the left. Default 0.'),
      ...everyCurve,
    }),
    section({
      curve: z.literal('double-logistic'),
      rising: limbSection,
      falling: limbSection,
      ...height,
      ...everyCurve,
    }).describe('rising × (1 − falling), normalised unless an asymptote is given.'),
    section({
      curve: z.literal('double-normal'),
      peak: modelNumber.describe('Where the plateau starts.'),
      topLogit: modelNumber.describe("The plateau's width, as a logit of the room that is left."),
      logRise: modelNumber.describe('The rising side is exp(−(x − peak)² / e^logRise).'),
      logFall: modelNumber,
      startLogit: modelNumber.optional().describe('Pins the value at `start`.'),
      endLogit: modelNumber.optional().describe('Pins the value at `end`.'),
      endLevel: modelNumber.optional().describe('In place of `endLogit`. It may be above 1.'),
      smooth: z
        .boolean()
        .optional()
        .describe('`false` joins the sides to the plateau exactly at its ends. Default true.'),
      topLimit: z.number().optional().describe('The farthest that the plateau reaches. Default: 0.99 of `holdFrom`.'),
      unpinnedAt: toMatch(
        'SS3',
        z.number().optional().describe('In years in which a pin is fixed at this value, it is lifted.'),
      ),
      apex: modelNumber.optional().describe("The plateau's height. Default 1."),
      start: z.number().optional().describe('Default: the first age or length. Below it the curve tapers as x².'),
      end: z.number().optional().describe('Default: `holdFrom`, or the last age or length.'),
      holdFrom: z.number().optional().describe('The curve is level from here on.'),
      narrowestTop: toMatch(
        'SS3',
        z
          .number()
          .optional()
          .describe('The least width of the plateau. Default: the spacing of the middle ages or lengths.'),
      ),
      endScaledByApex: toMatch(
        'SS3',
        z.boolean().optional().describe('The value that `endLogit` pins is multiplied by `apex`.'),
      ),
      ...everyCurve,
    }),
    section({
      curve: z.literal('half-normal'),
      peak: modelNumber.optional(),
      peakLogit: modelNumber.optional().describe('In place of `peak`: as a share of the last age or length.'),
      logRise: modelNumber,
      ...everyCurve,
    }).describe('exp(−(x − peak)² / e^logRise) up to the peak, and 1 beyond it.'),
    section({
      curve: z.literal('gaussian-tail'),
      rising: limbSection.optional().describe('The curve below `peak`. Give one of rising, level, levelLogit.'),
      level: modelNumber.optional().describe('Its one value below `peak`.'),
      levelLogit: modelNumber.optional(),
      peak: modelNumber.describe('Where the tail starts.'),
      width: modelNumber,
      ...everyCurve,
    }).describe('exp(−((x − peak) / width)²) from the peak on. It is normalised, unless `normalise` is false.'),
    section({
      curve: z.literal('undersized'),
      limit: modelNumber.describe('A length.'),
      meanLength: z.array(modelNumber).describe('One for each age.'),
      cv: modelNumber.describe('Of length at age, which is normal.'),
      ...everyCurve,
    }).describe('A curve of age: the share of the fish that are shorter than a limit.'),
    section({
      curve: z.literal('plateau-logistic'),
      peak: modelNumber.describe('Where the plateau starts.'),
      topWidth: modelNumber,
      start: z.number().optional().describe('Default: the first age or length.'),
      startLevel: modelNumber.describe('The value at `start`.'),
      endLogit: modelNumber.describe('Of the value at the last age or length.'),
      rising: stretchedLimb,
      falling: stretchedLimb,
      joins: z
        .enum(['soft', 'sharp', 'whole-age'])
        .optional()
        .describe('How the limbs meet the plateau. Default `sharp`.'),
      ...everyCurve,
    }).describe('Logistic limbs, each stretched from its end to a plateau of 1.'),
    section({
      curve: z.literal('segments'),
      values: knots,
      atLowerEdges: toMatch(
        'SS3',
        z.boolean().optional().describe('Each length bin takes the value at its lower edge.'),
      ),
      ...everyCurve,
    }).describe('Straight lines between the knots, and level beyond them.'),
    section({
      curve: z.literal('random-walk'),
      steps: keyedByNumber(modelNumber).describe('The log change on reaching each age or length. Others are 0.'),
      meanOver,
      ...everyCurve,
    }),
    section({
      curve: z.literal('log-linear'),
      logValues: keyedByNumber(modelNumber).describe('At its knots. It is level beyond them.'),
      meanOver,
      ...everyCurve,
    }).describe('Straight lines on the log scale, with a peak of 1.'),
    section({
      curve: z.literal('spline'),
      logValues: keyedByNumber(modelNumber).describe('At its knots.'),
      startSlope: modelNumber
        .optional()
        .describe('Of the logarithm at the first knot. Default: it has no curvature there.'),
      endSlope: modelNumber.optional(),
      meanOver,
      ...everyCurve,
    }).describe(
      'A cubic spline on the log scale, with a peak of 1. It is level from the first point past its last knot.',
    ),
    section({
      curve: z.literal('logits'),
      logits: keyedByNumber(modelNumber).describe('Each holds from its age or length on.'),
      highest: toMatch('SS3', z.number().optional().describe('Shifts all the logits so that the highest is this.')),
      mean: toMatch(
        'SS3',
        section({ from: z.number(), to: z.number(), logit: z.number() })
          .optional()
          .describe('Shifts all the logits so that their mean over this range is `logit`.'),
      ),
      ...everyCurve,
    }),
    section({
      curve: z.literal('exponential-logistic'),
      peak: modelNumber,
      slope: modelNumber,
      dome: modelNumber.describe('γ, between 0 and 1. Near 0 the curve is level beyond its peak.'),
      ...everyCurve,
    }).describe('e^(γ·u) / (1 − γ·(1 − e^u)), with u = slope·(peak − x).'),
    section({
      curve: z.literal('cumulative-normal'),
      mean: modelNumber,
      sd: modelNumber,
      lag: toMatch(
        'SS3',
        z.number().optional().describe('Each age or length takes the value of the one this far below it.'),
      ),
      ...height,
      ...everyCurve,
    }).describe('Stretched to run from 0 at the first age or length to the asymptote at the last.'),
    section({
      curve: z.literal('power'),
      coefficient: modelNumber,
      exponent: modelNumber,
      of: argument,
      ...everyCurve,
    }),
    section({
      curve: z.literal('linear'),
      intercept: modelNumber,
      slope: modelNumber,
      of: argument,
      ...everyCurve,
    }).describe('Never below 0.'),
  ])
  .meta({ id: 'curve', description: 'A function of whole age, or of the middle of each length bin.' });
export type Curve = z.infer<typeof curve>;

const mirror = section({
  mirror: name.describe('The fleet whose schedule this one shares.'),
  from: everyCurve.from,
  to: everyCurve.to,
});
export type Mirror = z.infer<typeof mirror>;

export interface StepsByAge {
  byAge: Record<string, ModelNumber>;
  interpolate?: 'whole-age' | 'exact-age';
}

/** A schedule that is put together from others. */
export type JoinedSchedule =
  | { fromYear: Record<string, AgeSchedule> }
  | { fromAge: Record<string, AgeSchedule> }
  | { highestOf: AgeSchedule[] }
  | { mixtureOf: { weight: ModelNumber; schedule: AgeSchedule }[]; normalise?: boolean };

export function isJoined(schedule: object): schedule is JoinedSchedule {
  return 'fromYear' in schedule || 'fromAge' in schedule || 'highestOf' in schedule || 'mixtureOf' in schedule;
}

/** The schedules that one is put together from, each with the keys that lead to it. */
export function joinedParts(schedule: JoinedSchedule): [(string | number)[], AgeSchedule][] {
  if ('highestOf' in schedule) return schedule.highestOf.map((part, place) => [['highestOf', place], part]);
  if ('mixtureOf' in schedule)
    return schedule.mixtureOf.map((part, place) => [['mixtureOf', place, 'schedule'], part.schedule]);
  const [key, parts] = 'fromYear' in schedule ? ['fromYear', schedule.fromYear] : ['fromAge', schedule.fromAge];
  return Object.entries(parts)
    .sort(([one], [other]) => Number(one) - Number(other))
    .map(([start, part]) => [[key, start], part]);
}

/** The place of the part that holds in a year or at an age: the last to have started, or else the first. */
export function partAt(parts: Record<string, unknown>, point: number): number {
  return Math.max(0, Object.keys(parts).filter((start) => Number(start) <= point).length - 1);
}

/** A value for each age, and perhaps each season. */
export type AgeSchedule =
  | ModelNumber
  | ModelNumber[]
  | StepsByAge
  | { byClass: ModelNumber[] }
  | { bySeason: AgeSchedule[] }
  | { bySettlement: Record<string, AgeSchedule> }
  | { table: string }
  | JoinedSchedule
  | Curve;

export const ageSchedule: z.ZodType<AgeSchedule, AgeSchedule> = z
  .lazy(() =>
    z.union([
      modelNumber,
      z.array(modelNumber).describe('One for each age, from `ages.first` to `ages.last`.'),
      section({
        byAge: keyedByNumber(modelNumber).describe('Each value holds from its age on; the first, before it too.'),
        interpolate: z.enum(['whole-age', 'exact-age']).optional().describe('Joins the values by straight lines.'),
      }),
      section({ byClass: z.array(modelNumber).describe('One for each season of life since recruitment.') }),
      section({ bySeason: z.array(ageSchedule) }),
      section({ bySettlement: named(ageSchedule).describe('One for each entry of `spawning.settlements`.') }),
      section({ table: name.describe('A name in the table of values at age.') }),
      section({
        fromYear: keyedByNumber(ageSchedule).describe(
          'Each schedule holds from its year on; the first, before it too.',
        ),
      }),
      section({
        fromAge: keyedByNumber(ageSchedule).describe('Each schedule holds from its age on; the first, before it too.'),
      }),
      section({ highestOf: z.array(ageSchedule).describe('The highest of these at each age.') }),
      section({
        mixtureOf: z.array(section({ weight: modelNumber, schedule: ageSchedule })).describe('Their weighted sum.'),
        normalise: everyCurve.normalise,
      }),
      curve,
    ]),
  )
  .meta({ id: 'ageSchedule' });

/** A value for each length bin. */
export const lengthSchedule = z
  .union([curve, z.array(modelNumber).describe('One for each length bin.')])
  .meta({ id: 'lengthSchedule' });
export type LengthSchedule = z.infer<typeof lengthSchedule>;

/** The product of a schedule at age and one at length. A part that is left out is 1. */
export const ageAndLength = { age: ageSchedule.optional(), length: lengthSchedule.optional() };

const fleetParts = {
  age: z.union([ageSchedule, mirror]).optional(),
  length: z.union([lengthSchedule, mirror]).optional(),
};

/** Selectivity, retention or release mortality. */
export const fleetSchedule = z
  .union([
    modelNumber,
    section({
      ...fleetParts,
      byStock: named(section(fleetParts)).optional().describe('Parts that differ for a stock, a sex or a group.'),
      ageDeviations: gridDeviations
        .optional()
        .describe('For selectivity: they multiply the part at age of every stock.'),
      lengthDeviations: gridDeviations.optional().describe('Likewise at length.'),
    }),
  ])
  .meta({ id: 'fleetSchedule', description: 'A parameter, or the product of a part at age and a part at length.' });
export type FleetSchedule = z.infer<typeof fleetSchedule>;
