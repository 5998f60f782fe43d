import type { Place } from '../findings.js';
import type { NameOf, options } from '../options/index.js';

type Table = typeof options.data;

export interface Fleet {
  name: string;
  place: Place;
  type: NameOf<Table['fleetType']>;
  /** Whether its observations are of the whole season's catch, unless a row says otherwise. */
  samplesSeason: boolean;
  area: number;
  catchUnits: 'weight' | 'numbers';
  hasCatchMultiplier: boolean;
  bycatch?: Bycatch;
}

/** How a bycatch fleet enters reference points and the forecast. */
export interface Bycatch {
  place: Place;
  countsInYield: boolean;
  f: NameOf<Table['bycatchF']>;
  /** The F, or the first and last years of its mean. */
  values: [number, number];
}

/** The extent of the model. Fleets, areas, seasons and sexes are indexed from 0 everywhere. */
export interface Dimensions {
  firstYear: number;
  lastYear: number;
  seasonMonths: number[];
  subseasons: number;
  spawningMonth: number;
  sexes: number;
  /** With one sex: whether spawn is multiplied by the fraction female. */
  spawnCountsFemales: boolean;
  maxAge: number;
  areas: number;
  fleets: Fleet[];
  place: Place;
}
