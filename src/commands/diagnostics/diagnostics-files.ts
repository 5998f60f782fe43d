/** The files in which the diagnostics leave their results. */
import { sameObjective } from '../../diagnostics/outcomes.js';
import type { Diagnostics, ProfileResult, TrendName, Trends, Uncertainty } from '../../diagnostics/results.js';
import type { Realisation } from '../../diagnostics/uncertainty.js';
import { formatCsv } from '../../io/csv/write.js';
import type { Folder } from '../../io/folder.js';
import { bestJitterFolder, kindOfResult, thoroughFile } from '../../io/run/results.js';
import { asRun, resultsIn, type Run } from '../../io/run/run.js';
import { savedResult } from '../../io/run/stamps.js';
import { InputError } from '../../spec/problems.js';

export const posteriorDrawsFile = 'posterior-draws.csv';

/** Far more than Monte Carlo error leaves meaningful, in half the space of every digit. */
const drawDigits = 9;

/** Whichever diagnostics a run has. */
export function readDiagnostics(given: Run | string): Diagnostics {
  const run = asRun(given);
  const read = <Result>(name: string): Result | undefined => savedResult(run, name);
  const best = resultsIn(run.pathOf(bestJitterFolder));
  const gain = best?.inputHash === run.results.inputHash ? run.results.objective - best.objective : 0;
  return {
    thorough: read(thoroughFile),
    jitter: read('jitter.json'),
    ...(gain >= sameObjective && { bestJitterGain: gain }),
    retro: read('retro.json'),
    profiles: run
      .list()
      .flatMap((name) => (kindOfResult(name)?.command === 'profile' && read<ProfileResult>(name)) || []),
    residuals: read('residuals.json'),
    bootstrap: read('bootstrap.json'),
    posterior: read('posterior.json'),
  };
}

/** A row for each year, after the columns of `leading`. */
export function trendRows(
  leading: object,
  { years, ...series }: Pick<Trends, 'years'> & Record<TrendName, ArrayLike<number>>,
): object[] {
  return years.map((year, place) => ({
    ...leading,
    year,
    ...Object.fromEntries(Object.entries(series).map(([name, values]) => [name, values[place]])),
  }));
}

/** One tidy table of the spreads of quantities, trends and parameters. */
export function spreadRows({ quantities, trends, parameters }: Uncertainty): object[] {
  return [
    ...quantities.map((entry) => ({ kind: 'quantity', year: undefined, ...entry, label: undefined })),
    ...Object.entries(trends).flatMap(([name, years]) => years.map((entry) => ({ kind: 'trend', name, ...entry }))),
    ...parameters.map((entry) => ({ kind: 'parameter', ...entry })),
  ];
}

export const spreadKeys = ['kind', 'name', 'year', 'estimate', 'mean', 'sd', 'lower', 'median', 'upper'];

/** Writes a row for each draw: its own columns, then one for each parameter. Rows of thousands are joined directly. */
export function writeDraws(
  folder: Folder,
  draws: readonly (Pick<Realisation, 'values'> & { columns: Record<string, number | undefined> })[],
  { file, keys, names }: { file: string; keys: string[]; names: string[] },
): void {
  const cellOf = (value?: number): string => (value === undefined ? '' : String(Number(value.toPrecision(drawDigits))));
  const lines = draws.map(({ columns, values }) => [...keys.map((key) => columns[key]), ...values].map(cellOf).join());
  folder.writeText(file, formatCsv([], [...keys, ...names]) + lines.map((line) => `${line}\n`).join(''));
}

/** The parameter values of each posterior draw, in the order of the model's, if the run has been sampled. */
export function readPosteriorDraws(given: Run | string): Float64Array[] | undefined {
  const run = asRun(given);
  // A table has no place for a stamp. That of the file beside it holds for both, which version 1 did not need.
  const isUnstamped = run.results.formatVersion === 1 && !run.has('posterior.json');
  if (!run.has(posteriorDrawsFile) || !(isUnstamped || savedResult(run, 'posterior.json'))) return undefined;
  const names = run.fit.parameters.map(({ name }) => name);
  return readDraws(run, { file: posteriorDrawsFile, names, command: 'sample' });
}

/** The last columns of each row that `writeDraws` wrote. */
export function readDraws(
  run: Run,
  { file, names, command }: { file: string; names: string[]; command: string },
): Float64Array[] {
  const text = run.readText(file).replaceAll('\r\n', '\n');
  const headings = formatCsv([], names);
  const start = text.indexOf(headings);
  const lines = text.slice(start + headings.length).split('\n');
  const draws = lines
    .filter(Boolean)
    .map((line) => Float64Array.from(line.split(',').slice(-names.length), parseFloat));
  if (
    start < 0 ||
    draws.length === 0 ||
    draws.some((draw) => draw.length < names.length || !draw.every(Number.isFinite))
  ) {
    throw new InputError({
      file: run.pathOf(file),
      message: `is empty, or was edited. Run "otolith ${command}" again.`,
    });
  }
  return draws;
}
