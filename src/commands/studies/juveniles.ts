import { analyseJuveniles } from '../../studies/juveniles/juveniles.js';
import type { JuvenilesResult } from '../../studies/juveniles/results.js';
import { openFolder } from '../../io/folder.js';
import { analyseYaml } from '../../io/yaml/analyse.js';
import { juvenilesSchema, type JuvenilesInput } from '../../spec/studies/juveniles.js';

export interface JuvenilesOptions {
  /** A folder for juveniles.json, its tables and its figures. Default: nothing is written. */
  out?: string;
}

const states = ['unfished', 'fished'] as const;

async function write(result: JuvenilesResult, out: string): Promise<void> {
  const { juvenilesHtml } = await import('../../report/juveniles.js');
  const folder = openFolder(out);
  const curves = result.cases.flatMap((entry) =>
    states.map((state) => ({ key: { case: entry.name, state }, form: entry.form, curve: entry[state] })),
  );
  folder.writeText('juveniles.html', juvenilesHtml(result));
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
  if (out !== undefined) await write(result, out);
  return result;
}
