import { InputError } from '../../../../spec/problems.js';
import type { Findings, Place } from '../findings.js';
import { parseControl, type Control } from './control.js';
import { parseData, type Data } from './data.js';
import { parseForecast, type Forecast } from './forecast.js';
import { applyParFile } from './par.js';
import { Reader } from './reader.js';
import { parseStarter, type Starter } from './starter.js';
import { parseWeights, type WeightRow } from './weights.js';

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

export function parseModel(files: Ss3Files, parText: string | undefined, findings: Findings): Model {
  function find(names: string[], askedAt?: Place): { name: string; text: string } {
    for (const name of names) {
      const text = files.read(name);
      if (text !== undefined) return { name, text };
    }
    throw new InputError([...findings.errors, { ...askedAt, message: `the SS3 folder has no ${names.join(' or ')}.` }]);
  }
  function open(name: string, askedAt?: Place): Reader {
    return new Reader(name, find([name], askedAt).text, findings);
  }

  const starter = parseStarter(open('starter.ss'));
  const data = parseData(open(starter.dataFile.name, starter.dataFile.place));
  const forecast = parseForecast(open('forecast.ss'), data);
  const lastObservedYear = data.lastYear + Math.min(0, starter.retrospective.offset);
  if (lastObservedYear < data.firstYear)
    findings.error(starter.retrospective.place, 'the retrospective leaves no year.');
  const horizon = { lastObservedYear, lastForecastYear: forecast.lastYear };
  const control = parseControl(open(starter.controlFile.name, starter.controlFile.place), data, horizon);
  const { usesWeightTable } = control.structure;
  const weights = usesWeightTable && parseWeights(open('wtatage.ss', usesWeightTable), data);
  const given = parText === undefined ? undefined : { name: 'the par file', text: parText };
  const parFile = given ?? (starter.usesParFile && find(['ss3.par', 'ss.par'], starter.usesParFile));
  // A par file cannot be matched to a model that has parameters of a refused kind.
  if (parFile && findings.errors.length === 0) applyParFile({ control, forecast }, parFile, findings);
  return { starter, data, control, forecast, weights, lastObservedYear, fromParFile: parFile !== undefined };
}
