/** A new size limit acts on top of a fleet's retention, which may itself be the old limit. */
import type { Model } from '../model/model.js';
import type { Fleet } from '../spec/fleet.js';
import { modelNumber } from '../spec/number.js';
import type { Regulations } from './basis.js';

/** `length` or `age`, if a fleet's retention has a schedule by either. */
function retainedBy({ retention }: Fleet): string | undefined {
  if (typeof retention !== 'object') return undefined;
  if (!('age' in retention || 'length' in retention || 'byStock' in retention)) return undefined;
  const parts = [retention, ...Object.values(retention.byStock ?? {})];
  const isSchedule = (part: unknown): boolean => part !== undefined && !modelNumber.safeParse(part).success;
  return (['length', 'age'] as const).find((axis) => parts.some((part) => isSchedule(part[axis])));
}

/** `regulations` lie along the fishery axis. */
export function sizeLimitWarnings({ fisheries }: Model, regulations: Regulations[]): string[] {
  return fisheries.flatMap(({ name, fleet }, fishery) => {
    const { sizeLimit, maximumSize, retention } = regulations[fishery];
    const axis = (sizeLimit ?? maximumSize) !== undefined && retention === undefined && retainedBy(fleet);
    if (!axis) return [];
    return `"${name}" keeps its own retention by ${axis} under the new size limit, so it still releases the fish that it did, and a looser limit may have no effect. If that retention is the old limit, add "retention: 1" beside the new one.`;
  });
}
