/** The replicates that a bootstrap kept, as a table from which projections can start. */
import type { RunOptions } from '../../advice/projection/stochastic/runs.js';
import type { BootstrapResult } from '../../diagnostics/results.js';
import { withCatches, type BootstrapRefit } from '../../diagnostics/simulation/bootstrap.js';
import { holdingModel, planInputs } from '../../diagnostics/simulation/input-plan.js';
import { isKept } from '../../diagnostics/outcomes.js';
import type { Fit } from '../../estimate/index.js';
import type { Folder } from '../../io/folder.js';
import type { Run } from '../../io/run/run.js';
import { savedResult } from '../../io/run/stamps.js';
import type { Model } from '../../model/model.js';
import { InputError } from '../../spec/problems.js';
import { readDraws, writeDraws } from './diagnostics-files.js';

const file = 'bootstrap-draws.csv';

/** The parameters, and then the observed catches. */
function columnsOf({ parameters, datasets, spec }: Model): string[] {
  const catches = datasets.flatMap(({ table, rows }) => (table === 'catches' ? rows : []));
  return [
    ...parameters.map(({ name }) => name),
    ...catches.map((row) => {
      const { fleet, quantity, year, season } = spec.data.catches[row];
      return ['catches', fleet, quantity, year, ...(season ? [season] : [])].join('.');
    }),
  ];
}

export function writeReplicates(
  folder: Folder,
  model: Model,
  kept: readonly (BootstrapRefit & { replicate: number })[],
): void {
  const draws = kept.map(({ replicate, values, catches }) => ({
    columns: { replicate },
    values: Float64Array.of(...values, ...catches),
  }));
  writeDraws(folder, draws, { file, keys: ['replicate'], names: columnsOf(model) });
}

/** A fit as one of a model that has further parameters, which it held at their starting values. */
function widened(fit: Fit, { parameters }: Model): Fit {
  const places = new Map(fit.parameters.map(({ name }, place) => [name, place]));
  const sources = parameters.map(({ name }) => places.get(name) ?? -1);
  const [size, { covariance }] = [sources.length, fit];
  if (size === places.size) return fit;
  return {
    ...fit,
    parameters: parameters.map(
      (own, place) => fit.parameters[sources[place]] ?? { ...own, value: own.start, status: 'held', gradient: 0 },
    ),
    covariance:
      covariance &&
      new Float64Array(size ** 2).map((_, entry) => {
        const [row, column] = [sources[Math.floor(entry / size)], sources[entry % size]];
        return row < 0 || column < 0 ? 0 : covariance[row * places.size + column];
      }),
  };
}

/** The run in a model whose parameters include the drawn inputs, and each kept replicate's values and data. */
export function readReplicates(run: Run): { model: Model; fit: Fit } & Pick<RunOptions, 'draws' | 'replicates'> {
  const result = savedResult<BootstrapResult>(run, 'bootstrap.json');
  if (!result?.design || !run.has(file))
    throw new InputError({
      file: run.path,
      message: 'has no replicates of its fit to project. Run "otolith bootstrap" on it first.',
    });
  const kept = result.replicates.filter((replicate) => isKept(replicate, result)).length;
  if (kept < 2)
    throw new InputError({
      file: run.path,
      message: `has a bootstrap that kept ${kept} of its replicates. Run more, or loosen its rules.`,
    });
  const model = holdingModel(run.spec, planInputs(run, result.design.inputs));
  const { length } = model.parameters;
  const rows = readDraws(run, { file, names: columnsOf(model), command: 'bootstrap' });
  return {
    model,
    fit: widened(run.fit, model),
    draws: rows.map((row) => row.subarray(0, length)),
    replicates: {
      observed: (draw) => withCatches(model, rows[draw].subarray(length)),
      warnings: result.warnings.map((warning) => `Bootstrap: ${warning}`),
    },
  };
}
