import type { Fit } from '../../estimate/index.js';
import type { Spec } from '../../spec/spec.js';

/** Of the run folder. The model file has a version of its own. */
export const runFormatVersion = 2;

/** Where a fit that was interrupted goes, inside the converged run that it would have replaced. */
export const interruptedFolder = 'interrupted';

/** A run inside the base run, at the jitter that beat it. */
export const bestJitterFolder = 'jitter-best';

/** The folders in a run that are written bit by bit, and go with its fit. */
export const workFolders = ['batches', interruptedFolder, bestJitterFolder];

export const resultsFile = 'results.json';

/** The optima that a thorough fit found. */
export const thoroughFile = 'thorough.json';

/** What is otolith's in a run of format version 1, whether or not its hidden list has it. */
export const versionOneFiles = [
  ...['timeseries', 'totals', 'stocks', 'parameters', 'likelihood', 'fleets'].map((name) => `${name}.csv`),
  ...['predictions.csv', 'compositions.csv', 'numbers-at-age.csv', 'covariance.bin', 'fit.json', 'spec.json'],
  ...['f-at-age.csv', 'catch-at-age.csv', 'selectivity-at-age.csv', 'selectivity-at-length.csv'],
  ...[resultsFile, 'report.html', 'report.docx'],
];

/** The command that writes each stamped JSON file, and then the files beside it, for which that stamp holds too. */
const resultKinds: Record<string, string[]> = {
  'refpoints.json': ['refpoints', 'refpoints.csv', 'refpoints-curves.csv', 'status.csv'],
  'projection.json': [
    'project',
    'projection.csv',
    ...['totals', 'fleets', 'intervals'].map((part) => `projection-${part}.csv`),
  ],
  'advice.json': ['advise', 'advice.csv', 'advice-sectors.csv', 'advice-scenarios.csv'],
  'residuals.json': ['residuals', 'residuals.csv', 'residuals-one-step.csv', 'francis.yaml'],
  [thoroughFile]: ['fit --thorough'],
  'jitter.json': ['jitter', 'jitter.csv'],
  'retro.json': ['retro', 'retro.csv', 'retro-hindcast.csv'],
  'bootstrap.json': [
    'bootstrap',
    'bootstrap.csv',
    ...['summary', 'timeseries', 'draws'].map((part) => `bootstrap-${part}.csv`),
  ],
  'posterior.json': ['sample', 'posterior-summary.csv', 'posterior-draws.csv'],
  'sensitivity.json': ['sensitivity', 'sensitivity.csv', 'sensitivity-timeseries.csv'],
  'bridge.json': ['bridge', 'bridge.csv', 'bridge-timeseries.csv'],
  'compare.json': ['compare', 'compare.csv', 'compare-timeseries.csv', 'compare.html'],
  'discards.json': ['discards', 'discards.csv', 'discards.html'],
  'bycatch.json': ['bycatch', 'bycatch-curves.csv', 'bycatch-recovery.csv', 'bycatch.html'],
  'compensation.json': ['compensation', 'compensation.csv'],
};

/** Nothing if a name is not that of a result that other commands read. */
export function kindOfResult(name: string): { command: string; beside: string[] } | undefined {
  if (/^profile-.*(?<!-edited-\d+)\.json$/.test(name))
    return { command: 'profile', beside: [name.replace(/json$/, 'csv')] };
  if (!Object.hasOwn(resultKinds, name)) return undefined;
  const [command, ...beside] = resultKinds[name];
  return { command, beside };
}

/** `results.json`: the outcome of a fit, and where it came from. */
export interface Results extends Pick<
  Fit,
  'converged' | 'objective' | 'maxGradient' | 'verdict' | 'components' | 'virgin' | 'effort'
> {
  formatVersion: number;
  program: 'otolith';
  /** Of the otolith that made the run. */
  version: string;
  /** Names this fit. The JSON file of every later result repeats it. A run of format version 1 has none. */
  stamp?: string;
  /** The model's own name, or else that of its file or folder. */
  name: string;
  units: Spec['units'];
  /** A fit draws no random numbers, so it has none. Commands that do record theirs in their own results. */
  seed: number | null;
  /** SHA-256 of the model with its tables, as it was read. How the files were laid out or encoded does not enter. */
  inputHash: string;
  /** Paths inside the run: the copy of the model, of each overlay, and of every file that was read. */
  inputs: { model?: string; overlays: string[]; files: { path: string; sha256: string }[] };
  /** How the fit was asked for. `from` is the run or parameter file that gave the starting values. */
  settings: { hessian: boolean; evaluate: boolean; backend: string; from?: string };
  /** The label of each parameter that has one, by its name. */
  labels?: Record<string, string>;
  /** The last year's totals. */
  final: Fit['totals'][number];
}
