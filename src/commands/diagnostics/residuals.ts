import { francisOverlay, withFrancisWeights } from '../../diagnostics/francis.js';
import { oneStepResiduals } from '../../diagnostics/one-step/one-step.js';
import { residualsOf } from '../../diagnostics/residuals.js';
import type { ResidualsResult } from '../../diagnostics/results.js';
import type { FittedSpec } from '../../diagnostics/task.js';
import { fitSpec } from '../../estimate/index.js';
import { isWithin } from '../../io/files/paths.js';
import { formatModelYaml } from '../../io/model/write-yaml.js';
import { asRun, type Run } from '../../io/run/run.js';
import { claimRunFolder } from '../../io/run/save.js';
import { writeResults } from '../../io/run/write.js';
import { difference } from '../../io/update/difference.js';
import { InputError } from '../../spec/problems.js';
import { fit, type FitRunOptions } from '../models/fit.js';
import { checkRanges } from './batch-options.js';

export interface ResidualsOptions {
  /** Of the draws that the one-step-ahead residuals of counts need. Default 1. */
  seed?: number;
}

export interface ReweightOptions extends Pick<FitRunOptions, 'signal' | 'onProgress'> {
  /** The folder of the new run. */
  out: string;
  /** How often the weights are worked out and the model refitted. Default 1. */
  passes?: number;
}

const hasSuggestions = ({ francis }: ResidualsResult): boolean =>
  francis.some(({ suggested }) => suggested !== undefined);

/** Writes a run's `residuals.json` and its two tables, and its Francis weights as the overlay `francis.yaml`. */
export async function residuals(given: Run | string, options: ResidualsOptions = {}): Promise<ResidualsResult> {
  checkRanges(options);
  const run = asRun(given);
  const result = { ...residualsOf(run), oneStep: oneStepResiduals(run, { seed: options.seed }) };
  const ahead = result.oneStep.series.flatMap(({ kind, fleet, method, quantity, points }) =>
    points.map((point) => ({ kind, fleet, method, quantity, ...point })),
  );
  const rows = result.series.flatMap(({ kind, fleet, method, points }) =>
    points.map((point) => ({ kind, fleet, method, ...point })),
  );
  const keys = [
    'kind',
    'fleet',
    'method',
    'quantity',
    'year',
    'season',
    'observed',
    'predicted',
    'residual',
    'standardised',
    'group',
    'age',
  ];
  writeResults(run, (folder) => {
    folder.writeCsv('residuals.csv', rows, keys);
    folder.writeCsv('residuals-one-step.csv', ahead, [
      ...['kind', 'fleet', 'method', 'quantity', 'year', 'season', 'month', 'sample'],
      ...['lengthFrom', 'lengthTo', 'group', 'bin', 'residual'],
    ]);
    if (hasSuggestions(result)) {
      const heading = 'Francis weights for the compositions. Lay this over the model with "otolith fit --with".';
      folder.writeText('francis.yaml', formatModelYaml(francisOverlay(result.francis), heading));
    }
    folder.writeJson('residuals.json', result);
  });
  return result;
}

/** Refits a run with Francis weights on its compositions, as a new run. */
export async function reweight(given: Run | string, options: ReweightOptions): Promise<Run> {
  checkRanges(options);
  const run = asRun(given);
  const { out, passes = 1, signal, onProgress } = options;
  if (isWithin(out, run.path) || isWithin(run.path, out)) {
    throw new InputError({
      file: out,
      message: 'overlaps the run that is to be reweighted. Choose a folder beside it.',
    });
  }
  if (!hasSuggestions(residualsOf(run))) throw new InputError('None of the compositions can take a Francis weight.');
  claimRunFolder(out);

  const weighted = (from: FittedSpec): FittedSpec['spec'] => withFrancisWeights(from.spec, residualsOf(from).francis);
  let spec = weighted(run);
  for (let pass = 1; pass < passes; pass++) {
    spec = weighted({ spec, fit: await fitSpec(spec, { warmStart: run.fit, hessian: false, signal, onProgress }) });
  }
  const name = `${run.results.name} (Francis weights)`;
  // As an overlay on the run, so that the new one has a copy of the run's inputs and of the weights.
  const heading = 'The Francis weights of the latest reweighting of this run.';
  run.writeText('reweighted.yaml', formatModelYaml(difference(run.spec, { ...spec, name }, []) ?? {}, heading));
  const overlays = [run.pathOf('reweighted.yaml')];
  return fit(run.path, { overlays, out, from: run, hessian: run.results.settings.hessian, signal, onProgress });
}
