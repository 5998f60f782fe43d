import { z } from 'zod';
import { fraction, name, named, nonNegative, positive, season, section, toMatch, year, yearRange } from './fields.js';
import type { Fleet } from './fleet.js';

const names = z.array(name).min(1);
const innerFraction = z.number().gt(0).lt(1);
const counted = z.enum(['landings', 'kill']);
const mean = z.enum(['arithmetic', 'geometric']);
const unit = z.enum(['weight', 'numbers']);
const givenF = z.union([nonNegative, section({ bySeason: z.array(nonNegative) })]);

const summedF = toMatch(
  'SS3',
  nonNegative.describe("The scaled fleets' yearly rates of F, summed over fleets and seasons."),
);

/** The ways in which one F can stand for a year. */
export const fishingMeasure = z.enum([
  'exploitation-biomass',
  'exploitation-numbers',
  'apical-sum',
  'pooled-ages',
  'mean-of-ages',
  'apical',
]);
export type FishingMeasure = z.infer<typeof fishingMeasure>;

/** The rules by which the minimum stock size follows natural mortality. */
export const mortalityRules = ['1-M', '1-M-capped'] as const;

/** The reference points that can stand for a fishing rate. */
export const referenceNames = ['msy', 'spr', 'spawnTarget', 'f01', 'fMax'] as const;
export type ReferenceName = (typeof referenceNames)[number];

const unsupported = z
  .array(z.string())
  .optional()
  .describe('Settings of an imported model that have no counterpart here. Advice is refused while any is listed.');

const regulations = {
  multiplier: nonNegative.optional().describe('Multiplies its effort.'),
  sizeLimit: nonNegative.optional().describe('A new minimum size. 0 is none.'),
  maximumSize: nonNegative.optional().describe('A new maximum size. 0 is none.'),
  retention: fraction.optional().describe('A new share of legal fish that is kept, in place of its retention curve.'),
  releaseMortality: fraction.optional(),
};

const fleetRule = section({
  role: z.enum(['scaled', 'held', 'removed']).optional().describe('Default: `scaled` if directed, `held` if bycatch.'),
  inYield: z.boolean().optional().describe('Whether its catch counts as yield. Default: if it is directed.'),
  years: yearRange.optional().describe('The years of its recent effort, if not `years.effort`.'),
  f: givenF.optional().describe("In place of recent effort: a year's apical F, or the yearly rate in each season."),
  ...regulations,
});
export type FleetRule = z.infer<typeof fleetRule>;

export function roleOf({ type }: Pick<Fleet, 'type'>, rule?: FleetRule): NonNullable<FleetRule['role']> {
  return rule?.role ?? (type === 'directed' ? 'scaled' : 'held');
}

const measure = {
  quantity: counted.optional().describe('`kill` adds dead discards. Default: `landings`.'),
  unit: unit.optional().describe('Default: `weight`.'),
};

const shareGroups = named(section({ fleets: names, share: nonNegative })).describe('Shares are scaled to add to 1.');
export type ShareGroups = z.infer<typeof shareGroups>;

const basis = section({
  years: section({
    effort: yearRange.optional().describe('Default: the last three.'),
    gear: yearRange.optional().describe('Selectivity, retention and size limits. Default: the last.'),
    biology: yearRange.optional().describe('M, weight and fecundity. Default: the last.'),
    movement: yearRange.optional().describe('Default: those of `biology`.'),
    settlement: yearRange.optional().describe('Where recruits go. Default: those of `biology`.'),
  })
    .optional()
    .describe('The years whose mean stands for the future.'),
  effortMean: mean.optional().describe("Of each fleet's F over its years of recent effort. Default: `arithmetic`."),
  fleets: named(fleetRule).optional(),
  yield: section({
    quantity: measure.quantity,
    stocks: names.optional().describe('Default: all.'),
    habitats: names.optional().describe('Habitats, or areas. Default: all.'),
  })
    .optional()
    .describe('The weight that MSY, F0.1 and Fmax maximise.'),
  shares: section({ groups: shareGroups, ...measure })
    .optional()
    .describe('Shares of the catch that hold in every equilibrium.'),
  spr: z
    .union([innerFraction, z.array(innerFraction).min(1)])
    .optional()
    .describe('The target spawning potential ratio (SPR), and any others to report. Default 0.3.'),
  sprRecruits: section({
    from: z.enum(['curve', 'mean', 'unfished']).describe('`unfished` is R0, with any `logMultiplier` that goes on.'),
    years: yearRange.optional().describe('Of the mean. Default: the fitted years that have deviations, or else all.'),
  })
    .optional()
    .describe('The recruits at which SPR points give their SSB and yield. Default: those that the curve sustains.'),
  spawnTarget: innerFraction.optional().describe('The biomass target, as a fraction of unfished SSB. Default 0.4.'),
  spawnTargetOf: z
    .enum(['unfished', 'virgin'])
    .optional()
    .describe('`unfished` (the default) has recent biology, and `virgin` that of the first year.'),
  setBy: z
    .enum(['weakest', 'total'])
    .optional()
    .describe('Whether targets are met by every spawning pool (the default), or by their sum.'),
  msyProxy: z
    .union([z.enum(['spr', 'spawnTarget', 'f01', 'fMax']), section({ summed: summedF })])
    .optional()
    .describe('The MSY proxy: reports this point as MSY.'),
  rescaleCurve: z
    .boolean()
    .optional()
    .describe('Keeps R0 and steepness under recent biology, which moves the stock-recruit curve. Default: false.'),
  regime: z.boolean().optional().describe("Whether the last year's `logMultiplier` goes on. Default: true."),
});

/** One way to define equilibria: which fleets vary, what counts as yield, and under which conditions. */
export type BasisSettings = z.infer<typeof basis>;

export const referencePoints = section({
  ...basis.shape,
  fishingMortality: fishingMeasure
    .optional()
    .describe('The F of reference points, status and projections. Default: that of `reporting`.'),
  alternatives: named(basis).optional().describe('Other definitions to report. Each gives only what differs.'),
  status: section({
    reference: z
      .enum(referenceNames)
      .optional()
      .describe('Gives the maximum fishing mortality threshold (MFMT) and the target SSB. Default: `msy`.'),
    minimumStockSize: z
      .union([z.number().gt(0).max(1), z.enum(mortalityRules)])
      .optional()
      .describe(
        'The minimum stock size threshold (MSST), as a fraction of the target SSB. `1-M` is at least 0.5, and `1-M-capped` is also at most 0.75. Default 0.5.',
      ),
    naturalMortality: innerFraction.optional().describe('The M of `1-M`. Default: the mean M of unfished spawners.'),
    years: yearRange.optional().describe('The years whose mean F is F current. Default: the last three.'),
    mean: mean.optional().describe('Of F current. Default: `arithmetic`.'),
  }).optional(),
  unsupported,
});
export type ReferencePointSettings = z.infer<typeof referencePoints>;

const harvest = {
  f: z
    .union([
      z.enum(['none', 'closed', 'current', 'rebuild', ...referenceNames]),
      nonNegative,
      section({ spr: innerFraction }),
      section({ apical: nonNegative }),
      section({ summed: summedF }),
    ])
    .optional()
    .describe(
      '`none` stops every fleet, and `closed` the scaled ones. A number is F as `reporting` defines it. ' +
        "`apical` is the sum of the scaled fleets' F.",
    ),
  under: name.optional().describe('The alternative whose reference point `f` is. The fleets that it scales follow.'),
  quota: z
    .union([nonNegative, z.literal('rebuild')])
    .optional()
    .describe("In place of `f`: the scaled fleets' yearly catch, in the model's units."),
  times: nonNegative.optional().describe('Multiplies the F or the quota.'),
  catchTimes: nonNegative.optional().describe('Multiplies the catch that `f` gives.'),
};

const step = section({ from: year, ...harvest });
export type HarvestStep = z.infer<typeof step>;

const knownCatch = section({
  year,
  season: season.optional().describe('Default: the whole year.'),
  fleet: name,
  catch: nonNegative.optional(),
  f: nonNegative.optional().describe("In place of `catch`: a year's apical F, or a season's yearly rate."),
  ...measure,
});
export type KnownCatch = z.infer<typeof knownCatch>;

const change = section({ from: year, fleets: names, ...regulations });
export type Change = z.infer<typeof change>;

/** What a scenario takes from `projections`, unless it has its own. */
const policy = {
  known: z.array(knownCatch).optional().describe('Catches or F that are already settled. They override the rest.'),
  changes: z.array(change).optional().describe('Regulations from a year on. A later one replaces an earlier.'),
  catchBasis: section(measure).optional().describe('What quotas, shares and caps count.'),
  shares: z
    .union([
      section({ from: year.optional(), groups: shareGroups }),
      z.array(section({ from: year, groups: shareGroups })),
    ])
    .optional()
    .describe('Shares of the catch in every year. Default: those of the reference points.'),
  caps: z
    .array(section({ from: year.optional(), fleets: names, catch: nonNegative }))
    .optional()
    .describe(
      'The most that some fleets may take together in a year. A later cap on the same fleets replaces an earlier.',
    ),
  benchmarks: z
    .enum(['base', 'own'])
    .optional()
    .describe(
      "`own` solves the MFMT, the MSST and the target again under the scenario's changes and shares. " +
        'Default: `own` for `advise`, and `base`, those of `referencePoints`, for `project`.',
    ),
  rescaleCatches: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe(
        '`catchTimes`, each cap and the shares multiply catches in turn, known ones too, and F is solved anew for every fleet and season.',
      ),
  ),
  implementationErrors: z
    .array(section({ year, logMultiplier: z.union([z.number(), name]) }))
    .optional()
    .describe("A year's catches are those that were set, times exp of a number or of a named entry of `parameters`."),
  controlRule: section({
    full: positive.describe('F is in full above this fraction.'),
    zero: nonNegative.describe('F ramps down to 0 at this fraction.'),
    cutoff: nonNegative.optional().describe('F drops to 0 under this fraction.'),
    of: z
      .enum(['unfished', 'virgin', 'msy', 'target'])
      .optional()
      .describe('The SSB that the fractions are of. Default: `unfished`.'),
    linearIn: z.enum(['f', 'catch']).optional().describe('Default: `f`. `catch` is the 40-10 rule.'),
    beforeBuffer: toMatch(
      'SS3',
      z.boolean().optional().describe('Spawning within the year is that which F would leave without `times`.'),
    ),
  }).optional(),
  recruitment: section({
    from: z
      .enum(['curve', 'mean', 'unfished'])
      .optional()
      .describe(
        "Default: the model's own rule, which is the curve unless a pool is `prehistoric` or `recent`. `unfished` is R0.",
      ),
    years: yearRange.optional().describe('Of the mean. Default: the last ten.'),
    multiplier: nonNegative.optional(),
    persist: z
      .boolean()
      .optional()
      .describe(
        'The last deviation fades by its correlation. Default: it ends, unless it is integrated or a random walk from `initial.numbers`.',
      ),
    deviations: z
      .boolean()
      .optional()
      .describe("`false` leaves out the model's own deviations and bias correction in projected years."),
  }).optional(),
};

const scenario = section({
  description: z.string().optional(),
  from: year.optional().describe('Its first year. F is current until then.'),
  ...harvest,
  maxSummedF: toMatch(
    'SS3',
    positive
      .optional()
      .describe(
        "A smooth limit on the scaled fleets' yearly rates of F, summed over fleets and seasons, before `times`.",
      ),
  ),
  setAhead: toMatch(
    'SS3',
    z
      .enum(['with-deviations', 'without-deviations'])
      .optional()
      .describe(
        "All years' catches come from a projection without implementation errors, and with or without recruitment deviations.",
      ),
  ),
  reportsOwnLimit: toMatch(
    'SS3',
    z
      .boolean()
      .optional()
      .describe("Gives the dead catch at its own F, which is SS3's OFL, and warns where the OFL here differs."),
  ),
  schedule: z.array(step).optional().describe('Later rules, each from its own year.'),
  ...policy,
});
export type Scenario = z.infer<typeof scenario>;

const futureYears = z.union([yearRange, z.literal('projected')]).optional();

export const projections = section({
  to: year.optional().describe('The last year. Default: 2032.'),
  years: section({
    effort: yearRange.optional(),
    gear: futureYears,
    biology: futureYears,
    naturalMortality: futureYears.describe('Default: those of `biology`.'),
    movement: futureYears,
    settlement: futureYears,
  })
    .optional()
    .describe("Default: those of the reference points. `projected` takes the model's own values in each year."),
  relativeF: named(givenF).optional().describe("The scaled fleets' F, in place of recent effort. Others have none."),
  rescaleCurve: z.boolean().optional().describe('Default: as in the reference points.'),
  regime: z
    .union([z.boolean(), z.literal('projected')])
    .optional()
    .describe("Default: as in the reference points. `projected` takes each year's own curve and `logMultiplier`."),
  maxF: positive.optional().describe("The limit on a fleet's yearly rate of F when it seeks a catch. Default 5."),
  spawnFloor: fraction
    .optional()
    .describe('A quota is cut to keep each pool above this fraction of its unfished SSB. Default 0.001.'),
  ...policy,
  scenarios: named(scenario).optional().describe("The first is the model's own."),
  rebuilding: section({
    from: year.optional().describe('The first year of the plan. Default: the first projected year.'),
    by: year.optional().describe('Default: the last projected year.'),
    probability: innerFraction
      .optional()
      .describe(
        'The share of stochastic runs in which a rebuilding F or catch must rebuild. Default: it rebuilds at the estimates.',
      ),
  }).optional(),
  overfishingLimit: z
    .enum(['effort', 'reportedF'])
    .optional()
    .describe(
      'What is constant at the MFMT, for the overfishing limit (OFL), for overfishing and for a rule that names a reference point: ' +
        "the scaled fleets' `effort` (the default), or F as `reporting` defines it.",
    ),
  acceptableCatch: section({
    pStar: innerFraction.optional().describe('P*, the accepted probability of overfishing.'),
    logSd: positive.optional().describe('Of the OFL, for `pStar`. Default: its spread over stochastic runs.'),
    fractionOfF: z
      .number()
      .gt(0)
      .max(1)
      .optional()
      .describe("In place of `pStar`: the ABC is the yield at this fraction of the scaled fleets' F at the MFMT."),
  })
    .optional()
    .describe('The rule for the acceptable biological catch (ABC).'),
  stochastic: section({
    runs: z.int().min(2).max(20_000).optional().describe('Default 1000.'),
    seed: z.int().optional().describe('Default 1.'),
    parameters: z.boolean().optional().describe('Whether parameters are drawn. Default: true.'),
    recruitmentSd: nonNegative.optional().describe("Of the log deviations. Default: the model's."),
    recruitmentCorrelation: z.number().gt(-1).lt(1).optional().describe("Default: the model's."),
    interval: innerFraction.optional().describe('The share of runs inside an interval. Default 0.9.'),
  }).optional(),
  unsupported,
});
export type ProjectionSettings = z.infer<typeof projections>;

/** A file of these settings alone. */
export const adviceSettings = section({
  referencePoints: referencePoints.optional(),
  projections: projections.optional(),
});
export type AdviceSettings = z.infer<typeof adviceSettings>;

const orCurrent = <Value extends z.ZodType>(value: Value) => z.array(z.union([z.literal('current'), value])).min(1);

const requests = section({
  from: year.optional().describe('The first year of the changes. Default: the first without known catches.'),
  allocations: orCurrent(named(nonNegative))
    .optional()
    .describe('Each gives a share to every sector of the catch shares.'),
  sizeLimits: section({
    fleets: names,
    sizes: orCurrent(nonNegative).describe('Minimum sizes, in the units of the model.'),
    retention: regulations.retention,
  }).optional(),
  bycatchEffort: section({
    fleets: names.optional().describe('Default: all that are held.'),
    multipliers: orCurrent(nonNegative),
  }).optional(),
  recruitment: orCurrent(policy.recruitment.unwrap()).optional(),
}).describe(
  "A council's requests. Every combination is the first scenario with those changes, and `current` is no change.",
);
export type Requests = z.infer<typeof requests>;

/** A file of settings for `advise`. */
export const committeeSettings = section({ ...adviceSettings.shape, requests: requests.optional() });
export type CommitteeSettings = z.infer<typeof committeeSettings>;

/** 2032 unless another is given, or ten years on for a model that ends after it or over a century before. */
export function lastProjectedYear(lastFitted: number, { to }: ProjectionSettings = {}): number {
  return to ?? (lastFitted < 2032 && lastFitted >= 1932 ? 2032 : lastFitted + 10);
}

/** The shares that the projections end with, in the form that reference points take. */
export function latestShares({ shares = [], catchBasis }: ProjectionSettings): ReferencePointSettings['shares'] {
  const latest = [shares]
    .flat()
    .sort((one, other) => (one.from ?? 0) - (other.from ?? 0))
    .at(-1);
  return latest && { groups: latest.groups, ...catchBasis };
}
