/** A year fished at the MFMT. Its yield is the OFL and its F is the threshold of overfishing, so the two have one basis. */
import type { Assessment } from '../../advisor.js';
import type { Effort } from '../../effort.js';
import { referencePoint, statusReference } from '../../reference-points/status.js';
import { meet, type Demand, type Fished, type Solver } from './demands.js';
import { changedRates, settleKnown, sharesIn } from './harvest.js';
import type { YearPlan } from '../plan.js';
import { partOfF, referencePattern, targetOf } from './rates.js';

export interface LimitYear extends Fished {
  /** The reported F above which the year is overfishing, [level]. */
  thresholds: number[];
}

/** How an ABC lies under the OFL: at a fraction of the scaled fleets' F there, or at a given yield. */
export type Buffer = { fractionOfF: number; amount?: never } | { amount: number; fractionOfF?: never };

/**
 * Whether a year's rule alone keeps it to the effort of the MFMT. Shares that count other fish than the yield does can
 * then move its F a little, which is no overfishing.
 */
export function keepsToMfmt(assessment: Assessment, plan: YearPlan): boolean {
  const { advisor, management } = assessment;
  const { f, under, times = 1, catchTimes = 1 } = plan.rule;
  const target = under === undefined && advisor.projections.overfishingLimit !== 'reportedF' && targetOf(f);
  if (!target || catchTimes > 1 || plan.implementationError !== undefined) return false;
  const isRaised = (fishery: number): boolean =>
    plan.known.some((known) => known.fishery === fishery) || (!management && plan.multipliers[fishery] > 1);
  if (advisor.basis.parts.some(({ role }, fishery) => role === 'scaled' && isRaised(fishery))) return false;
  const [own, mfmt] = [target, statusReference(advisor)].map((one) => assessment.equilibria().find(one).multiplier);
  return times * own <= mfmt;
}

/**
 * The year's shares hold, and the fleets that are not scaled fish as the year has them. Known catches and changes of
 * effort touch the scaled fleets only through benchmarks of the scenario's own.
 */
export function limitYear(
  assessment: Assessment,
  { plan, effort, buffer }: { plan: YearPlan; effort: Effort; buffer?: Buffer },
  solver: Solver,
): LimitYear {
  const { advisor, management } = assessment;
  const { fractionOfF = 1, amount } = buffer ?? {};
  const pattern = referencePattern(assessment, effort, { target: statusReference(advisor) });
  const { scaled } = pattern;
  const rates = changedRates(plan, pattern);
  const { multipliers = [1] } = management ?? {};
  for (const cell of scaled) rates[cell] = fractionOfF * pattern.rates[cell] * multipliers[cell % multipliers.length];
  const ofOthers = plan.known.filter(({ cells }) => !scaled.includes(cells[0]));
  const known = settleKnown(ofOthers, effort.rates, rates);
  const shares = sharesIn(plan, { rates, scaled });
  function reaching(name: 'yield' | 'fishingMortality', level: number): Fished {
    const key = `limit ${name} ${fractionOfF}`;
    const demand: Demand = { key, cells: scaled, amount: level, shares, measured: (reading) => reading.get(name) };
    return meet(rates, [...known, demand], solver);
  }

  const holdsF = advisor.projections.overfishingLimit === 'reportedF';
  const mfmt = referencePoint(assessment).get('fishingMortality');
  let fished: Fished;
  if (amount !== undefined) fished = reaching('yield', amount);
  else if (holdsF)
    fished = reaching('fishingMortality', partOfF(mfmt, fractionOfF, { rates, scaled }, solver.evaluate));
  else {
    fished = meet(rates, known, solver);
    if (shares) fished = reaching('yield', fished.reading.get('yield'));
  }
  const thresholds = Array.from(fished.reading.all('fishingMortality'));
  // Held fleets alone may pass the MFMT.
  if (holdsF && thresholds[0] > mfmt)
    return { ...fished, thresholds: thresholds.map((f) => (f * mfmt) / thresholds[0]) };
  return { ...fished, thresholds };
}
