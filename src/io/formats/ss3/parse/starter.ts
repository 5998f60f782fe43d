import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Reader, Version } from './reader.js';

const { starter: table } = options;

/** What in `starter.ss` bears on results. */
export interface Starter {
  /** The format of all the files. */
  version: Version;
  dataFile: { name: string; place: Place };
  controlFile: { name: string; place: Place };
  /** Where the file asks for starting values from the par file, if it does. */
  usesParFile?: Place;
  priorsOnFixedParameters: boolean;
  softBounds: boolean;
  /** Parameters of later phases stay fixed. */
  lastPhase: { value: number; place: Place };
  /** 0, or minus the number of years of observations to leave out. */
  retrospective: { offset: number; place: Place };
  summaryAge: number;
  fUnits: NameOf<typeof table.fUnits>;
  /** The youngest and oldest ages of a mean F. */
  fAges?: [number, number];
  /** Whether reference points keep the stock-recruit curve apart from changes in life history. */
  keepsCurve: boolean;
  depletionOfVirgin: boolean;
}

const version330 = 3.3;
const version324 = 999;

export function parseStarter(reader: Reader): Starter {
  const dataFile = { name: reader.word('the name of the data file'), place: reader.place };
  const controlFile = { name: reader.word('the name of the control file'), place: reader.place };
  const usesParFile = reader.integer('the source of starting values') > 0 ? reader.place : undefined;
  reader.number('the detail of the display');
  if (reader.integer('the detail of the report') === 3) reader.list(1, 'report tables', (table) => table === -999);
  reader.numbers(3, 'the switches for echo, trace and cumulative output');
  const priorsOnFixedParameters = reader.integer('the switch for priors on fixed parameters') > 0;
  const softBounds = reader.integer('the switch for soft bounds') > 0;
  reader.number('the number of data files to write');
  const lastPhase = { value: reader.integer('the last phase'), place: reader.place };
  reader.numbers(2, 'the burn-in and thinning of MCMC');
  if (reader.number('the jitter fraction') > 0) {
    reader.findings.warn(reader.place, 'starting values are not jittered here. Use `otolith jitter` on the run.');
  }
  reader.numbers(2, 'the years with standard errors');
  reader.numbers(reader.count('extra years with standard errors'), 'an extra year with standard errors');
  reader.number('the convergence criterion');
  const retrospective = { offset: reader.integer('the retrospective year'), place: reader.place };
  const summaryAge = reader.integer('the first age of summary biomass', { min: 0 });
  const [depletionBasis] = reader.numbers(3, 'the bases of depletion and SPR');
  const fUnits = reader.choice(table.fUnits);
  const hasAges = fUnits === 'meanByNumbers' || fUnits === 'mean';
  const fAges = hasAges ? (reader.numbers(2, 'the ages of mean F') as [number, number]) : undefined;
  reader.number('the basis of reported F');
  const { version, values } = readUpToVersion(reader);
  const [, , , compatibility = 0] = values;
  return {
    version,
    dataFile,
    controlFile,
    usesParFile,
    priorsOnFixedParameters,
    softBounds,
    lastPhase,
    retrospective,
    summaryAge,
    fUnits,
    fAges,
    keepsCurve: compatibility > 0,
    depletionOfVirgin: Math.trunc(depletionBasis) % 10 === 1,
  };
}

/** Versions of 3.30 have added these one by one: MCMC detail, age-length key tolerance, seed, compatibility. */
function readUpToVersion(reader: Reader): { version: Version; values: number[] } {
  const values: number[] = [];
  for (;;) {
    const value = reader.number('the closing 3.30, or 999 for 3.24');
    if (value === version330) return { version: '3.30', values };
    if (value === version324 && (values.length === 0 || Number.isNaN(reader.peek())))
      return { version: '3.24', values: [] };
    if (values.push(value) > 4) reader.fail(`expected the closing 3.30, but found ${value}. A value above is extra.`);
  }
}
