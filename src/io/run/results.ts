import type { Fit } from '../../estimate/index.js';
import type { Spec } from '../../spec/spec.js';
import type { ResultSet } from '../files/replace.js';

/** Of the run folder. The model file has a version of its own. */
export const runFormatVersion = 1;

/** Where a fit that was interrupted goes, inside the converged run that it would have replaced. */
export const interruptedFolder = 'interrupted';

/** What a fit writes, and the best-known of what other commands add. */
export const runFiles: ResultSet = {
  seal: 'results.json',
  names: [
    ...['timeseries', 'totals', 'stocks', 'parameters', 'likelihood', 'fleets'].map((name) => `${name}.csv`),
    ...['predictions.csv', 'compositions.csv', 'numbers-at-age.csv', 'covariance.bin', 'fit.json', 'spec.json'],
    ...['f-at-age.csv', 'catch-at-age.csv', 'selectivity-at-age.csv', 'selectivity-at-length.csv'],
    ...['inputs', interruptedFolder, 'refpoints.json', 'projection.csv', 'jitter.csv', 'report.html'],
  ],
};

/** `results.json`: the outcome of a fit, and where it came from. */
export interface Results extends Pick<
  Fit,
  'converged' | 'objective' | 'maxGradient' | 'verdict' | 'components' | 'virgin' | 'effort'
> {
  formatVersion: number;
  program: 'otolith';
  /** Of the otolith that made the run. */
  version: string;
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
