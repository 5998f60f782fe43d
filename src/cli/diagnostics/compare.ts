import { compare } from '../../commands/diagnostics/compare.js';
import { adviceCells } from '../../diagnostics/compare-advice.js';
import type { ComparedRun } from '../../diagnostics/results.js';
import { groupBy, total } from '../../numerics/lists.js';
import { verdictText } from '../advice/verdict.js';
import { command } from '../command.js';
import { text } from '../options.js';
import { formatNumber, formatTable } from '../table.js';

function cellsOf(run: ComparedRun, kinds: string[]): Map<string, string | undefined> {
  const { converged, parameterCount, randomEffectCount, aic, deltaAic, objective, components, quantities } = run;
  const sums = groupBy(components, ({ kind }) => kind);
  const sumOf = (kind: string): string | undefined =>
    sums.has(kind) ? total(sums.get(kind)!.map(({ value }) => value)).toFixed(2) : undefined;
  return new Map([
    ['Converged', converged ? 'yes' : 'NO'],
    ['Parameters', String(parameterCount)],
    ['  integrated out', randomEffectCount?.toString()],
    ['AIC', aic?.toFixed(2)],
    ['  above the least', deltaAic?.toFixed(2)],
    ['Objective', objective.toFixed(2)],
    ...kinds.map((kind) => [`  ${kind}`, sumOf(kind)] as const),
    ...quantities.map(({ label, value }) => [label, formatNumber(value)] as const),
    ...adviceCells(run).map(
      ([label, value]) => [label, typeof value === 'number' ? formatNumber(value) : value] as const,
    ),
  ]);
}

function sideBySide(runs: ComparedRun[]): string {
  const kinds = [...new Set(runs.flatMap(({ components }) => components.map(({ kind }) => kind)))];
  const columns = runs.map((run) => cellsOf(run, kinds));
  const named = new Set(columns.flatMap((cells) => [...cells.keys()]));
  const labels = [...named].filter((label) => columns.some((cells) => cells.get(label) !== undefined));
  const byRun = <Cell>(cells: Cell[]): object => Object.fromEntries(cells.map((cell, place) => [`run${place}`, cell]));
  const rows = labels.map((label) => ({ label, ...byRun(columns.map((cells) => cells.get(label))) }));
  return formatTable(rows, { headings: { label: '', ...byRun(runs.map(({ name }) => name)) } });
}

export default command({
  arguments: { 'runs...': 'The folders of the runs, the base first.' },
  options: { out: text('folder', "Where compare.html and its tables go. Default: the first run's folder.") },
  examples: ['otolith compare runs/base runs/low-m runs/high-m'],
  async run({ runs, out }, terminal) {
    const result = await compare(runs, { out });
    result.warnings.forEach((warning) => terminal.warn(warning));
    const doubts = result.runs.flatMap(({ name, adviceVerdict }) =>
      adviceVerdict?.sound === false ? `${name}: ${verdictText(adviceVerdict)}` : [],
    );
    const paragraphs = [
      ...doubts,
      sideBySide(result.runs),
      result.withoutAic,
      result.benchmarks,
      `The figures are in ${result.page}.`,
    ];
    return { json: result, text: paragraphs.filter(Boolean).join('\n\n') };
  },
});
