import type { Fit } from '../../estimate/index.js';
import type { ReferenceName } from '../../spec/advice.js';
import type { Advisor, Assessment } from '../advisor.js';
import type { EquilibriumName } from './compiled-equilibrium.js';
import type { PackedValues } from '../packing.js';
import type { RecentName } from '../fit-digest.js';
import type { Standing, Status, StatusNumbers, StatusYear, WithErrors } from '../results.js';
import { rowsOf, trackedLine, trackedProduct, trackedRatio, trackedSum, type Tracked } from './derivatives.js';
import { findPoolTarget } from './targets.js';
import { ratioErrors } from './history-errors.js';

/** The standard error of each of several numbers, from their gradients. */
export type ErrorsOf = (gradients: Float64Array[]) => (number | undefined)[];

/** What standard errors need: the gradients of the reference point's values, and the delta method. */
export interface Uncertain {
  gradients: Float64Array[];
  errorsOf: ErrorsOf;
  fit?: Partial<Pick<Fit, 'covariance' | 'totals'>>;
}

type Tracker<Name> = (name: Name, index?: number) => Tracked;

export function statusReference({ referencePoints }: Pick<Advisor, 'referencePoints'>): ReferenceName {
  return referencePoints.status?.reference ?? 'msy';
}

/** The equilibrium that status stands on. */
export function referencePoint(assessment: Assessment): PackedValues<EquilibriumName> {
  return assessment.equilibria().pointOf(statusReference(assessment.advisor));
}

/** The levels that must each meet a target: the total, or every pool. */
export function decidingLevels({ advisor }: Assessment): number[] {
  return advisor.basis.setBy === 'total' ? [0] : advisor.model.layout.pools.map((_, pool) => 1 + pool);
}

/** Whether F is above a threshold by more than the error of a search. */
export function exceeds(fishingMortality: number, threshold: number): boolean {
  return fishingMortality > threshold * (1 + 1e-6) + 1e-12;
}

function tracker<Name extends string>(reading: PackedValues<Name>, gradients?: Float64Array[]): Tracker<Name> {
  return (name, index = 0) => ({
    value: reading.get(name, index),
    gradient: gradients?.[reading.places[name].start + index],
  });
}

function settled<Numbers>(
  tracked: Record<keyof Numbers, Tracked | undefined>,
  errorsOf?: ErrorsOf,
): WithErrors<Numbers> {
  const entries = Object.entries<Tracked | undefined>(tracked).flatMap(([key, one]) => (one ? [{ key, ...one }] : []));
  const numbers = Object.fromEntries(entries.map(({ key, value }) => [key, value])) as WithErrors<Numbers>;
  if (!errorsOf) return numbers;
  const varying = entries.flatMap(({ key, gradient }) => (gradient ? [{ key, gradient }] : []));
  const errors = errorsOf(varying.map(({ gradient }) => gradient));
  const valid = varying.flatMap(({ key }, place) => (errors[place] === undefined ? [] : [[key, errors[place]]]));
  return { ...numbers, standardErrors: Object.fromEntries(valid) };
}

/** A fraction of the target, or 1 − M of it within the limits of its rule. */
function minimumOf({ referencePoints }: Advisor, target: Tracked, parentMortality: Tracked): Tracked {
  const { minimumStockSize = 0.5, naturalMortality } = referencePoints.status ?? {};
  if (typeof minimumStockSize === 'number') return trackedLine(target, minimumStockSize);
  const fraction = 1 - (naturalMortality ?? parentMortality.value);
  const limited = Math.min(Math.max(0.5, fraction), minimumStockSize === '1-M' ? 1 : 0.75);
  if (limited !== fraction || naturalMortality !== undefined) return trackedLine(target, limited);
  return trackedProduct(target, trackedLine(parentMortality, -1, 1));
}

function trackers(
  assessment: Assessment,
  uncertain?: Uncertain,
  point = referencePoint(assessment),
): [Tracker<RecentName>, Tracker<EquilibriumName>] {
  const { digest, values } = assessment;
  return [
    tracker(digest.recent, uncertain && rowsOf(digest.jacobian(), values.length)),
    tracker(point, uncertain?.gradients),
  ];
}

/** The standing of the total, and then of each pool, against the status reference point or another. */
export function standingsOf(
  assessment: Assessment,
  uncertain?: Uncertain,
  point?: PackedValues<EquilibriumName>,
): Standing[] {
  const [recent, reference] = trackers(assessment, uncertain, point);
  return Array.from({ length: 1 + assessment.advisor.model.layout.pools.length }, (_, level) => {
    const [fishingMortality, threshold] = [recent('fishingMortality', level), reference('fishingMortality', level)];
    const [spawningOutput, target] = [recent('spawn', level), reference('spawningOutput', level)];
    const minimumStockSize = minimumOf(assessment.advisor, target, reference('parentMortality', level));
    const numbers = {
      fishingMortality,
      threshold,
      fRatio: trackedRatio(fishingMortality, threshold),
      spawningOutput,
      target,
      minimumStockSize,
      targetRatio: trackedRatio(spawningOutput, target),
      minimumRatio: trackedRatio(spawningOutput, minimumStockSize),
    };
    return {
      overfishing: exceeds(fishingMortality.value, threshold.value),
      overfished: spawningOutput.value < minimumStockSize.value,
      ...settled<StatusNumbers>(numbers, uncertain?.errorsOf),
    };
  });
}

export function ratioOf(above: number, below: number): number | undefined {
  return below === 0 ? undefined : above / below;
}

/** Of the total's F / MFMT and SSB / MSST, each by year. */
function historyErrors(assessment: Assessment, total: Standing, uncertain?: Uncertain): (number | undefined)[][] {
  const { covariance, totals } = uncertain?.fit ?? {};
  if (!covariance || !totals) return [[], []];
  const [, reference] = trackers(assessment, uncertain);
  const minimum = minimumOf(assessment.advisor, reference('spawningOutput'), reference('parentMortality'));
  const { threshold, minimumStockSize } = total.standardErrors ?? {};
  const fit = { covariance, totals };
  return [
    threshold === undefined || !assessment.advisor.hasReportedF
      ? []
      : ratioErrors(assessment, fit, { of: 'fishingMortality', over: reference('fishingMortality') }),
    minimumStockSize === undefined ? [] : ratioErrors(assessment, fit, { of: 'spawningOutput', over: minimum }),
  ];
}

function statusHistory(assessment: Assessment, standings: Standing[], uncertain?: Uncertain): StatusYear[] {
  const { advisor, digest } = assessment;
  const [fErrors, minimumErrors] = historyErrors(assessment, standings[0], uncertain);
  const { years, pools } = advisor.model.layout;
  return standings.slice(0, pools.length > 1 ? undefined : 1).flatMap((standing, level) =>
    years.map((year, place) => {
      const fishingMortality = digest.record.get('fishingMortality', place * standings.length + level);
      const spawningOutput = digest.record.get('spawn', place * standings.length + level);
      return {
        year,
        pool: pools[level - 1],
        fishingMortality,
        spawningOutput,
        fRatio: ratioOf(fishingMortality, standing.threshold),
        targetRatio: ratioOf(spawningOutput, standing.target),
        minimumRatio: ratioOf(spawningOutput, standing.minimumStockSize),
        ...(uncertain &&
          level === 0 && { fRatioStandardError: fErrors[place], minimumRatioStandardError: minimumErrors[place] }),
      };
    }),
  );
}

/** Where one F sets several pools: a pool's true SPR there, and its standing at the F that meets its own target. */
function poolTargets(assessment: Assessment, level: number): Pick<Status['pools'][number], 'spr' | 'own'> {
  const spr = referencePoint(assessment).get('spr', level);
  const equilibria = assessment.equilibria().holding(statusReference(assessment.advisor));
  const isAlone = assessment.advisor.model.layout.pools.length === 1;
  const found = isAlone ? undefined : findPoolTarget(equilibria, statusReference(assessment.advisor), level);
  if (!found) return { spr };
  const point = equilibria.at(found.multiplier);
  const standing = standingsOf(assessment, undefined, point)[level];
  return { spr, own: { outcome: found.outcome, spr: point.get('spr', level), ...standing } };
}

export function statusOf(assessment: Assessment, uncertain?: Uncertain): Status {
  const { advisor } = assessment;
  const [recent, reference] = trackers(assessment, uncertain);
  const [scaledF, otherF] = [true, false].map((scaled) =>
    trackedSum(
      advisor.basis.parts.flatMap(({ role }, fishery) =>
        (role === 'scaled') === scaled ? recent('apicalF', fishery) : [],
      ),
    ),
  );
  const effortRatio = trackedRatio(scaledF, reference('scaledF'));
  const standings = standingsOf(assessment, uncertain);
  return {
    reference: statusReference(advisor),
    year: advisor.model.spec.years.last,
    years: advisor.statusYears,
    mean: advisor.referencePoints.status?.mean,
    ...standings[0],
    fleets: settled<Omit<Status['fleets'], 'standardErrors'>>({ scaledF, otherF, effortRatio }, uncertain?.errorsOf),
    pools: advisor.model.layout.pools.map((pool, place) => ({
      pool,
      ...standings[1 + place],
      ...poolTargets(assessment, 1 + place),
    })),
    history: statusHistory(assessment, standings, uncertain),
  };
}
