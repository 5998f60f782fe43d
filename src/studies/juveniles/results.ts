/** What happens to one year class in one stage. */
export interface StageFate {
  stage: string;
  /** The numbers that enter it. */
  start: number;
  survivors: number;
  bycatch: number;
  /** The constant M that would leave as many (Powers and Brooks, eq. 9). */
  averageNaturalMortality: number;
}

/** The point at which recruits most exceed those that replace their parents. */
export interface MaximumExcess {
  eggs: number;
  recruits: number;
  /** Recruits less eggs over eggs per recruit. */
  excess: number;
  /** The spawning potential ratio that holds the stock there. Null if the stock cannot replace itself. */
  spr: number | null;
}

/** The stock-recruit curve of a sequence of stages, and its equilibrium when older fish are not fished. */
export interface JuvenileCurve {
  /** Survival from egg to recruit at no density. */
  beta: number;
  /** Of R = βE / (1 + αE) or R = βE·e^(−αE). Null for mixed stages. */
  alpha: number | null;
  /** Null if the stock cannot replace itself. */
  steepness: number | null;
  /** E0 */
  eggs: number;
  /** R0 */
  recruits: number;
  maximumExcess: MaximumExcess;
  /** Of the file's `eggs`, or else of the case's unfished E0. */
  stages: StageFate[];
  /** The same year class by age in years, for drawing. */
  survivors: { age: number; numbers: number }[];
  /** For drawing. */
  points: { eggs: number; recruits: number }[];
}

/** A stage with every rate known. Rates are yearly. */
export interface Stage {
  name: string;
  /** In years. */
  duration: number;
  naturalMortality: number;
  fishingMortality: number;
  /** B: the death rate rises by this for each fish that is alive. */
  bevertonHolt: number;
  /** A: the death rate rises by this for each fish that entered the stage. */
  ricker: number;
  /** The earlier stage whose entrants `ricker` counts, in place of this one's. */
  rickerFrom?: string;
}

export interface JuvenileCase {
  name: string;
  /** `mixed` curves have no α, and their statistics come from a search. */
  form: 'beverton-holt' | 'ricker' | 'mixed';
  stages: Stage[];
  /** With no F in any stage. */
  unfished: JuvenileCurve;
  fished: JuvenileCurve;
  /** Fished R0 over unfished. Null if the unfished stock cannot replace itself. */
  recruitsRatio: number | null;
  /** The same for maximum excess recruitment. */
  excessRatio: number | null;
  /** Fished maximum excess recruitment over that of another case. Where β is the same, the inverse ratio of their α. */
  relative?: { to: string; excessRatio: number | null };
}

export interface JuvenilesResult {
  name?: string;
  /** φ. The replacement line is recruits = eggs / φ. */
  eggsPerRecruit: number;
  cases: JuvenileCase[];
  warnings: string[];
}
