/** What a fit gives. All of it is plain data, and all but `covariance` survives JSON. */
import type { Parameter } from '../model/parameters/registry.js';
import type { DatasetTable } from '../spec/tables.js';

export interface Estimate {
  value: number;
  /** By the delta method. Absent without a Hessian, and wherever it would not be valid. */
  standardError?: number;
}

/** Only an `estimated` parameter can have a standard error. */
export type ParameterStatus = 'estimated' | 'held' | 'lower-bound' | 'upper-bound' | 'confounded' | 'no-effect';

/** A parameter on its natural scale. */
export interface ParameterEstimate extends Estimate, Omit<Parameter, 'lower' | 'upper'> {
  /** Absent where there is no bound. */
  lower?: number;
  upper?: number;
  status: ParameterStatus;
  /** Of the objective, on the search `scale`. */
  gradient: number;
}

/** Whether the fit integrated it out. One that is held is not. */
export function isRandomEffect({ integrated, status }: ParameterEstimate): boolean {
  return integrated === true && status !== 'held';
}

/** `not-a-minimum`: the gradient is small, but the objective curves downwards in some direction. */
export type Outcome = 'converged' | 'not-converged' | 'not-a-minimum' | 'interrupted' | 'evaluated';

export interface Verdict {
  outcome: Outcome;
  /** The whole verdict in plain words, a finding a line. */
  message: string;
  /** The parameter with the largest gradient. */
  steepest?: string;
  onBound: string[];
  /** So near a bound, by their standard error if they have one, that a prior or a soft bound may be all that holds them. */
  nearBound: string[];
  /** Groups of parameters that the data cannot tell apart. Found only with the Hessian. */
  confounded: string[][];
  withoutEffect: string[];
  /** `singular`: some parameters are confounded or without effect, and the others have valid standard errors. */
  hessian: 'positive-definite' | 'singular' | 'indefinite' | 'not-computed';
}

/** One part of the objective. */
export interface ComponentValue {
  /** A kind of data, or `recruitment`, `initialRecruitment`, `deviations`, `priors`, `priorOnF`, `softBounds` or `laplace`. */
  kind: string;
  /** The fleet, the pool or the parameter that it belongs to. */
  name?: string;
  /** For size compositions. */
  method?: string;
  value: number;
}

export interface Abundance {
  year: number;
  spawningOutput: Estimate;
  recruits: Estimate;
  /** At the start of the year. It has no standard error. */
  biomass: Estimate;
}

export interface YearTotal extends Abundance {
  /** As the model's `reporting` defines it. */
  fishingMortality: Estimate;
}

export interface StockYear extends YearTotal {
  stock: string;
}

export interface HabitatYear extends Abundance {
  stock: string;
  habitat: string;
}

/** The unfished equilibrium of a spawning pool: S0 and R0. */
export interface VirginPool {
  pool: string;
  spawningOutput: Estimate;
  recruits: Estimate;
}

export interface Amount {
  numbers: number;
  weight: number;
}

/** What the model has a fishing fleet take in a year. */
export interface FleetYear {
  fleet: string;
  year: number;
  apicalF: number;
  landings: Amount;
  /** Live and dead. */
  discards: Amount;
  deadDiscards: Amount;
}

/** At the start of each year, once its first season's recruits have settled. */
export interface NumbersAtAge {
  ages: number[];
  rows: { year: number; stock: string; habitat: string; numbers: number[] }[];
}

/** The predictions for the rows of one table that one fleet's settings govern. Lists follow `rows`. */
export interface DatasetFit {
  kind: string;
  fleet: string;
  method?: string;
  table: DatasetTable;
  /** Places in that table of the spec. */
  rows: number[];
  /** For each row a value, or a proportion for each of its counts in turn. */
  predicted: number[];
  /** The whole sd of each row's error, on the scale of its distribution. Not for compositions. */
  sd?: number[];
  catchability?: number[];
  sampleSize?: number[];
  concentration?: number[];
  /** The sd of the errors of each logistic-normal composition. */
  logSd?: number[];
  /** Between the errors of neighbouring ages or bins. */
  correlation?: number[];
  /** For each release of tags. Their `predicted` is by release, then season from the release on, then fishery. */
  overdispersion?: number[];
}

/** The work that a fit took. */
export interface SearchWork {
  iterations: number;
  /** Of the objective with its gradient. */
  evaluations: number;
  /** Products of the Hessian with a vector, its columns among them. */
  hessianProducts: number;
}

/** The best point that a search found. */
export interface Optimum {
  /** The largest gradient is under 1e-4, and the Hessian, if it was computed, shows no way down. */
  converged: boolean;
  /** With random effects it is the marginal one. */
  objective: number;
  /** On the search scale, leaving out the parameters that are held or that press on a bound. */
  maxGradient: number;
  verdict: Verdict;
  /** In the order of `Model.parameters`. */
  parameters: ParameterEstimate[];
  /**
   * Of `parameters` on their natural scale, row-major, with zeros for those that are held, on a bound or without effect.
   * Where some are confounded it is a generalised inverse, valid only for what does not change along `flatDirections`.
   */
  covariance?: Float64Array;
  /** Changes of all parameters, on their natural scale, that leave the objective as it is. */
  flatDirections: number[][];
  effort: SearchWork;
}

export interface Fit extends Optimum {
  components: ComponentValue[];
  /** By year. */
  totals: YearTotal[];
  /** By year, then stock. */
  stocks: StockYear[];
  /** By year, then stock, then habitat. */
  timeSeries: HabitatYear[];
  virgin: VirginPool[];
  /** By fleet, then year. */
  fleets: FleetYear[];
  numbersAtAge: NumbersAtAge;
  /** In the order of `Model.datasets`. */
  datasets: DatasetFit[];
}
