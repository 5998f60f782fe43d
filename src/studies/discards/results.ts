/** The equilibrium at one F and size limit. */
export interface DiscardPoint {
  /** The chosen fleets' apical F, summed over them. */
  f: number;
  sizeLimit: number;
  /** The landed weight of all fleets. */
  yield: number;
  /** The weight of the chosen fleets' dead discards. */
  wastage: number;
  spawningOutput: number;
  /** The yield that would be gained if those discards lived, over wastage (Martell, eq. 16). Null without wastage. */
  yieldLossRatio: number | null;
  /** The same for spawning output (eq. 19). */
  spawningLossRatio: number | null;
}

export interface DiscardCase {
  name: string;
  /** At the present F and size limit. `sizeLimit` is null if the fleets have no one limit. */
  present: Omit<DiscardPoint, 'sizeLimit'> & { sizeLimit: number | null };
  /** The size limit that gives most yield at the present F. */
  best: DiscardPoint;
  /** The same at each F of the grid. */
  bestByF: DiscardPoint[];
  /** Each size limit in turn, at each F. */
  grid: DiscardPoint[];
}

export interface DiscardsResult {
  name?: string;
  /** Of the fit that it rests on. A file has none to fail. */
  converged: boolean;
  fleets: string[];
  /** Labels for axes. */
  units: { length: string; weight: string; spawn: string };
  /** The axes of each case's grid, rising. */
  f: number[];
  sizeLimits: number[];
  cases: DiscardCase[];
  warnings: string[];
}
