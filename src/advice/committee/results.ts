/** What `advise` gives. Weights are in the model's own units unless a name says otherwise. See docs/advice.md. */
import type { CommitteeSettings } from '../../spec/advice.js';
import type { AreaDepletion, Definition, Projections, ReferencePoint, Standing, Status, Units } from '../results.js';

/** The OFL and the ABC. Numbers are single fish. */
export type CatchLimits = Record<`${'ofl' | 'abc'}${'' | 'Tonnes' | 'Pounds' | 'Numbers'}`, number>;

export interface AdvisedYear extends CatchLimits {
  year: number;
  /** Whether its MFMT and OFL are solved under the scenario's own management. */
  benchmarks: 'base' | 'own';
  /** Its catch is known, or comes before the scenario's rule, so its limits can no longer be set. */
  interim: boolean;
  /** The groups of the catch shares, and each other fleet that counts as yield. */
  sectors: ({ sector: string } & CatchLimits)[];
  /** This and the rest are those of the scenario when it keeps to its ABC. */
  yield: number;
  spawningOutput: number;
  targetRatio?: number;
  minimumRatio?: number;
  /** F over the F that takes that year's OFL from the same fish. */
  limitRatio?: number;
  areas?: AreaDepletion[];
}

export interface AdvisedScenario {
  name: string;
  description: string;
  /** For a council's request, what it asks on each axis of the grid. */
  request?: Partial<Record<'allocation' | 'sizeLimit' | 'bycatchEffort' | 'recruitment', string>>;
  /** Those of its last year, which `status`, `equilibriumYield` and rebuilding stand on. */
  benchmarks: 'base' | 'own';
  status: Standing;
  equilibriumYield: number;
  years: AdvisedYear[];
  /** The year from which SSB stays at or above the target, when the scenario keeps to its ABC. */
  rebuildYear?: number;
  /** The share of stochastic runs that are then at the target in the year by which to rebuild. */
  rebuildProbability?: number;
}

/** `advice.json` */
export interface Advice {
  converged: boolean;
  warnings: string[];
  /** In words: the preset, the files and the flags that the settings came from. */
  settingsName: string;
  preset?: string;
  /** Whole, with all that came from the model. */
  settings: CommitteeSettings;
  /** The settings in whole sentences. */
  assumptions: string[];
  units: Units;
  definition: Definition;
  /** `naturalMortality` is the mean M of unfished spawners. */
  lifeHistory: { pool: string; naturalMortality: number; steepness: number }[];
  /** MSY or its proxy: the base benchmarks. */
  benchmark: ReferencePoint;
  status: Status;
  /** In the last fitted year, for one pool in several habitats. */
  areas?: AreaDepletion[];
  /** The first year in which every scenario's limits can be set. */
  firstLimitYear: number;
  /** The base first, then the other scenarios, and then the requests. */
  scenarios: AdvisedScenario[];
  /** The scenarios at their own rules, without the requests, and the rebuilding times. */
  projections: Projections;
}
