import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSs3 } from '../../../src/io/formats/ss3/index.js';
import { curvesOf } from '../../../src/model/equilibrium/unfished.js';
import { buildModel, traceModel } from '../../../src/model/model.js';
import { recruitsByYear, spawningOutput } from '../../../src/model/history/totals.js';
import { parseSpec } from '../../../src/spec/parse.js';
import { constant, knownValues, sum } from '../../../src/tensor/index.js';

export interface Results {
  likelihoods: Record<string, number>;
  /** Virgin, and then each year. */
  spawn: number[];
  /** Those that settle in each year. */
  recruits: number[];
}

/** SS3's name for each part of the objective. */
const componentNames = {
  landings: 'Catch',
  initialCatch: 'Equil_catch',
  index: 'Survey',
  effort: 'Survey',
  discards: 'Discard',
  meanSizes: 'Mean_body_wt',
  lengthCompositions: 'Length_comp',
  ageCompositions: 'Age_comp',
  sizesAtAge: 'Size_at_age',
  sizeCompositions: 'SizeFreq',
  stockCompositions: 'Morphcomp',
  tags: 'Tags',
  recruitment: 'Recruitment',
  initialRecruitment: 'InitEQ_Regime',
  deviationSum: 'InitEQ_Regime',
  priors: 'Parm_priors',
  priorOnF: 'F_Ballpark',
  softBounds: 'Parm_softbounds',
  deviations: 'Parm_devs',
};

export const folderFiles = (folder: string) => ({
  read: (name: string) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'latin1') : undefined),
});

export const memoryFiles = (files: Record<string, string>) => ({ read: (name: string) => files[name] });

function tableOf(report: string, title: string): string[][] {
  const [, body] = report.split(new RegExp(`^${title} report:.*\n`, 'm'));
  return body
    .slice(0, body.search(/\n\s*\n/))
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
}

/** What SS3 wrote in Report.sso. Late recruitment deviations count with the others, as they do in otolith. */
export function readReport(report: string): Results {
  const likelihoods: Record<string, number> = {};
  for (const [label, value] of tableOf(report, 'LIKELIHOOD').slice(1)) {
    if (label.startsWith('#')) break;
    const name = label === 'Forecast_Recruitment' ? 'Recruitment' : label.startsWith('Tag_') ? 'Tags' : label;
    if (Number(value) !== 0 && !label.includes('info_only'))
      likelihoods[name] = (likelihoods[name] ?? 0) + Number(value);
  }
  const table = tableOf(report, 'TIME_SERIES');
  const [header, ...rows] = table.slice(table.findIndex(([first]) => first === 'Area'));
  function byYear(column: string, eras: string[]) {
    const totals = new Map<string, number>();
    for (const row of rows.filter(([, , era]) => eras.includes(era))) {
      totals.set(row[1], (totals.get(row[1]) ?? 0) + (Number(row[header.indexOf(column)]) || 0));
    }
    return [...totals.values()];
  }
  return { likelihoods, spawn: byYear('SpawnBio', ['VIRG', 'TIME']), recruits: byYear('Recruit_0', ['TIME']) };
}

/** The same from otolith, at the values of a par file, and how many parameters it estimates. */
export function evaluateAt(files, parFile?: string): Results & { estimated: number } {
  const model = buildModel(parseSpec(readSs3(files, { parFile }).spec));
  const { scope, history, components, objective } = traceModel(
    model,
    constant(model.parameters.map(({ start }) => start)),
  );
  const values = (tensor) => [...knownValues(tensor)!];
  const totals = (tensor) => values(sum(sum(tensor, 2), 1));
  const likelihoods = { TOTAL: values(objective)[0] };
  for (const { kind, value } of components) {
    likelihoods[componentNames[kind]] = (likelihoods[componentNames[kind]] ?? 0) + values(value)[0];
  }
  return {
    estimated: model.parameters.length,
    likelihoods,
    spawn: [...values(curvesOf(scope).spawn), ...totals(spawningOutput(scope, history))],
    recruits: totals(recruitsByYear(history)),
  };
}

/** The largest relative differences in spawn and recruits, and the difference in each part of the objective. */
export function differences(ours: Results, theirs: Results) {
  const largest = (a: number[], b: number[]) =>
    a.length === b.length ? Math.max(...a.map((value, year) => Math.abs(value / b[year] - 1))) : Infinity;
  const names = Object.keys({ ...ours.likelihoods, ...theirs.likelihoods });
  return {
    spawn: largest(ours.spawn, theirs.spawn),
    recruits: largest(ours.recruits, theirs.recruits),
    likelihoods: Object.fromEntries(
      names.map((name) => [name, (ours.likelihoods[name] ?? 0) - (theirs.likelihoods[name] ?? 0)]),
    ),
  };
}
