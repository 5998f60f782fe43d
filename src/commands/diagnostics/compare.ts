import { compareRuns } from '../../diagnostics/compare.js';
import { trendNames, type ComparedRun, type Comparison } from '../../diagnostics/results.js';
import { basename, displayPath, resolve } from '../../io/files/paths.js';
import { openFolder } from '../../io/folder.js';
import { asRun, type Run } from '../../io/run/run.js';
import { InputError } from '../../spec/problems.js';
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

function valueRows({ name: run, objective, quantities, components, parameters }: ComparedRun): object[] {
  return [
    { run, group: 'objective', name: 'total', value: objective },
    ...components.map(({ kind, name, method, value }) => ({
      run,
      group: 'objective',
      name: kind,
      of: name,
      method,
      value,
    })),
    ...quantities.map(({ name, value }) => ({ run, group: 'quantity', name, value })),
    ...parameters.map(({ name, value }) => ({ run, group: 'parameter', name, value })),
  ];
}

/** Sets runs side by side. The first is the base. */
export async function compare(
  given: readonly (Run | string)[],
  { out }: CompareOptions = {},
): Promise<Comparison & { page: string }> {
  if (given.length === 0) throw new InputError('There are no runs to compare. Give the base run first.');
  const runs = given.map((run) => asRun(run));
  const names = namesOf(runs);
  const result = compareRuns(runs.map(({ spec, fit }, place) => ({ spec, fit, name: names[place] })));

  const folder = out === undefined ? runs[0] : openFolder(out);
  const years = result.runs.flatMap(({ name, trends }) => trendRows({ run: name }, trends));
  folder.writeCsv('compare.csv', result.runs.flatMap(valueRows), ['run', 'group', 'name', 'of', 'method', 'value']);
  folder.writeCsv('compare-timeseries.csv', years, ['run', 'year', ...trendNames]);
  folder.writeJson('compare.json', result);
  const { comparisonHtml } = await import('../../report/comparison.js');
  return { ...result, page: folder.writeText('compare.html', comparisonHtml(result)) };
}
