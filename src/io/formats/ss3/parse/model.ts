import { InputError } from '../../../../spec/problems.js';
import type { Findings, Place } from '../findings.js';
import { parseControl324 } from '../parse-324/control.js';
import { parseData324, restateWeights } from '../parse-324/data.js';
import { parseForecast324 } from '../parse-324/forecast.js';
import { dropIdleOffset } from '../parse-324/recruitment.js';
import { groupsOf324 } from '../values/groups-324.js';
import { groupsOf } from '../values/groups.js';
import { applyParFile } from '../values/par.js';
import { applyReport, isReport } from '../values/report.js';
import { parseControl, type Control } from './control.js';
import { parseData, type Data } from './data.js';
import { stopAfterDepletion } from './depletion.js';
import { parseForecast, type Forecast } from './forecast.js';
import { applyProfileValues } from './profile-values.js';
import { Reader, type Version } from './reader.js';
import { parseStarter, type Starter } from './starter.js';
import { parseWeights, warnOfIdleWeights, type WeightRow } from './weights.js';

/** The text of the files in an SS3 folder. */
export interface Ss3Files {
  /** Undefined if there is no such file. */
  read(name: string): string | undefined;
}

/** An SS3 model as its files give it. */
export interface Model {
  starter: Starter;
  data: Data;
  control: Control;
  forecast: Forecast;
  weights?: WeightRow[];
  /** Observations after this year are left out. */
  lastObservedYear: number;
  fromParFile: boolean;
}

/** A control file that SS3 wrote names its release. Pattern 24 changed in 3.30.19, and the old one became pattern 2. */
function warnOfChangedMeaning(text: string, { selectivity }: Control, findings: Findings): void {
  const release = /^#_?(?:SS-)?V3\.30\.(\d+)/m.exec(text)?.[1];
  const offset = selectivity.length.find(
    ({ pattern, sexOffset }) => pattern === 'doubleNormal' && sexOffset.endsWith('Parameters'),
  );
  if (!offset || !(Number(release) < 19)) return;
  findings.warn(
    offset.place,
    `this file is of SS3 3.30.${release}, in which the fifth offset by sex of pattern 24 scaled the top of the curve alone. Here, as since 3.30.19, it scales the ends too. For the earlier results, use pattern 2.`,
  );
}

const withoutParFile = ' To start from the control file, put 0 on this line. Or give a Report.sso to --from.';

/** On the survival curve SS3 does not look at the forecast file's rule for recruitment. */
function keepToSurvivalCurve({ recruitment }: Control, { projection }: Forecast, findings: Findings): void {
  if (recruitment.curve !== 'survival' || !projection) return;
  const { place, basis, multiplier } = projection.recruitment;
  if (basis === 'curve' || (basis === 'scaledCurve' && multiplier === 1)) return;
  findings.warn(place, 'as in SS3, recruits follow the survival curve whatever this line says.');
  projection.recruitment = { place, basis: 'curve', multiplier: 1 };
}

export function parseModel(files: Ss3Files, parText: string | undefined, findings: Findings): Model {
  function find(names: string[], askedAt?: Place, remedy = ''): { name: string; text: string } {
    for (const name of names) {
      const text = files.read(name);
      if (text !== undefined) return { name, text };
    }
    const message = `the SS3 folder has no ${names.join(' or ')}.${remedy}`;
    throw new InputError([...findings.errors, { ...askedAt, message }]);
  }
  function open(name: string, version?: Version, askedAt?: Place): Reader {
    return new Reader(name, find([name], askedAt).text, findings, { version });
  }

  const starter = parseStarter(open('starter.ss'));
  const { version } = starter;
  const isOld = version === '3.24';
  const data = (isOld ? parseData324 : parseData)(open(starter.dataFile.name, version, starter.dataFile.place));
  const forecast = (isOld ? parseForecast324 : parseForecast)(open('forecast.ss', version), data);
  const lastObservedYear = data.lastYear + Math.min(0, starter.retrospective.offset);
  if (lastObservedYear < data.firstYear)
    findings.error(starter.retrospective.place, 'the retrospective leaves no year.');
  const horizon = { lastObservedYear, lastForecastYear: forecast.lastYear };
  const controlFile = open(starter.controlFile.name, version, starter.controlFile.place);
  const { control, listing } = isOld
    ? parseControl324(controlFile, data, horizon)
    : { control: parseControl(controlFile, data, horizon), listing: undefined };
  applyProfileValues(control, files, findings);
  keepToSurvivalCurve(control, forecast, findings);
  if (!isOld) warnOfChangedMeaning(find([starter.controlFile.name]).text, control, findings);
  stopAfterDepletion({ starter, data, control });
  const { usesWeightTable } = control.structure;
  const weightFile = usesWeightTable && open('wtatage.ss', version, usesWeightTable);
  const weights = weightFile && parseWeights(isOld ? restateWeights(weightFile) : weightFile, data);
  if (weights) warnOfIdleWeights(findings, weights, { data, control, forecast });
  const given = parText === undefined ? undefined : { name: 'the par file', text: parText };
  const parFile = given ?? (starter.usesParFile && find(['ss3.par', 'ss.par'], starter.usesParFile, withoutParFile));
  // Values cannot be matched to a model that has parameters of a refused kind.
  if (parFile && findings.errors.length === 0) {
    const groups = listing ? groupsOf324({ data, control, forecast }, listing) : groupsOf({ data, control, forecast });
    if (isReport(parFile.text)) applyReport(groups, { ...parFile, version }, findings);
    else applyParFile(groups, parFile, findings);
  }
  if (isOld) dropIdleOffset(control);
  return { starter, data, control, forecast, weights, lastObservedYear, fromParFile: parFile !== undefined };
}
