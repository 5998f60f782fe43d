import type { ReferencePoints } from '../../advice/results.js';
import { compareRuns } from '../../diagnostics/compare.js';
import { trendNames, type ComparedRun, type Comparison } from '../../diagnostics/results.js';
import { basename, displayPath, join, resolve } from '../../io/files/paths.js';
import type { Folder } from '../../io/folder.js';
import { asRun, type Run } from '../../io/run/run.js';
import { savedResult, staleWarnings } from '../../io/run/stamps.js';
import { writeResults } from '../../io/run/write.js';
import { InputError } from '../../spec/problems.js';
import { keptAdvice, ownSettings } from '../advice/advise.js';
import { verdictOnRun } from '../advice/verdict.js';
import { trendRows } from './diagnostics-files.js';

export interface CompareOptions {
  /** The folder for `compare.html`, `compare.json` and the two tables. Default: the first run's. */
  out?: string;
}

/** Each run goes by its folder's name, or by its path where two share a name. */
function namesOf(runs: readonly Run[]): string[] {
  const paths = runs.map(({ path }) => displayPath(path));
  const twice = paths.find((path, place) => paths.indexOf(path) < place);
  if (twice) throw new InputError({ file: twice, message: 'is listed twice.' });
  const names = paths.map((path) => basename(resolve(path)));
  return new Set(names).size === names.length ? names : paths;
}

function valueRows({ name: run, objective, aic, quantities, components, parameters, advice }: ComparedRun): object[] {
  const { year, ...limits } = advice?.limits ?? {};
  return [
    { run, group: 'objective', name: 'total', value: objective },
    ...(aic === undefined ? [] : [{ run, group: 'criterion', name: 'aic', value: aic }]),
    ...components.map(({ kind, name, method, value }) => ({
      run,
      group: 'objective',
      name: kind,
      of: name,
      method,
      value,
    })),
    ...quantities.map(({ name, value }) => ({ run, group: 'quantity', name, value })),
    ...Object.entries(limits).map(([name, value]) => ({ run, group: 'advice', name, of: year, value })),
    ...parameters.map(({ name, value }) => ({ run, group: 'parameter', name, value })),
  ];
}

/** Where a run's own report would give it another status. */
function statusWarnings(run: Run, { name, advice }: ComparedRun, base: Run): string[] {
  const saved = keptAdvice(run) ?? savedResult<ReferencePoints>(run, 'refpoints.json');
  const isApart = (key: 'fRatio' | 'minimumRatio'): boolean =>
    Math.abs((saved?.status[key] ?? NaN) / (advice?.status[key] ?? NaN) - 1) > 1e-5;
  const hasOwn =
    JSON.stringify(run.spec.referencePoints) !== JSON.stringify(base.spec.referencePoints) &&
    run.spec.years.last === base.spec.years.last;
  if (saved ? !isApart('fRatio') && !isApart('minimumRatio') : !hasOwn) return [];
  return [
    `${name} has benchmarks of its own, which its report uses, and other ones here. To have one set, give "otolith advise" the same settings for each run.`,
  ];
}

/** Sets runs side by side. The first is the base, and its settings of advice hold for all. */
export async function compare(
  given: readonly (Run | string)[],
  { out }: CompareOptions = {},
): Promise<Comparison & { page: string }> {
  if (given.length === 0) throw new InputError('There are no runs to compare. Give the base run first.');
  const runs = given.map((run) => asRun(run));
  const names = namesOf(runs);
  const [{ spec }] = runs;
  const { settings, settingsName, preset } = keptAdvice(runs[0]) ?? {
    settings: { referencePoints: spec.referencePoints, projections: spec.projections },
    settingsName: ownSettings,
  };
  const result = compareRuns(
    runs.map(({ spec, fit }, place) => ({ spec, fit, name: names[place] })),
    { settings, settingsName, preset, lastYear: spec.years.last },
  );
  result.runs.forEach((compared, place) => {
    compared.adviceVerdict = verdictOnRun(runs[place], compared.advice?.benchmark);
    result.warnings.push(...statusWarnings(runs[place], compared, runs[0]));
  });

  const years = result.runs.flatMap(({ name, trends }) => trendRows({ run: name }, trends));
  const { comparisonHtml } = await import('../../report/comparison.js');
  function write(folder: Folder): void {
    folder.writeCsv('compare.csv', result.runs.flatMap(valueRows), ['run', 'group', 'name', 'of', 'method', 'value']);
    folder.writeCsv('compare-timeseries.csv', years, ['run', 'year', ...trendNames]);
    folder.writeJson('compare.json', result);
    folder.writeText('compare.html', comparisonHtml(result));
  }
  const folder = out ?? runs[0].path;
  const kept = writeResults(runs.find(({ path }) => resolve(path) === resolve(folder)) ?? runs[0], write, folder);
  const warnings = [...result.warnings, ...runs.flatMap(staleWarnings), ...kept];
  return { ...result, warnings, page: join(folder, 'compare.html') };
}
