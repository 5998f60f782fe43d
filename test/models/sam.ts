/** SAM's test stocks, from the files that its users have, as ordinary models. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { modelFiles } from '../../src/io/model/write.js';
import { range } from '../../src/numerics/lists.js';
import type { SpecInput } from '../../src/spec/spec.js';
import { sharedPath } from '../shared-path.js';

export const samStocks = ['greenland-cod', 'north-sea-herring', 'north-sea-cod'] as const;
export type SamStock = (typeof samStocks)[number];

const textOf = (stock: SamStock, file: string) => readFileSync(sharedPath('data', 'state-space', stock, file), 'utf8');
const linesOf = (text: string) => text.split(/\r?\n/).filter((line) => line.trim() !== '');
const numbersIn = (line: string) => line.trim().split(/\s+/).map(Number);

/** What SAM gave. Its `fleets` are named here by `fleetName`. */
export const samAnswers = (stock: SamStock) => JSON.parse(textOf(stock, 'answers.json'));
export const fleetName = (fleet: number) => (fleet === 0 ? 'fishery' : `survey${fleet}`);

/** Each key of `model.cfg`, as rows of numbers. */
function configurationOf(stock: SamStock): Record<string, number[][]> {
  const entries = textOf(stock, 'model.cfg').replaceAll(/#.*/g, '').split('$').slice(1).map(linesOf);
  return Object.fromEntries(entries.map(([key, ...rows]) => [key.trim(), rows.map(numbersIn)]));
}

/** A file of the Lowestoft format with a row for each year. */
function tableOf(stock: SamStock, file: string) {
  const [[firstYear, lastYear], [firstAge, lastAge], , ...rows] = linesOf(textOf(stock, file)).slice(2).map(numbersIn);
  return range(firstYear, lastYear).flatMap((year, row) =>
    range(firstAge, lastAge).map((age, column) => ({ year, age, value: rows[row][column] })),
  );
}

/** Each survey's rows, per unit of effort and at the middle of its two times. */
function surveysOf(stock: SamStock) {
  const lines = linesOf(textOf(stock, 'survey.dat')).slice(2);
  const surveys = [];
  while (lines.length > 0) {
    const [[firstYear, lastYear], [, , starts, ends], [firstAge, lastAge]] = lines.splice(0, 4).slice(1).map(numbersIn);
    const [fleet, month] = [fleetName(surveys.length + 1), 1 + 6 * (starts + ends)];
    const rows = range(firstYear, lastYear).flatMap((year) => {
      const [effort, ...values] = numbersIn(lines.shift()!);
      return range(firstAge, lastAge).map((age, column) => ({
        fleet,
        year,
        month,
        age,
        value: values[column] / effort,
      }));
    });
    surveys.push(rows);
  }
  return surveys as { fleet: string; year: number; month: number; age: number; value: number }[][];
}

const estimated = (value: number) => ({ value, phase: 1 });

/**
 * Each of SAM's fixed effects is an entry under `parameters` with its name and key, less any "log", such as `SdLogN0`.
 * They start at SAM's defaults. Missing observations, which SAM integrates out, are left out.
 */
export function samModel(stock: SamStock, { integrated = true } = {}): SpecInput {
  const keys = configurationOf(stock);
  const [first, last] = [keys.minAge[0][0], keys.maxAge[0][0]];
  const ages = range(first, last);
  const surveys = surveysOf(stock);
  const catches = tableOf(stock, 'cn.dat').map((row) => ({ fleet: fleetName(0), ...row }));
  const years = { first: catches[0].year, last: Math.max(...[catches, ...surveys].map((rows) => rows.at(-1)!.year)) };

  const parameters: Record<string, object> = {};
  function shared(name: string, key: number, start: number) {
    parameters[name + key] = { ...estimated(start), scale: 'log' };
    return { sameAs: name + key };
  }
  const byAge = (name: string, row: number[], start: number) => ({
    byAge: Object.fromEntries(row.flatMap((key, place) => (key < 0 ? [] : [[ages[place], shared(name, key, start)]]))),
  });
  const sdOf = (fleet: number) => byAge('SdLogObs', keys.keyVarObs[fleet], Math.exp(-0.35));
  const [sdOfRecruits, ...sdsOfSurvival] = keys.keyVarLogN[0].map((key) => shared('SdLogN', key, Math.exp(-0.35)));
  const [states] = keys.keyLogFsta;
  const fished = ages.filter((_, place) => states[place] >= 0 && states[place] !== states[place - 1]);
  const binPattern = [undefined, 'compound', 'ar1'][keys.corFlag[0][0]];
  const blocks = keys.keyScaledYears.flat().map((year) => ({ from: year, to: year, value: estimated(1) }));

  const fishery = {
    fishing: {
      method: 'random-walk',
      ages: fished,
      deviations: {
        sd: fished.map((age) => shared('SdLogFsta', keys.keyVarF[0][age - first], Math.exp(-0.7))),
        ...(binPattern && { binPattern, binCorrelation: estimated(Math.tanh(0.5)) }),
        integrated,
      },
    },
    observations: { catchAtAge: { sd: sdOf(0), ...(blocks.length > 0 && { multiplier: { value: 1, blocks } }) } },
  };
  const surveyFleets = surveys.map((_, survey) => {
    const indexAtAge = { catchability: byAge('Fpar', keys.keyLogFpar[survey + 1], Math.exp(-5)), sd: sdOf(survey + 1) };
    return [fleetName(survey + 1), { type: 'survey', observations: { indexAtAge } }];
  });
  const inputs = { weight: 'sw.dat', catchWeight: 'cw.dat', naturalMortality: 'nm.dat', maturity: 'mo.dat' };
  const [from, to] = keys.fbarRange[0];
  return {
    formatVersion: 1,
    name: stock,
    units: { numbers: 'thousands', weight: 'kg' },
    years,
    ages: { first, last },
    // In these stocks the shares of F and M before spawning are one number.
    spawning: { timing: tableOf(stock, 'pm.dat')[0].value },
    initial: { numbers: integrated ? 'integrated' : 'estimated' },
    parameters,
    stocks: {
      stock: {
        naturalMortality: { table: 'naturalMortality' },
        survivalDeviations: { sd: sdsOfSurvival, integrated },
        weight: { table: 'weight' },
        catchWeight: { table: 'catchWeight' },
        maturity: { age: { table: 'maturity' } },
      },
    },
    recruitment: { stock: { curve: 'constant', deviations: { sd: sdOfRecruits, correlation: 1, integrated } } },
    fleets: { [fleetName(0)]: fishery, ...Object.fromEntries(surveyFleets) },
    reporting: { fishingMortality: 'mean-of-ages', ages: { from, to } },
    data: {
      catchesAtAge: catches.filter(({ age, value }) => value > 0 && states[age - first] >= 0),
      indicesAtAge: surveys.flat().filter(({ value }) => value > 0),
      valuesAtAge: Object.entries(inputs).flatMap(([name, file]) =>
        tableOf(stock, file).map((row) => ({ name, ...row })),
      ),
    },
  } as SpecInput;
}

/** SAM's estimates and states, by the names that `samModel` gives them. */
export function samEstimates(stock: SamStock): Record<string, number> {
  const { fixedEffects, states, years, ages } = samAnswers(stock);
  const keys = configurationOf(stock);
  const values: Record<string, number> = {};
  for (const { name, key, value } of fixedEffects) {
    if (name === 'itrans_rho') values['fleets.fishery.fishing.deviations.binCorrelation'] = Math.tanh(value);
    else if (name === 'logScale')
      values[`fleets.fishery.observations.catchAtAge.multiplier.blocks.${keys.keyScaledYears[0][key]}`] =
        Math.exp(-value);
    else values[`parameters.${name.slice('log'.length)}${key}`] = Math.exp(value);
  }
  years.forEach((year: number, row: number) => {
    const [recruits, ...older] = states.logN[row];
    values[`recruitment.stock.logRecruits.${year}`] = recruits;
    older.forEach(
      (value: number, place: number) => (values[`stocks.stock.logNumbers.${year}.${ages[place + 1]}`] = value),
    );
    states.logF[row].forEach((value: number, state: number) => {
      values[`fleets.fishery.fishing.logF.${year}.${ages[keys.keyLogFsta[0].indexOf(state)]}`] = value;
    });
  });
  return values;
}

/** A marginal objective as SAM counts it: with ½·log 2π for each observation, less that for each state of the first year. */
export function samObjective(stock: SamStock, objective: number): number {
  const { counts, years } = samAnswers(stock);
  return objective + ((counts.observed - (counts.logN + counts.logF) / years.length) * Math.log(2 * Math.PI)) / 2;
}

/** Writes a model as a folder that the command line opens. */
export function writeModel(model: SpecInput, folder: string): string {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of modelFiles(model, model.name ?? 'A model')) writeFileSync(join(folder, name), text);
  return folder;
}
