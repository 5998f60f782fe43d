import { product } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import type { GridDeviations } from '../../spec/grid-deviations.js';
import { isModelNumber } from '../../spec/number.js';
import type { AgeSchedule, FleetSchedule, LengthSchedule, Mirror } from '../../spec/schedule.js';
import type { Spec } from '../../spec/spec.js';
import { stocksOf } from '../../spec/structure.js';
import { concat, constant, exp, gather, ones, reshape, type Operand } from '../../tensor/index.js';
import { atAge, cellTable, type When } from '../schedules/at-age.js';
import { atLength } from '../schedules/at-length.js';
import { gridEffects } from '../parameters/grid-deviations.js';
import type { Scope } from '../parameters/scope.js';

/** A fleet's schedules by age and length. */
export const fleetProcesses = ['selectivity', 'retention', 'releaseMortality'] as const;
export type FleetProcess = (typeof fleetProcesses)[number];

/** One part of a fleet's schedule for one stock, with mirrors followed. It is 0 outside `from` to `to`. */
interface Part<Schedule> {
  schedule?: Schedule;
  /** Its own, and those of the fleets that it mirrors. */
  deviations: GridDeviations[];
  from: number;
  to: number;
}

export interface Parts {
  age: Part<AgeSchedule>;
  length: Part<LengthSchedule>;
}

/** The entry for a stock in a mapping whose keys are stocks, sexes or groups. The stock's own name comes first. */
export function forStock<Entry>(
  spec: Spec,
  entries: Record<string, Entry> | undefined,
  stock: string,
): Entry | undefined {
  if (!entries) return undefined;
  const key = Object.hasOwn(entries, stock)
    ? stock
    : Object.keys(entries).find((name) => stocksOf(spec, name).includes(stock));
  return key === undefined ? undefined : entries[key];
}

function scheduleOf(fleet: Fleet, process: FleetProcess): FleetSchedule | undefined {
  return fleet[process] ?? (process === 'retention' && fleet.type === 'bycatch' ? 0 : undefined);
}

function isMirror(part: unknown): part is Mirror {
  return typeof part === 'object' && part !== null && 'mirror' in part;
}

function partOf<Axis extends keyof Parts>(
  spec: Spec,
  fleet: Fleet,
  key: { process: FleetProcess; stock: string; axis: Axis },
): Parts[Axis] {
  const whole: FleetSchedule = scheduleOf(fleet, key.process) ?? {};
  const parts = isModelNumber(whole) ? { age: whole } : { ...whole, ...forStock(spec, whole.byStock, key.stock) };
  const schedule = (parts as Record<string, unknown>)[key.axis];
  const deviations = isModelNumber(whole) ? [] : [whole[`${key.axis}Deviations` as const] ?? []].flat();
  if (!isMirror(schedule)) return { schedule, deviations, from: -Infinity, to: Infinity } as Parts[Axis];
  const source = partOf(spec, spec.fleets[schedule.mirror], key);
  const { from = -Infinity, to = Infinity } = schedule;
  return {
    ...source,
    deviations: [...source.deviations, ...deviations],
    from: Math.max(from, source.from),
    to: Math.min(to, source.to),
  };
}

export function partsOf(scope: Scope, fleet: Fleet, process: FleetProcess, stock: string): Parts {
  return scope.once([partsOf, fleet, process, stock], () => ({
    age: partOf(scope.spec, fleet, { process, stock, axis: 'age' }),
    length: partOf(scope.spec, fleet, { process, stock, axis: 'length' }),
  }));
}

function isLimited({ from, to }: Part<unknown>): boolean {
  return from > -Infinity || to < Infinity;
}

export function dependsOnLength({ length }: Parts): boolean {
  return length.schedule !== undefined || isLimited(length) || length.deviations.length > 0;
}

/** The effect of a part's deviations on each of some ages or lengths, or 1 in a year without any. */
function deviationsAt(
  scope: Scope,
  { deviations }: Part<unknown>,
  { year, points }: { year: number; points: number[][] | number[] },
): Operand {
  const factors = deviations.map((settings) => {
    const grid = scope.registry.grids.get(settings)!;
    const effects = gridEffects(scope, grid, year);
    if (!effects) return 1;
    const places = points.flat().map((point) => grid.bins.indexOf(point) + 1);
    const flat = gather(concat([ones([1]), exp(effects)], 0), places);
    return Array.isArray(points[0]) ? reshape(flat, [points.length, -1]) : flat;
  });
  return product(...factors);
}

/** The part at age: a plain number, or [cohort, age]. */
export function agePart(scope: Scope, { age }: Parts, when: When): Operand {
  const { schedule = 1, from, to } = age;
  const inside = isLimited(age) ? cellTable(scope, when.season, (cell) => cell.age >= from && cell.age <= to) : 1;
  const points = scope.layout.cells[when.season].map((cells) => cells.map((cell) => cell.age));
  const deviations = deviationsAt(scope, age, { year: when.year, points });
  return product(typeof schedule === 'number' ? schedule : atAge(scope, schedule, when), inside, deviations);
}

/** The part at length: 1, or [length]. */
export function lengthPart(scope: Scope, { length }: Parts, { stock, year }: { stock: string; year: number }): Operand {
  const { schedule, from, to } = length;
  const inside = scope.layout.lengthMiddles.map((middle) => Number(middle >= from && middle <= to));
  return product(
    schedule && atLength(scope, schedule, { stock: scope.spec.stocks[stock], year }),
    isLimited(length) ? constant(inside) : 1,
    deviationsAt(scope, length, { year, points: scope.layout.lengthMiddles }),
  );
}
