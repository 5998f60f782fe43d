import type { Folder } from '../../io/folder.js';
import { writeResults } from '../../io/run/write.js';
import { analyseYaml } from '../../io/yaml/analyse.js';
import { juvenilesSchema, type JuvenilesInput } from '../../spec/studies/juveniles.js';
import { analyseJuveniles } from '../../studies/juveniles/juveniles.js';
import type { JuvenilesResult } from '../../studies/juveniles/results.js';

export interface JuvenilesOptions {
  /** A folder for juveniles.json, its tables and its figures. Default: nothing is written. */
  out?: string;
}

const states = ['unfished', 'fished'] as const;

function write(folder: Folder, result: JuvenilesResult, page: string): void {
  const curves = result.cases.flatMap((entry) =>
    states.map((state) => ({ key: { case: entry.name, state }, form: entry.form, curve: entry[state] })),
  );
  folder.writeText('juveniles.html', page);
  folder.writeJson('juveniles.json', result);
  folder.writeCsv(
    'juveniles.csv',
    curves.map(({ key, form, curve: { beta, alpha, steepness, eggs, recruits, maximumExcess: best } }) => ({
      ...{ ...key, form, beta, alpha, steepness, eggs, recruits },
      ...{ maximumExcess: best.excess, eggsAtMaximum: best.eggs, recruitsAtMaximum: best.recruits },
      sprAtMaximum: best.spr,
    })),
  );
  folder.writeCsv(
    'juveniles-stages.csv',
    curves.flatMap(({ key, curve }) => curve.stages.map((fate) => ({ ...key, ...fate }))),
  );
}

/** Follows a year class from egg to recruit through stages with density dependence and bycatch. See docs/juveniles.md. */
export async function juveniles(
  file: string | JuvenilesInput,
  { out }: JuvenilesOptions = {},
): Promise<JuvenilesResult> {
  const result = analyseYaml(file, juvenilesSchema, analyseJuveniles);
  if (out === undefined) return result;
  const { juvenilesHtml } = await import('../../report/juveniles.js');
  writeResults(undefined, (folder) => write(folder, result, juvenilesHtml(result)), out);
  return result;
}
