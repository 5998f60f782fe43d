/** Refits of a run under other assumptions. */
import { buildModel } from '../../model/model.js';
import type { Spec } from '../../spec/spec.js';
import type { Replicates, Task } from '../task.js';
import { adviceWarnings, appraise, doubtWarnings, inOrder, reckon } from './appraisal.js';
import { refit, type Start } from './refit.js';
import type { Appraisal, SensitivityResult } from './results.js';

export interface Variant {
  name: string;
  description?: string;
  /** With its settings of advice. */
  spec: Spec;
}

export interface SensitivityInput {
  variants: Variant[];
  start: Start;
  hessian: boolean;
  /** That of the base run's OFL. */
  limitYear?: number;
}

export const sensitivityTask: Task<SensitivityInput, Appraisal> = ({ variants, start, hessian, limitYear }) => {
  return async (replicate) => {
    const { name, spec } = variants[replicate - 1];
    const fit = await refit(spec, [start], { hessian });
    return appraise(name, { spec, fit }, reckon(buildModel(spec), fit, spec, limitYear));
  };
};

function unlikeWarnings(base: Appraisal & Variant, run: Appraisal & Variant): string[] {
  const [own, other] = [run.headline, base.headline];
  if (!own || !other) return [];
  const differs = (key: 'units' | 'reporting'): boolean =>
    JSON.stringify(run.spec[key]) !== JSON.stringify(base.spec[key]);
  const isSame = (['spawningOutput', 'minimumRatio', 'fRatio', 'ofl', 'abc'] as const).every(
    (key) => Math.abs((own[key] ?? 0) - (other[key] ?? 0)) <= 1e-6 * Math.abs(other[key] ?? 0),
  );
  return [
    differs('units') && 'has other units than the base run, so only their ratios can be compared.',
    differs('reporting') && 'defines F otherwise than the base run does.',
    own.year !== other.year && `gives SSB and status in ${own.year}, and the base run in ${other.year}.`,
    own.limitYear !== other.limitYear && `gives limits for ${own.limitYear}, and the base run for ${other.limitYear}.`,
    isSame &&
      "has the base run's results. See that it changes something that the fit uses, and not just a starting value.",
  ].flatMap((warning) => (warning ? `"${run.name}" ${warning}` : []));
}

export function summariseSensitivity(
  base: Appraisal & Variant,
  variants: Variant[],
  batch: Replicates<Appraisal>,
): Omit<SensitivityResult, 'benchmarks' | 'skipped'> {
  const { spec, ...first } = base;
  const names = variants.map(({ name }) => name);
  const others = inOrder(names, batch).map((run, place) => ({ ...run, description: variants[place].description }));
  const runs = [first, ...others];
  return {
    complete: others.every(({ converged, headline }) => converged && headline),
    failures: batch.failures,
    warnings: [
      ...doubtWarnings(runs),
      ...adviceWarnings(runs),
      ...others.flatMap((run, place) => unlikeWarnings(base, { ...variants[place], ...run })),
    ],
    units: spec.units,
    reporting: spec.reporting,
    runs,
  };
}
