/** Whether density limits young fish as they settle on the bottom, before bycatch, or as they reach the reefs, after it. */
export type Limitation = 'benthic' | 'reef';

export interface BycatchPoint {
  /** The directed fleets' apical F, summed over them. */
  f: number;
  /** The directed fleets' landed weight. */
  yield: number;
  spawningOutput: number;
  spr: number;
}

export interface RecoveryYear {
  year: number;
  yield: number;
  spawningOutput: number;
}

/** One level of bycatch under one limitation. */
export interface BycatchScenario {
  limitation: Limitation;
  /** `linked`, `current`, `27% less`, `50% less` or `none`. */
  scenario: string;
  /** Bycatch F over its recent level. Null where it is linked to the directed F. */
  bycatchMultiplier: number | null;
  msy: BycatchPoint;
  /** MSY without bycatch, less this MSY. */
  forgoneYield: number;
  /** `forgoneYield` is the yield without bycatch at the same F, less this yield. */
  curve: (BycatchPoint & { forgoneYield: number })[];
  /** From the end of the fitted years, at this scenario's F at MSY. */
  recovery: RecoveryYear[];
  /** The year from which spawn stays above 95% of its level at MSY, if any. */
  recoveryYear: number | null;
}

export interface BycatchResult {
  name?: string;
  /** Of the fit that it rests on. */
  converged: boolean;
  bycatchFleets: string[];
  /** The age at which fish reach the reefs. */
  reefAge: number;
  /** Labels for axes. */
  units: { weight: string; spawn: string };
  /** By pool: the share of young fish that escapes recent bycatch before the reefs, Gazey's e^(M − Z). */
  escape: Record<string, number>;
  scenarios: BycatchScenario[];
  warnings: string[];
}

/** A refit with compensation at one time of life. */
export interface TimingFit {
  /** `early`, `throughout` or `late`, and the last two again with `, share estimated`. */
  timing: string;
  /** Null for `early`, which acts before recruitment. */
  ages: { from: number; to: number } | null;
  /** The share of compensation that acts in those ages. */
  share: number;
  shareStandardError: number | null;
  converged: boolean;
  parameters: number;
  objective: number;
  /** Over the least of the timings. */
  objectiveDifference: number;
  /** The objective's parts, by kind of data. */
  components: Record<string, number>;
  /** Landings, with bycatch held at its recent level. */
  msy: number;
  /** What removing bycatch would add to it. */
  forgoneYield: number;
  /** In the last fitted year. Ratios to MSY are null where bycatch leaves no yield. */
  spawnOverMsy: number | null;
  spawnOverUnfished: number;
  /** Recent F of the directed fleets over theirs at MSY. */
  fOverMsy: number | null;
}

export interface TimingResult {
  bycatchFleets: string[];
  units: { weight: string };
  fits: TimingFit[];
  warnings: string[];
}
