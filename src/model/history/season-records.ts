/** A season's record as a list of tensors, so that it can leave a loop, or be joined to those of other years. */
import type { Tensor } from '../../tensor/index.js';
import type { SeasonRecord } from '../season.js';

export function tensorsOf({ numbers, spawners, spawn, poolSpawn, yearClasses, mortality }: SeasonRecord): Tensor[] {
  return [
    numbers,
    ...[spawners, spawn, poolSpawn].filter((tensor) => tensor !== undefined),
    ...yearClasses.flatMap((yearClass) => [yearClass.spawn, yearClass.recruits, yearClass.settled]),
    ...mortality.parts,
  ];
}

/** A record of the same season as `like`, from tensors in the order of `tensorsOf`. */
export function recordOf(like: SeasonRecord, tensors: readonly Tensor[]): SeasonRecord {
  const rest = [...tensors];
  const next = (): Tensor => rest.shift()!;
  return {
    numbers: next(),
    spawners: like.spawners && next(),
    spawn: like.spawn && next(),
    poolSpawn: like.poolSpawn && next(),
    yearClasses: like.yearClasses.map(({ cohort }) => ({ cohort, spawn: next(), recruits: next(), settled: next() })),
    mortality: like.mortality.from(rest),
  };
}

/** One record from several of the same season, tensor by tensor. */
export function joinRecords(records: readonly SeasonRecord[], join: (tensors: Tensor[]) => Tensor): SeasonRecord {
  const lists = records.map(tensorsOf);
  return recordOf(
    records[0],
    lists[0].map((_, place) => join(lists.map((list) => list[place]))),
  );
}
