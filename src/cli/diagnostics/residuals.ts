import { ranges } from '../../commands/diagnostics/batch-options.js';
import { residuals, reweight } from '../../commands/diagnostics/residuals.js';
import type { OneStepResult } from '../../diagnostics/one-step/results.js';
import type { ResidualSeries, ResidualsResult } from '../../diagnostics/results.js';
import { openRun } from '../../io/run/run.js';
import { InputError } from '../../spec/problems.js';
import { runArgument, seedFlag } from '../batch.js';
import { command } from '../command.js';
import { integer, text } from '../options.js';
import { formatNumber, formatTable } from '../table.js';

function dataOf({ kind, method, quantity, group, age }: Partial<ResidualSeries>): string {
  return [kind, method, quantity, group, age !== undefined && `age ${age}`].filter(Boolean).join(', ');
}

function describeOneStep({ series, note, method }: OneStepResult): string {
  const rows = series.map(({ fleet, points, mean, sdnr, conditional, ...each }) => ({
    data: `${dataOf(each)}${conditional ? ', at length' : ''}`,
    fleet,
    count: points.length,
    mean: mean.toFixed(2),
    SDNR: sdnr?.value.toFixed(2),
    expected: sdnr && `${sdnr.lower.toFixed(2)} to ${sdnr.upper.toFixed(2)}`,
    result: sdnr && (sdnr.passed ? 'within' : sdnr.value > 1 ? 'ABOVE' : 'BELOW'),
  }));
  if (rows.length === 0) return note ? `There are no one-step-ahead residuals. ${note}` : '';
  const how = { exact: '', laplace: ', by a Laplace approximation for each', filter: ', by a filter' }[method];
  return [`One-step-ahead residuals${how}`, note, formatTable(rows)].filter(Boolean).join('\n');
}

function describe({ series, indexRmse, francis, oneStep }: ResidualsResult): string[] {
  const rows = series.map((each) => ({
    data: dataOf(each),
    fleet: each.fleet,
    count: each.points.length,
    RMSE: each.rmse,
    SDNR: each.sdnr,
    runsP: each.runsTest?.pValue.toFixed(3),
    runsTest: each.runsTest && (each.runsTest.passed ? 'passed' : 'FAILED'),
  }));
  const weights = francis.map(({ fleet, current, suggested, note = '', ...weight }) => {
    return { data: dataOf(weight), fleet, current, suggested, note };
  });
  return [
    rows.length > 0 ? formatTable(rows, { digits: 3 }) : 'The model is fitted to no data.',
    indexRmse === undefined ? '' : `RMSE of all lognormal indices together: ${formatNumber(indexRmse, 3)}`,
    oneStep ? describeOneStep(oneStep) : '',
    weights.length > 0 ? `Francis multipliers of sample size\n${formatTable(weights, { digits: 3 })}` : '',
  ].filter(Boolean);
}

export default command({
  description:
    'Compositions are judged by their mean age or size, and bin by bin one step ahead. Nothing is reweighted without --reweight.',
  arguments: { run: runArgument },
  options: {
    reweight: text('new-run', 'Refit with the Francis weights, into this folder.'),
    passes: integer('count', 'How often to work the weights out and refit. Default 1.', ranges.passes),
    seed: seedFlag,
  },
  examples: ['otolith residuals runs/base', 'otolith residuals runs/base --reweight runs/francis --passes 3'],
  async run({ run: path, reweight: out, passes, seed }, terminal) {
    if (out === undefined && passes !== undefined) throw new InputError('--passes needs --reweight. Add that.');
    const run = openRun(path);
    if (!run.fit.converged) terminal.warn('The run did not converge, so its residuals may mislead.');
    const result = await residuals(run, { seed });
    const paragraphs = [
      ...describe(result),
      `Each residual is a row of ${run.pathOf('residuals.csv')}, or of residuals-one-step.csv beside it.`,
    ];
    if (out === undefined) return { json: result, text: paragraphs.join('\n\n') };

    const refit = await reweight(run, {
      out,
      passes,
      signal: terminal.interruption(),
      onProgress: ({ stage, objective }) => terminal.progress(`Refitting: ${stage}, objective ${objective.toFixed(4)}`),
    });
    const { converged, verdict } = refit.results;
    return {
      json: {
        ...result,
        reweighted: { run: refit.path, converged, francis: (await residuals(refit, { seed })).francis },
      },
      text: [...paragraphs, `The reweighted run is in ${refit.path}.\n${verdict.message}`].join('\n\n'),
      converged,
    };
  },
});
