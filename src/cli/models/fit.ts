import { verdictOnRun } from '../../commands/advice/verdict.js';
import { spawningInWords, spawningName, unitsOf } from '../../advice/reference-points/describe.js';
import { ranges } from '../../commands/diagnostics/batch-options.js';
import { fit } from '../../commands/models/fit.js';
import type { ThoroughResult } from '../../diagnostics/results.js';
import { thoroughFinding } from '../../diagnostics/rival-optima.js';
import type { FitProgress } from '../../estimate/index.js';
import { thoroughFile } from '../../io/run/results.js';
import type { Run } from '../../io/run/run.js';
import { savedResult } from '../../io/run/stamps.js';
import { groupBy, total } from '../../numerics/lists.js';
import { progressLine as batchProgressLine, seedFlag } from '../batch.js';
import { command } from '../command.js';
import { modelArgument, overlayFlag, typed } from './model-options.js';
import { choice, integer, text, toggle } from '../options.js';
import { formatNumber, formatTable } from '../table.js';
import { verdictText } from '../advice/verdict.js';

function progressLine({ stage, phase, phases, iterations, objective, maxGradient, done = 0 }: FitProgress): string {
  if (stage === 'hessian') return `Hessian: ${Math.round(100 * done)}%`;
  if (stage === 'search' && Number.isNaN(objective)) return `Phase ${phase} of ${phases}`;
  if (stage === 'standard-errors') return 'Standard errors';
  return `Phase ${phase} of ${phases}, iteration ${iterations}: objective ${objective.toFixed(4)}, largest gradient ${formatNumber(maxGradient, 2)}`;
}

function summary({ results, fit: { totals, components }, path }: Run): string {
  const units = unitsOf(results);
  const headings = {
    year: 'year',
    spawningOutput: spawningName(units),
    recruits: 'recruits',
    biomass: 'biomass',
    fishingMortality: 'F',
  };
  const parts = [...groupBy(components, ({ kind }) => kind)].map(
    ([kind, own]) => [kind, total(own.map(({ value }) => value))] as const,
  );
  const likelihood = [...parts, ['total', results.objective] as const].map(([component, value]) => ({
    component,
    objective: value.toFixed(4),
  }));
  const years = totals
    .filter((_, place) => place === 0 || place >= totals.length - 3)
    .map(({ year, ...estimates }) => {
      const cells = Object.entries(estimates).map(([key, { value, standardError }]) => [
        key,
        formatNumber(value) + (standardError === undefined ? '' : ` (${formatNumber(standardError, 2)})`),
      ]);
      return { year, ...Object.fromEntries(cells) };
    });
  const next =
    results.verdict.outcome === 'interrupted'
      ? `Go on with --from ${typed(path)}`
      : `Next: otolith report ${typed(path)}`;
  return [
    `${results.name}\n${results.verdict.message}`,
    formatTable(likelihood),
    `${formatTable(years, { headings })}\n${spawningInWords(units)}`,
    `The run is in ${path}. ${next}`,
  ].join('\n\n');
}

export default command({
  description: 'Ctrl-C stops the search and keeps its best point. Standard errors are shown in brackets.',
  arguments: { model: modelArgument },
  options: {
    out: text('run', "The run's folder: new, empty, or an earlier run. Default: runs/NAME."),
    with: overlayFlag,
    from: text('run-or-par', 'Start from the estimates of a run, of SS3’s par file or Report.sso, or of BAM’s .rdat.'),
    evaluate: toggle('Give the results at the starting values, without a search.'),
    noHessian: toggle('Leave out the Hessian and the standard errors.'),
    thorough: toggle('Search from many starts, on all cores, and keep the best.'),
    starts: integer('count', 'The budget of --thorough: its number of starts. Default 12.', ranges.starts),
    seed: seedFlag,
    workers: integer('count', 'The threads of --thorough. Default: one for each core.', ranges.workers),
    backend: choice(['float64', 'tfjs-node'], 'Where the early iterations run. Default: float64.'),
  },
  examples: [
    'otolith fit example:starter --out runs/base',
    'otolith fit my-model --thorough --starts 30 --out runs/best',
    'otolith fit my-model --with low-m.yaml --from runs/base --out runs/low-m',
    'otolith fit ss3-folder --from ss3-folder/ss3.par --evaluate',
  ],
  async run({ model, with: overlays, noHessian, ...options }, terminal) {
    const run = await fit(model, {
      ...options,
      overlays,
      hessian: !noHessian && !options.evaluate,
      signal: terminal.interruption(),
      onWarning: terminal.warn,
      onProgress: (progress) => terminal.progress(progressLine(progress)),
      onStarts: (progress) => terminal.progress(batchProgressLine('starts', progress)),
    });
    const thorough = options.thorough ? savedResult<ThoroughResult>(run, thoroughFile) : undefined;
    thorough?.warnings.forEach((warning) => terminal.warn(warning));
    const adviceVerdict = verdictOnRun(run);
    return {
      json: { ...run.results, adviceVerdict, thorough, run: run.path },
      text: [!adviceVerdict.sound && verdictText(adviceVerdict), thorough && thoroughFinding(thorough), summary(run)]
        .filter(Boolean)
        .join('\n\n'),
      converged: options.evaluate || run.results.converged,
    };
  },
});
