import { z } from 'zod';
import { name, named, positive, season, section, toMatch, year, yearRange } from './fields.js';
import { fishingDeviations } from './grid-deviations.js';
import { estimation, modelNumber } from './number.js';
import { observationSettings } from './observation.js';
import { ageSchedule, fleetSchedule } from './schedule.js';
import { growth } from './stock.js';

const openYears = {
  from: year.optional().describe("The fleet's first year. Default: that of its first catch row."),
  to: year.optional().describe('Default: the last year of the model.'),
};

const solving = {
  iterations: z.int().min(1).max(20).default(4),
  solver: toMatch(
    'SS3',
    z
      .enum(['newton', 'hybrid'])
      .optional()
      .describe("Default `newton`. `hybrid` is Methot and Wetzel's (2013), which converges more slowly."),
  ),
};

const byEffort = section({
  method: z.literal('effort'),
  catchability: modelNumber.optional().describe('q. Default 1.'),
  effort: modelNumber.describe("f, spread evenly over the fleet's seasons."),
  from: year.optional().describe('Default: the first year of the model.'),
  to: openYears.to,
}).describe('F = catchability × effort.');

const byParameters = section({
  method: z.literal('parameters'),
  start: positive.default(0.05).describe('The starting value of each F.'),
  values: name.optional().describe('A series of starting or fixed values, in place of `start`.'),
  ...openYears,
  estimate: estimation.estimate,
  phase: estimation.phase,
  label: estimation.label,
  max: positive.default(5),
  fixedYears: z.array(year).optional().describe('Years whose F is held at its starting value.'),
  tied: z
    .array(section({ ...yearRange.shape, meanOf: yearRange }))
    .optional()
    .describe('Runs of years whose F is no parameter, but the geometric mean of those of other years.'),
  omittedFromZ: toMatch(
    'BAM',
    z.boolean().optional().describe('In the fitted years its catch is predicted, but takes no fish from the stock.'),
  ),
  solved: section({ years: z.array(year).min(1), ...solving })
    .optional()
    .describe('Years whose F is no parameter, but is solved from the catch.'),
}).describe('One F for each year, or each season if the catch is by season. A catch of 0 closes the fleet.');

const byCatch = section({
  method: z.literal('catch'),
  max: positive.default(5).describe('F bends smoothly to this limit when the catch cannot be taken.'),
  ...solving,
  ...openYears,
}).describe("F is solved in each season to take that season's catch.");

const byRandomWalk = section({
  method: z.literal('random-walk'),
  ages: z
    .array(z.int().min(0))
    .min(1)
    .optional()
    .describe(
      'Each has a log F, which holds until the next that is listed. Younger fish have no F. Default: all ages.',
    ),
  start: positive.default(0.2).describe('The starting value of each F.'),
  from: byEffort.shape.from,
  to: openYears.to,
  deviations: fishingDeviations,
}).describe("The log of each age's F takes a random walk over the years. It multiplies any `selectivity`.");

const earlyF = section({
  meanOf: yearRange.describe("The years of the fleet's own F whose geometric mean it follows."),
  multiplier: modelNumber.optional().describe('Default 1.'),
  total: modelNumber
    .optional()
    .describe(
      "Is shared among the fleets that give one, in proportion to their means. The fleet's part replaces its mean.",
    ),
});
export type EarlyF = z.infer<typeof earlyF>;

export const fleet = section({
  type: z
    .enum(['directed', 'bycatch', 'survey', 'predator'])
    .default('directed')
    .describe("A survey kills no fish. A predator's kill is natural mortality."),
  habitats: z.array(name).min(1).optional().describe('Default: all.'),
  seasons: z.array(season).min(1).optional().describe('Default: all.'),
  fishing: z
    .discriminatedUnion('method', [byEffort, byParameters, byCatch, byRandomWalk])
    .optional()
    .describe('How its apical F is found. Default: `parameters`. A survey or predator has none.'),
  initialF: z
    .union([modelNumber, section({ bySeason: z.array(modelNumber) }), earlyF])
    .optional()
    .describe("F in the initial equilibrium: a year's total, the yearly rate in each season, or a tie to its later F."),
  predation: modelNumber
    .optional()
    .describe('For a predator: M2, the yearly rate of mortality on fully selected fish.'),
  predationBySeason: z.array(modelNumber).optional().describe('Multiplies `predation` in each season. Default 1.'),
  selectivity: fleetSchedule.optional().describe('Vulnerability to capture. Default 1.'),
  retention: fleetSchedule.optional().describe('The share of legal fish that is kept. Default 1; 0 for bycatch.'),
  sizeLimit: modelNumber.optional().describe('Shorter fish are released. 0 is no limit.'),
  maximumSize: modelNumber.optional().describe('Longer fish are released. 0 is no limit.'),
  releaseMortality: fleetSchedule.optional().describe('The share of released fish that die. Default 1.'),
  growth: growth.optional().describe("The lengths at age of the fish that it meets, in place of each stock's own."),
  weights: named(ageSchedule).optional().describe('The weight of one caught fish, by stock, sex or group.'),
  observations: observationSettings.prefault({}),
});
export type Fleet = z.infer<typeof fleet>;
export type Fishing = NonNullable<Fleet['fishing']>;
