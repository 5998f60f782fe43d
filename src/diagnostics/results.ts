/** What each diagnostic returns. Each is also a JSON file in the run's folder. See docs/diagnostics.md. */
import type { OneStepResult } from './one-step/results.js';
import type { CatchLimits } from '../advice/committee/results.js';
import type { ReferencePoint, Status } from '../advice/results.js';
import type { BootstrapDesign } from './simulation/bootstrap-settings.js';
import type { AdviceVerdict } from './verdict/checks.js';
import type { Spec } from '../spec/spec.js';

/** Totals over stocks and habitats, each [year]. */
export interface Trends {
  years: number[];
  spawningOutput: number[];
  recruits: number[];
  biomass: number[];
  /** As the model's `reporting` defines it. */
  fishingMortality: number[];
}

export const trendNames = ['spawningOutput', 'recruits', 'biomass', 'fishingMortality'] as const;
export type TrendName = (typeof trendNames)[number];

/** Each year's F over the MFMT, and its spawning output over the target and over the MSST. */
export const statusTrendNames = ['fRatio', 'targetRatio', 'minimumRatio'] as const;
export type StatusTrendName = (typeof statusTrendNames)[number];

/** How one fit ended. */
export interface Outcome {
  converged: boolean;
  objective: number;
  maxGradient: number;
}

/** A replicate that gave no result. Replicates, peels, points and chains all count from 1. */
export interface Failure {
  replicate: number;
  message: string;
}

/** What every result of a batch has. */
export interface BatchResult {
  /** Whether the diagnostic passed as a computation: see each command for its rule. If not, the exit status is 1. */
  complete: boolean;
  failures: Failure[];
  /** What a reader must not miss, in whole sentences. */
  warnings: string[];
}

/** One part of the objective. `name` is its fleet, pool or number. */
export interface ComponentValue {
  kind: string;
  name?: string;
  method?: string;
  value: number;
}

export interface JitterReplicate extends Outcome {
  replicate: number;
  /** Its place in `optima`, from 1, if it converged. */
  optimum?: number;
  finalSpawningOutput: number;
}

export interface Optimum {
  objective: number;
  /** The objective less that of the base run. */
  change: number;
  isBase: boolean;
  replicates: number[];
  trends: Trends;
}

/** `jitter.json` */
export interface JitterResult extends BatchResult {
  seed: number;
  fraction: number;
  base: Outcome & { trends: Trends };
  replicates: JitterReplicate[];
  /** The best first. */
  optima: Optimum[];
  /** Whether any replicate has a lower objective than the base run. */
  beatsBase: boolean;
}

/** `thorough.json`: the starts of a thorough fit, as jitters of the run that it kept. */
export interface ThoroughResult extends JitterResult {
  /** The fit from the model's own starting values, about which the starts were scattered. */
  first: JitterResult['base'];
}

export interface Peel extends Outcome {
  /** The years that were cut off. 0 is the base run. */
  peel: number;
  lastYear: number;
  trends: Trends;
}

/** An index value that a peel had not seen, one year after its last. */
export interface HindcastPoint {
  peel: number;
  year: number;
  season?: number;
  observed: number;
  predicted: number;
  /** The last value that the peel had seen. */
  naive: number;
}

export interface HindcastSkill {
  fleet: string;
  /** For an index at age. */
  age?: number;
  /** The mean absolute error of the predictions over that of the naive ones. Under 1 is skill. */
  mase?: number;
  predictionError: number;
  naiveError: number;
  points: HindcastPoint[];
}

/** `retro.json` */
export interface RetroResult extends BatchResult {
  peels: Peel[];
  /** The mean relative difference from the base run in each converged peel's last year. */
  mohnsRho: Partial<Record<TrendName, number>>;
  hindcasts: HindcastSkill[];
}

export interface ProfilePoint extends Outcome {
  value: number;
  /** The objective less the profile's lowest. */
  change: number;
  components: ComponentValue[];
  finalSpawningOutput: number;
  /** Final spawn over unfished spawn. */
  depletion: number;
}

/** `profile-NAME.json` */
export interface ProfileResult extends BatchResult {
  parameter: string;
  /** Its value in the base run. */
  estimate: number;
  estimated: boolean;
  /** The base run's, from the Hessian. */
  standardError?: number;
  /** The one that the profile's curvature at its minimum implies. */
  curvatureError?: number;
  /** Where the objective has risen by 1.92, for 95%. An end that the profile does not reach is left out. */
  interval: { lower?: number; upper?: number };
  baseObjective: number;
  points: ProfilePoint[];
}

export interface ResidualPoint {
  /** For samples: the part of the catch that they are from. */
  quantity?: string;
  /** For catches and indices at age. */
  age?: number;
  group?: string;
  year: number;
  season?: number;
  /** For compositions, the mean age or size. */
  observed: number;
  predicted: number;
  /** On the scale of the distribution: of logarithms where it is lognormal. For compositions, of the log mean. */
  residual: number;
  /** The residual over its assumed sd. */
  standardised: number;
}

export interface ResidualSeries {
  kind: string;
  fleet: string;
  method?: string;
  /** Where a fleet's samples are from several parts of its catch, each has its own series. */
  quantity?: string;
  /** Each age of a catch or an index at age has its own too, in each group. */
  age?: number;
  group?: string;
  rmse: number;
  /** The sd of the standardised residuals: 1 if the assumed errors are right. */
  sdnr?: number;
  /** Left out where the residuals are too few, or all have one sign. `pValue` is for too few runs. */
  runsTest?: { runs: number; expected: number; pValue: number; passed: boolean };
  points: ResidualPoint[];
}

export interface FrancisWeight {
  kind: string;
  fleet: string;
  method?: string;
  /** Where a part of the catch has settings of its own. */
  quantity?: string;
  samples: number;
  /** The present `sampleSizeMultiplier`. */
  current: number;
  /** The multiplier to use in its place. Left out where there is none: see `note`. */
  suggested?: number;
  note?: string;
}

/** `residuals.json` */
export interface ResidualsResult {
  series: ResidualSeries[];
  /** Over the residuals of all lognormal indices. */
  indexRmse?: number;
  francis: FrancisWeight[];
  /** Absent from the results of earlier versions. */
  oneStep?: OneStepResult;
}

/** A distribution of draws. `lower` and `upper` enclose the central 95%. */
export interface Spread {
  /** The base run's value. */
  estimate: number;
  mean: number;
  sd: number;
  lower: number;
  median: number;
  upper: number;
}

/** What the bootstrap and the posterior both give. */
export interface Uncertainty<Entry extends Spread = Spread> {
  /** Final spawn, depletion, reference points and status, each with a label for readers. */
  quantities: (Entry & { name: string; label: string })[];
  /** The shares of draws in which the stock is overfished, and in which there is overfishing. */
  probabilities: { overfished?: number; overfishing?: number };
  trends: Record<TrendName, (Entry & { year: number })[]>;
  parameters: (Entry & { name: string })[];
}

/** `bootstrap.json`. Its spreads are over the replicates that meet its rules. */
export interface BootstrapResult extends BatchResult, Uncertainty {
  seed: number;
  /** What was asked. This and the next two are absent from older runs, whose one rule was to converge. */
  design?: BootstrapDesign;
  /** In words, each with the number of replicates that meet the earlier rules and not this one. */
  rules?: { rule: string; leftOut: number }[];
  /** Each replicate is set against its own reference points. */
  statusTrends?: Record<StatusTrendName, (Spread & { year: number })[]>;
  replicates: (Outcome & {
    replicate: number;
    /** The first rule that it does not meet. */
    leftOutBy?: string;
    inputs: Record<string, number>;
    quantities: Record<string, number>;
  })[];
}

export interface PosteriorSpread extends Spread {
  /** Left out for a quantity that does not vary. */
  rHat?: number;
  effectiveSize?: number;
  tailEffectiveSize?: number;
}

export interface ChainSummary {
  chain: number;
  stepSize: number;
  acceptance: number;
  divergences: number;
  /** The draws whose trajectory was cut off at `maxDepth`. */
  saturated: number;
  /** With those of the warm-up. */
  gradients: number;
  /** For a trace plot, [draw]. */
  finalSpawningOutput: number[];
}

/** `posterior.json` */
export interface PosteriorResult extends BatchResult, Uncertainty<PosteriorSpread> {
  seed: number;
  fPrior: 'uniform' | 'log-uniform';
  warmup: number;
  /** In each chain. */
  draws: number;
  chains: ChainSummary[];
  divergences: number;
  maxRHat: number;
  minEffectiveSize: number;
}

/** A run's status, and the limits of its first scenario, on the settings of the comparison. */
export interface ComparedAdvice {
  benchmark: Pick<ReferencePoint, 'label' | 'outcome' | 'fishingMortality' | 'spr' | 'depletion'>;
  status: Pick<
    Status,
    'year' | 'spawningOutput' | 'overfished' | 'overfishing' | 'threshold' | 'target' | 'fRatio' | 'minimumRatio'
  >;
  limits: Omit<CatchLimits, 'oflNumbers' | 'abcNumbers'> & { year: number };
}

export interface ComparedRun extends Outcome {
  advice?: ComparedAdvice;
  adviceVerdict?: AdviceVerdict;
  name: string;
  parameterCount: number;
  /** How many of those are integrated out, if any are. */
  randomEffectCount?: number;
  /** Up to a constant, and its excess over the least. Only for runs that it can compare. */
  aic?: number;
  deltaAic?: number;
  components: ComponentValue[];
  /** Those that are not yearly deviations or fishing rates. */
  parameters: { name: string; value: number }[];
  quantities: { name: string; label: string; value: number }[];
  trends: Trends;
}

/** `compare.json` */
export interface Comparison {
  /** Those of the first run. */
  units: Spec['units'];
  reporting: Spec['reporting'];
  /** What every status and limit stands on, in words. */
  benchmarks?: string;
  /** Why some runs have no AIC, in words. */
  withoutAic?: string;
  runs: ComparedRun[];
  warnings: string[];
}

/** Whichever diagnostics a run has. */
export interface Diagnostics {
  thorough?: ThoroughResult;
  jitter?: JitterResult;
  /** How far below the run the best of all its jitters ended, if any beat it. `jitter` is only the latest batch. */
  bestJitterGain?: number;
  retro?: RetroResult;
  profiles: ProfileResult[];
  residuals?: ResidualsResult;
  bootstrap?: BootstrapResult;
  posterior?: PosteriorResult;
}
