/**
 * What reference points and projections give. Spawn, numbers and weights are in the model's own units unless a name
 * says otherwise. See docs/reference-points.md and docs/projections.md.
 */
import type { FishingMeasure, ReferenceName } from '../spec/advice.js';

/** `standardErrors` is absent without a Hessian, and leaves out any that would not be valid. */
export type WithErrors<Numbers> = Numbers & { standardErrors?: Partial<Numbers> };

/** A year of some part of the population. */
export interface Amounts {
  /** In the peak spawning season. */
  spawningOutput: number;
  recruits: number;
  /** At the start of the year. */
  biomass: number;
  /** The weight that all fleets keep. */
  landings: number;
  /** The weight that all fleets kill and do not keep, bycatch included. */
  deadDiscards: number;
}

export interface StockAmounts extends Amounts {
  /** From all fleets, as `referencePoints.fishingMortality` or else the model's `reporting` defines it. */
  fishingMortality: number;
}

export interface PoolAmounts extends StockAmounts {
  /** Spawn per recruit over that without fishing. */
  spr: number;
  /** Spawn over that without fishing. */
  depletion: number;
}

/** `spr` is that of the weakest pool or of all together, as `setBy` says. */
export interface Totals extends PoolAmounts {
  /** The scaled fleets' effort over their recent effort. */
  multiplier: number;
  /** The sum of the scaled fleets' apical F. */
  scaledF: number;
  /** The sum of the held fleets' apical F. */
  heldF: number;
  /** The weight that MSY maximises. */
  yield: number;
  yieldPerRecruit: number;
}

export interface Weights {
  yield: number;
  landings: number;
  deadDiscards: number;
  biomass: number;
}

export interface FleetAmounts {
  apicalF: number;
  landings: number;
  deadDiscards: number;
}

/** The population that one pattern of fishing would leave unchanged. */
export type Equilibrium = WithErrors<Totals> & {
  tonnes: WithErrors<Weights>;
  pounds: WithErrors<Weights>;
  stocks: ({ stock: string } & WithErrors<StockAmounts>)[];
  /** The spawning pools: the stocks of management, where the model's stocks are sexes or growth types. */
  pools: ({ pool: string } & WithErrors<PoolAmounts>)[];
  habitats: ({ habitat: string } & WithErrors<Amounts>)[];
  fleets: ({ fleet: string } & WithErrors<FleetAmounts>)[];
};

/**
 * - `unreachable`: the target is missed even with the scaled fleets closed. The point is that closure, the best
 *   attainable.
 * - `unbounded`: no F is high enough, as when yield per recruit never stops rising. The point is the highest F tried.
 */
export type Attainment = 'reached' | 'unreachable' | 'unbounded';

export type ReferencePoint = Equilibrium & {
  /** In words: `F at 30% SPR`. */
  label: string;
  outcome: Attainment;
  /** The fraction that was sought, for SPR and spawn targets. */
  target?: number;
};

/** One equilibrium along a curve of rising effort. */
export interface CurvePoint extends Totals {
  pools: ({ pool: string } & PoolAmounts)[];
}

/** What a set of reference points assumes. */
export interface Definition {
  /** Of `yield`, in words. */
  yield: string;
  /** Of `fishingMortality`, in words. */
  fishingMortality: string;
  /** The same by its key. Absent from older runs, whose F is that of `reporting`. */
  measure?: FishingMeasure;
  setBy: 'weakest' | 'total';
  fleets: { fleet: string; role: 'scaled' | 'held' | 'removed'; inYield: boolean }[];
  years: Record<'effort' | 'gear' | 'biology' | 'movement' | 'settlement', { from: number; to: number }>;
  /** In a state-space model: what the equilibria make of its processes, in words. */
  processes?: string[];
}

export type ReferenceSet = Record<ReferenceName, ReferencePoint> & {
  definition: Definition;
  /** At the further SPR targets, if several were given. */
  otherSpr: ReferencePoint[];
  unfished: Equilibrium;
  /** With the scaled fleets closed: the highest SPR that they can bring about. */
  closed: Equilibrium;
  /** At recent effort. */
  current: Equilibrium;
  curve: CurvePoint[];
};

export interface StatusNumbers {
  /** The mean of the recent years. */
  fishingMortality: number;
  /** F at the reference point, by the same definition. */
  threshold: number;
  /** Overfishing is above 1. Left out where the threshold is 0. */
  fRatio?: number;
  /** In the last year. */
  spawningOutput: number;
  target: number;
  minimumStockSize: number;
  targetRatio?: number;
  /** Overfished is under 1. Both ratios of spawn are left out where the target is 0. */
  minimumRatio?: number;
}

export type Standing = WithErrors<StatusNumbers> & { overfishing: boolean; overfished: boolean };

/** `pool` is absent on the rows of the total. */
export interface StatusYear {
  year: number;
  pool?: string;
  fishingMortality: number;
  spawningOutput: number;
  fRatio?: number;
  targetRatio?: number;
  minimumRatio?: number;
  /** On the rows of the total, if the fit has standard errors. */
  fRatioStandardError?: number;
  minimumRatioStandardError?: number;
}

/** The total, and each pool. */
export type Status = Standing & {
  reference: ReferenceName;
  /** The year of the spawn. */
  year: number;
  /** The years of F. */
  years: { from: number; to: number };
  /** Of F in those years. Default: arithmetic. */
  mean?: 'arithmetic' | 'geometric';
  /** Sums of apical F in those years. `effortRatio` is `scaledF` over its value at the reference point. */
  fleets: WithErrors<{ scaledF: number; otherF: number; effortRatio?: number }>;
  pools: ({
    pool: string;
    /** Its own, at the reference point. Absent from older runs. */
    spr?: number;
    /** Where there are several: against the F at which this pool alone meets the target. */
    own?: Standing & { outcome: Attainment; spr: number };
  } & Standing)[];
  /** Rows for the total, and for each pool if there are several. */
  history: StatusYear[];
};

export interface Units {
  /** Of catch and biomass: `tonnes`, `lb`, `thousands of lb`. */
  weight: string;
  numbers: string;
  spawn: string;
  /** In one unit of weight. */
  tonnes: number;
  pounds: number;
}

/** `refpoints.json` */
export type ReferencePoints = ReferenceSet & {
  /** Of the fit that they rest on. */
  converged: boolean;
  /** What a reader must not miss, in whole sentences. */
  warnings: string[];
  units: Units;
  status: Status;
  alternatives: Record<string, ReferenceSet>;
};

/**
 * Why a year's catch is not what was asked.
 * - `known`: known catches exceed the quota, or leave no open fleet to take the rest of it.
 * - `closed`: no fleet that the quota counts has any effort.
 */
export type Limit = 'maxF' | 'spawnFloor' | 'cap' | 'known' | 'closed';

export interface AreaDepletion {
  area: string;
  spawningOutput: number;
  /** Over the area's own without fishing. */
  depletion: number;
}

export interface ProjectedYear extends StockAmounts {
  year: number;
  /** The scaled fleets' apical F over its recent level. */
  multiplier: number;
  yield: number;
  /** Of the status reference point. Left out where it is 0. */
  fRatio?: number;
  targetRatio?: number;
  /** F over the F that takes this year's OFL. It is `fRatio` where the OFL holds the reported F. */
  limitRatio?: number;
  /** Whether F is above the F that takes the OFL, in the total or in any pool as `setBy` says. */
  overfishing: boolean;
  /** Whether its MFMT and OFL are solved under the scenario's own management. */
  benchmarks: 'base' | 'own';
  /** The quota, and what was taken against it. */
  asked?: number;
  taken?: number;
  limitedBy?: Limit;
  /** The yield at the overfishing threshold. */
  overfishingLimit: number;
  /** With `reportsOwnLimit`: the dead catch at the scenario's own F, before any control rule or buffer. */
  limitAtOwnF?: number;
  /** If there is a rule for it. */
  acceptableCatch?: number;
  /** A pool that dies out even without fishing has no depletion. */
  pools: { pool: string; spawningOutput: number; depletion?: number; fishingMortality: number }[];
  /** For one pool in several habitats. */
  areas?: AreaDepletion[];
  /** By stock, then habitat. */
  parts: ({ stock: string; habitat: string } & Amounts)[];
  /** `asked` and `taken` are for a known catch, in its own unit. */
  fleets: ({
    fleet: string;
    landedNumbers: number;
    deadDiscardNumbers: number;
    asked?: number;
    taken?: number;
  } & FleetAmounts)[];
}

export interface Interval {
  lower: number;
  median: number;
  upper: number;
  mean: number;
}

/** A year over all stochastic runs. Each run is judged against its own reference points. */
export interface StochasticYear {
  year: number;
  spawningOutput: Interval;
  recruits: Interval;
  landings: Interval;
  fishingMortality: Interval;
  overfishingLimit: Interval;
  probability: { overfishing: number; overfished: number; rebuilt: number };
}

/** The present status over the replicates of a bootstrap, each against its own reference points. */
export interface ReplicateStatus {
  replicates: number;
  intervals: Partial<Record<keyof StatusNumbers, Interval>>;
  probability: { overfishing: number; overfished: number };
}

export interface ScenarioResult {
  name: string;
  /** The user's description, or its rules in words. */
  description: string;
  /** What its quota counts, in words, if it has one. */
  quotaCounts?: string;
  /** Its own benchmarks, if its last year has them. Otherwise it stands on those of the projections. */
  reference?: Projections['reference'];
  years: ProjectedYear[];
  /** The year from which spawn stays at or above the target. Absent if there is none in the projection. */
  rebuildYear?: number;
  pools: { pool: string; rebuildYear?: number }[];
  stochastic?: StochasticYear[];
}

/** A constant rule that just rebuilds in time. */
export interface RebuildingRule {
  outcome: Attainment;
  /** On recent effort, or the yearly catch. */
  value: number;
}

export interface Rebuilding {
  from: number;
  by: number;
  /** Whether spawn in the last fitted year is under the target. */
  needed: boolean;
  /** The mean age of the parents of unfished spawn, in years. */
  generationTime: number;
  /** The first year at the target without any fishing. Absent if it takes over 200 years. */
  earliestYear?: number;
  /** Years from `from` to `earliestYear`. */
  shortestTime?: number;
  /** The same with only the scaled fleets closed. */
  earliestYearIfClosed?: number;
  /**
   * The most years that the National Standard 1 guidelines allow, 50 CFR 600.310(j)(3)(i)(B). It is ten if the shortest
   * time is ten or less. Otherwise a council chooses among the other three.
   */
  longestTimes?: Partial<
    Record<'tenYears' | 'shortestPlusGeneration' | 'atThreeQuartersOfMfmt' | 'twiceShortest', number>
  >;
  /** The share of stochastic runs that the two rules rebuild, if they were solved for one. */
  probability?: number;
  /** `fishingMortality` is that of the year `by`. */
  constantF: RebuildingRule & { fishingMortality: number };
  /** `counts` says in words which catch it is. */
  constantCatch: RebuildingRule & { counts: string };
}

/** `projection.json` */
export interface Projections {
  converged: boolean;
  warnings: string[];
  units: Units;
  definition: Pick<Definition, 'yield' | 'fishingMortality' | 'measure' | 'setBy'>;
  /** What is constant at the MFMT. */
  overfishingLimit: 'effort' | 'reportedF';
  /** The status reference point. */
  reference: {
    name: ReferenceName;
    label: string;
    outcome: Attainment;
    spr: number;
    depletion: number;
    fishingMortality: number;
    spawningOutput: number;
    minimumStockSize: number;
    landings: number;
    pools: { pool: string; spawningOutput: number; landings: number }[];
  };
  /** The model's own first. */
  scenarios: ScenarioResult[];
  rebuilding: Rebuilding;
  pStar?: number;
  /** Of the MFMT, if the ABC is the yield there. */
  fractionOfF?: number;
  stochastic?: {
    /** Those that gave a result. */
    runs: number;
    seed: number;
    interval: number;
    parameters: 'hessian' | 'draws' | 'bootstrap' | 'fixed';
    /** If the runs start from the replicates of a bootstrap. */
    status?: ReplicateStatus;
  };
}
