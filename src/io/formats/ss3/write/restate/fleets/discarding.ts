import { isModelNumber, type ModelNumber } from '../../../../../../spec/number.js';
import type { Curve, FleetSchedule, Limb } from '../../../../../../spec/schedule.js';
import type { Parameter } from '../../../parse/parameters.js';
import type { Selectivity } from '../../../parse/selectivity.js';
import { isSame } from '../arithmetic.js';
import { usesWeightTable } from '../biology/biology.js';
import { lineOf, offsetLine } from '../lines.js';
import { Restating } from '../restating.js';
import { steepnessLine, type Axis } from './curve-lines.js';
import { isCurve, partsBySex } from './selectivity.js';

type Discarding = Pick<Selectivity<string>, 'discarding' | 'retention' | 'releaseMortality'> & { retentionOf?: number };

/** A logistic curve that has reached its height at every age and length. */
const level = { midpoint: -100, spread: 1 };

/** A schedule's logistic curves for females and males. A single number is a level one. */
function curvesOf(source: Restating, schedule: FleetSchedule, axis: Axis): Curve[] {
  if (isModelNumber(schedule))
    return Array<Curve>(2).fill({ curve: 'logistic', ...level, asymptote: schedule, left: 1 });
  source.only(schedule, [axis, 'byStock']);
  return partsBySex(source, schedule, axis).filter(isCurve);
}

/** The midpoint, the spread, and the shift of the midpoint for males. */
function limbLines(source: Restating, female: Limb, male: Limb): Parameter[] {
  return [
    lineOf(source, female.midpoint),
    steepnessLine(source, female, 'spread'),
    offsetLine(source, male.midpoint, female.midpoint, male),
  ];
}

function heightLine(
  source: Restating,
  { asymptote = 1, asymptoteLogit }: { asymptote?: ModelNumber; asymptoteLogit?: ModelNumber },
): Parameter {
  const logit = (share: number) => (share >= 1 ? 999 : share <= 0 ? -999 : Math.log(share / (1 - share)));
  const line = lineOf(source, asymptoteLogit ?? asymptote, asymptoteLogit === undefined ? logit : undefined);
  // SS3 takes a line whose lower bound is not negative for a proportion.
  return line.min < 0 ? line : { ...line, min: -1e-6 };
}

function retentionLines(source: Restating, [female, male]: Curve[]): Parameter[] | undefined {
  const pair = (curve?: Curve) =>
    curve?.curve === 'logistic' ? [curve] : curve?.curve === 'double-logistic' ? [curve.rising, curve.falling] : [];
  const [limbs, ofMales] = [female, male].map(pair);
  if (limbs.length === 0 || limbs.length !== ofMales.length) return undefined;
  const lines = limbs.flatMap((limb, index) => limbLines(source, limb, ofMales[index]));
  return lines.toSpliced(2, 0, heightLine(source, female as Extract<Curve, { curve: 'logistic' }>));
}

/** The axis along which a fleet discards, and the lines of its retention and discard mortality. */
export function discardingOf(source: Restating, index: number): Discarding & { axis: Axis } {
  const { spec, fleetNames } = source;
  const fleet = spec.fleets[fleetNames[index]];
  const { releaseMortality } = fleet;
  const retention = fleet.observations.sampledRetention ?? fleet.retention ?? (fleet.type === 'bycatch' ? 0 : 1);
  for (const key of ['sizeLimit', 'maximumSize'] as const)
    if (fleet[key]) source.refuse(fleet, key, 'give it as a logistic retention at length');
  const byAge = [retention, releaseMortality ?? 1].some((part) => !isModelNumber(part) && part.age !== undefined);
  const axis = byAge || usesWeightTable(source) ? 'age' : 'length';
  const none = { axis, retention: [], releaseMortality: [] } satisfies Partial<Discarding> & { axis: Axis };
  // SS3 has a predator's consumption as its discards.
  const consumes = spec.data.catches.some((row) => row.fleet === fleetNames[index]);
  if (fleet.type === 'predator') return { ...none, discarding: consumes ? 'all' : 'none' };
  if (retention === 1) return { ...none, discarding: 'none' };
  if (retention === 0 && (releaseMortality ?? 1) === 1) return { ...none, discarding: 'all' };
  const retentionOf = fleetNames.slice(0, index).findIndex((name) => {
    const other = spec.fleets[name];
    const mortality = axis === 'age' ? other.releaseMortality : undefined;
    return (
      /sameAs/.test(JSON.stringify(retention)) &&
      isSame(source, other.retention, retention) &&
      isSame(source, mortality, releaseMortality)
    );
  });
  if (retentionOf >= 0) return { ...none, discarding: 'mirror', retentionOf };
  const kept = retentionLines(source, curvesOf(source, retention, axis));
  if (!kept) source.refuse(fleet, 'retention', 'retention is a constant, or a logistic or double logistic curve');
  const isDomed = kept?.length === 7;
  if (releaseMortality === undefined && !isDomed) return { ...none, discarding: 'retention', retention: kept ?? [] };
  const [female, male] = curvesOf(source, releaseMortality ?? 1, axis);
  const fallsFromOne = female?.curve === 'logistic' && male?.curve === 'logistic' && female.left === 1;
  if (!fallsFromOne) source.refuse(fleet, 'releaseMortality', 'it is a constant, or a logistic curve with `left: 1`');
  return {
    axis,
    discarding: isDomed ? 'dome' : 'retentionAndMortality',
    retention: kept ?? [],
    releaseMortality: fallsFromOne
      ? limbLines(source, female, male).toSpliced(2, 0, lineOf(source, female.asymptote ?? 1))
      : [],
  };
}
