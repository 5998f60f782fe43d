/** The rates of F that a rule gives before any catch is solved for. */
import { total } from '../../../numerics/lists.js';
import type { Scenario } from '../../../spec/advice.js';
import type { Assessment } from '../../advisor.js';
import { apicalSum, timesByFishery, type Effort } from '../../effort.js';
import type { ReferenceTarget } from '../../reference-points/targets.js';
import { statusReference } from '../../reference-points/status.js';
import type { Solver } from './demands.js';
import type { YearPlan } from '../plan.js';

/** Rates, [season, fishery], and the cells among them that the rule controls. */
export type Pattern = Pick<Effort, 'rates' | 'scaled'>;

/** The reference point that a rule fishes at, if it is one. */
export function targetOf(f: Scenario['f']): ReferenceTarget | undefined {
  if (typeof f === 'object') return 'spr' in f ? f : undefined;
  return typeof f === 'number' || f === 'none' || f === 'closed' || f === 'current' || f === 'rebuild' ? undefined : f;
}

export function scaledBy({ rates, scaled }: Pattern, multiplier: number): Pattern {
  const changed = rates.slice();
  for (const cell of scaled) changed[cell] *= multiplier;
  return { rates: changed, scaled };
}

function summedF({ rates, scaled }: Pattern): number {
  return total(scaled.map((cell) => rates[cell]));
}

/** The rates at a reference point, before any change of effort. A projection with its own relative F keeps only their sum. */
export function referencePattern(
  assessment: Assessment,
  effort: Effort,
  { target, under }: { target: ReferenceTarget; under?: string },
): Pattern {
  const { projections } = assessment.advisor;
  const equilibria = assessment.equilibria(under);
  const point = equilibria.pointOf(target);
  const multipliers = (under === undefined && assessment.management?.multipliers) || [1];
  if (under === undefined && (projections.years?.effort || projections.relativeF)) {
    const [there, here] = [point.all('rates'), timesByFishery(effort.rates, multipliers)].map((rates) =>
      total(effort.scaled.map((cell) => rates[cell])),
    );
    return scaledBy(effort, there / here);
  }
  const { rates } = scaledBy(effort, effort.current);
  const { scaled } = equilibria.given.effort;
  for (const cell of scaled) rates[cell] = point.get('rates', cell) / (multipliers[cell % multipliers.length] || 1);
  return { rates, scaled };
}

/** The reported F that a rule holds in every year, before `times`, if it holds one. */
export function reportedTarget(assessment: Assessment, { f, under }: YearPlan['rule']): number | undefined {
  if (typeof f === 'number') return f;
  const target = assessment.advisor.projections.overfishingLimit === 'reportedF' ? targetOf(f) : undefined;
  return target && assessment.equilibria(under).pointOf(target).get('fishingMortality');
}

/** The reported F at which the scaled fleets have a share of their part of `f`. The other fleets keep all of theirs. */
export function partOfF(f: number, share: number, pattern: Pattern, evaluate: Solver['evaluate']): number {
  if (share === 1 || share === 0) return share * f;
  const ofOthers = Math.min(f, evaluate(scaledBy(pattern, 0).rates).get('fishingMortality'));
  return ofOthers + share * (f - ofOthers);
}

/** `rebuilding` is the multiplier of `f: rebuild`. A rule that is solved for starts from recent effort. */
export function rulePattern(
  assessment: Assessment,
  effort: Effort,
  { rule, rebuilding }: { rule: YearPlan['rule']; rebuilding: number },
): Pattern {
  const { f, under, times = 1 } = rule;
  const target = targetOf(f);
  if (target) return scaledBy(referencePattern(assessment, effort, { target, under }), times);
  if (f === 'none') return { rates: effort.rates.map(() => 0), scaled: [] };
  if (typeof f === 'object' && 'apical' in f) {
    return scaledBy(effort, (times * f.apical) / apicalSum(assessment.advisor.model, effort.rates, effort.scaled));
  }
  if (typeof f === 'object' && 'summed' in f) return scaledBy(effort, (times * f.summed) / summedF(effort));
  return scaledBy(
    effort,
    typeof f === 'string' ? times * { current: effort.current, rebuild: rebuilding, closed: 0 }[f as 'current'] : 1,
  );
}

/** The share of a rule's F, before `times`, that a limit on the sum of its rates allows. Rules that are solved for have no limit. */
export function shareWithin(limit: number | undefined, pattern: Pattern, rule: YearPlan['rule']): number {
  const summed = summedF(pattern);
  if (limit === undefined || rule.f === undefined || typeof rule.f === 'number' || !(summed > 0)) return 1;
  const free = 1 / (1 + Math.exp(30 * (summed - limit)));
  return free + ((1 - free) * limit) / summed;
}

/** The share of its F that a control rule allows at some spawn. */
export function rampAt(assessment: Assessment, rule: NonNullable<Scenario['controlRule']>, spawn: number): number {
  const { full, zero, cutoff = 0, of = 'unfished', linearIn } = rule;
  const point = assessment.equilibria().pointOf(of === 'msy' ? of : statusReference(assessment.advisor));
  const level =
    spawn / point.get(of === 'unfished' ? 'unfishedSpawn' : of === 'virgin' ? 'virginSpawn' : 'spawningOutput');
  if (level < cutoff || level <= zero) return 0;
  if (!(level < full)) return 1;
  return ((level - zero) / (full - zero)) * (linearIn === 'catch' ? full / level : 1);
}
