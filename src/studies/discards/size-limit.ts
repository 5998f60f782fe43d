import { numberAt } from '../../model/parameters/numbers.js';
import type { Scope } from '../../model/parameters/scope.js';
import { forStock, partsOf } from '../../model/gear/selectivity.js';
import type { Fleet } from '../../spec/fleet.js';
import { isModelNumber, type ModelNumber } from '../../spec/number.js';
import type { Curve } from '../../spec/schedule.js';
import { evaluate, stack } from '../../tensor/index.js';

type RisingCurve = Extract<Curve, { curve: 'logistic' | 'double-logistic' }>;

/** Each stock's retention at length, if the fleet has no `sizeLimit` and these curves stand for one. */
function retentionCurves(scope: Scope, fleet: Fleet): RisingCurve[] | undefined {
  if (fleet.sizeLimit !== undefined) return undefined;
  const curves = scope.layout.stocks.flatMap((stock) => {
    const { schedule } = partsOf(scope, fleet, 'retention', stock).length;
    const rises =
      schedule && 'curve' in schedule && (schedule.curve === 'logistic' || schedule.curve === 'double-logistic');
    return rises ? [schedule] : [];
  });
  return curves.length === scope.layout.stocks.length ? curves : undefined;
}

/** A fleet's size limit in a year: its `sizeLimit`, or else the midpoint of its retention. 0 is none. */
export function sizeLimitOf(scope: Scope, fleet: Fleet, year: number): number {
  const curve = retentionCurves(scope, fleet)?.[0];
  const limit = curve ? ('rising' in curve ? curve.rising : curve).midpoint : (fleet.sizeLimit ?? 0);
  return Math.max(0, evaluate(() => ({ limit: stack([numberAt(scope, limit, year)]) })).limit[0]);
}

/** The fleet under another size limit. A retention curve that stands for the limit moves with it, and keeps its shape. */
export function withSizeLimit(scope: Scope, fleet: Fleet, midpoint: ModelNumber): Fleet {
  const { retention } = fleet;
  const curves = retentionCurves(scope, fleet);
  if (!curves || retention === undefined || isModelNumber(retention)) return { ...fleet, sizeLimit: midpoint };
  const byStock = scope.layout.stocks.map((stock, place) => {
    const curve = curves[place];
    const length = 'rising' in curve ? { ...curve, rising: { ...curve.rising, midpoint } } : { ...curve, midpoint };
    return [stock, { ...forStock(scope.spec, retention.byStock, stock), length }];
  });
  return { ...fleet, retention: { ...retention, byStock: Object.fromEntries(byStock) } };
}
