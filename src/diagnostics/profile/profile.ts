/** Refits with one number held at each of several values, to see what each source of data says of it. */
import { prepareFit } from '../../estimate/index.js';
import { structureOf } from '../../model/parameters/structure.js';
import {
  allConverged,
  baseWarnings,
  batchWarnings,
  depletionOf,
  finalSpawn,
  heldIn,
  outcomeOf,
  sameObjective,
  trendsOf,
} from '../outcomes.js';
import { profileGrid, type GridOptions } from './profile-grid.js';
import { shapeOf } from './profile-shape.js';
import type { ProfilePoint, ProfileResult } from '../results.js';
import { boundsOf, findVariedParameter, membersAt, type VariedParameter } from '../varied-parameter.js';
import type { FittedSpec, Base, Replicates, Task } from '../task.js';
import { withParameters, withValues } from '../vary.js';

export interface ProfileSettings {
  target: VariedParameter;
  values: number[];
}

type FittedPoint = Omit<ProfilePoint, 'change'>;

function estimateOf(
  { fit }: FittedSpec,
  { name }: VariedParameter,
): FittedSpec['fit']['parameters'][number] | undefined {
  return fit.parameters.find((parameter) => parameter.name === name && parameter.status !== 'held');
}

/** Without a name, the profile is of the first pool's log R0. */
export function planProfile(assessment: FittedSpec, options: GridOptions & { parameter?: string }): ProfileSettings {
  const { spec } = assessment;
  const target = findVariedParameter(
    assessment,
    options.parameter ?? `recruitment.${Object.keys(spec.recruitment)[0]}.logR0`,
  );
  const holding = withParameters(spec, Object.keys(target.members));
  const bounds = boundsOf(target, holding ? structureOf(holding).registry.parameters : []);
  const standardError = estimateOf(assessment, target)?.standardError;
  const values = profileGrid(target, options, { ...bounds, standardError });
  if (!holding) for (const value of values) withValues(spec, membersAt(target, value));
  return { target, values };
}

/** Replicate n is the nth value. Only a setting that cannot be a parameter is compiled anew for each. */
export const profileTask: Task<Base & ProfileSettings, FittedPoint> = ({ spec, optimum, target, values }) => {
  const holding = withParameters(spec, Object.keys(target.members));
  const shared = holding && prepareFit(holding);
  return async (point) => {
    const value = values[point - 1];
    const members = membersAt(target, value);
    const estimator = shared ?? prepareFit(withValues(spec, members));
    const hold = { ...heldIn(optimum), ...(shared && members) };
    const fit = await estimator.fit({ warmStart: optimum, hold, hessian: false });
    const { components } = fit;
    const finalSpawningOutput = finalSpawn(trendsOf(fit));
    return { value, ...outcomeOf(fit), components, finalSpawningOutput, depletion: depletionOf(fit) };
  };
};

export function summariseProfile(
  assessment: FittedSpec,
  { target }: ProfileSettings,
  batch: Replicates<FittedPoint>,
): ProfileResult {
  const { fit } = assessment;
  const estimate = estimateOf(assessment, target);
  // A base run in which the number was free is the profile's lowest point, whether or not the grid has it.
  const base = estimate ? [{ value: target.value, objective: fit.objective }] : [];
  const least = Math.min(...[...base, ...batch.finished].map(({ objective }) => objective));
  const points = batch.finished.map(({ value, components, finalSpawningOutput, depletion, ...point }) => {
    return { value, ...outcomeOf(point), change: point.objective - least, finalSpawningOutput, depletion, components };
  });
  const converged = points.filter((point) => point.converged);
  const heights = [...converged, ...base.filter(({ value }) => !converged.some((point) => point.value === value))];

  const warnings = [...baseWarnings(fit), ...batchWarnings(batch, 'points')];
  if (estimate && least <= fit.objective - sameObjective) {
    const { value } = points.find(({ change }) => change === 0) ?? target;
    const gain = (fit.objective - least).toPrecision(4);
    warnings.unshift(`THE BASE RUN IS NOT THE BEST FIT: at ${value} the objective is lower by ${gain}.`);
  }
  return {
    complete: allConverged(batch),
    parameter: target.name,
    estimate: target.value,
    estimated: estimate !== undefined,
    standardError: estimate?.standardError,
    ...shapeOf(heights, { hasMinimum: estimate !== undefined }),
    baseObjective: fit.objective,
    warnings,
    failures: batch.failures,
    points,
  };
}
