import type { Spec } from '../../../../spec/spec.js';
import { ownScenario } from './restate/forecast.js';

/** Settings that say nothing of the advice, or that SS3's forecast always has. */
const immaterial = ['description', 'unsupported', 'reportsOwnLimit', 'scenarios'];

function lostKeys(ours: unknown, theirs: unknown, path: string): string[] {
  if (typeof ours === 'number' && typeof theirs === 'number')
    return Math.abs(ours - theirs) <= 1e-9 * Math.abs(ours) ? [] : [path];
  if (typeof ours !== 'object' || ours === null) return ours === undefined || ours === theirs ? [] : [path];
  if (typeof theirs !== 'object' || theirs === null) return [path];
  return Object.entries(ours).flatMap(([key, part]) =>
    immaterial.includes(key) ? [] : lostKeys(part, theirs[key as never], `${path}.${key}`),
  );
}

/** The settings of reference points and projections that the written forecast file does not give back. */
export function lostAdvice(ours: Spec, written: Spec): string[] {
  const { status: { minimumStockSize, ...status } = {}, ...points } = ours.referencePoints ?? {};
  const [own, ...others] = Object.entries(ours.projections?.scenarios ?? {});
  const scenario = ownScenario(written);
  return [
    ...lostKeys(
      { ...points, status: status.reference === 'msy' ? undefined : status },
      { status: {}, ...written.referencePoints },
      'referencePoints',
    ),
    ...(minimumStockSize === undefined ? [] : ['referencePoints.status.minimumStockSize']),
    ...lostKeys(ours.projections, scenario, 'projections'),
    ...(own ? lostKeys(own[1], scenario, `projections.scenarios.${own[0]}`) : []),
    ...others.map(([name]) => `projections.scenarios.${name}`),
  ];
}
