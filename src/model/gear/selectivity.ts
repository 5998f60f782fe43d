import { product } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import type { GridDeviations } from '../../spec/grid-deviations.js';
import { isModelNumber, type ModelNumber } from '../../spec/number.js';
import type { AgeSchedule, FleetSchedule, LengthSchedule, Mirror } from '../../spec/schedule.js';
import type { Spec } from '../../spec/spec.js';
import { stocksOf } from '../../spec/structure.js';
import { concat, constant, exp, gather, ones, zeros, reshape, type Operand, type Tensor } from '../../tensor/index.js';
import { atAgeOver, cellTable, type SeasonOfYears } from '../schedules/at-age.js';
import { atLengthOver } from '../schedules/at-length.js';
import { gridEffects } from '../parameters/grid-deviations.js';
import { numberColumn } from '../parameters/numbers.js';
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
  const deviations: GridDeviations[] = isModelNumber(whole)
    ? []
    : [whole[`${key.axis}Deviations` as const] ?? []].flat();
  if (key.process === 'selectivity' && key.axis === 'age' && fleet.fishing?.method === 'random-walk')
    deviations.push(fleet.fishing.deviations);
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

/** The effect of a part's deviations on each of some ages or lengths, [year, point], unless no year has any. */
function deviationsAt(
  scope: Scope,
  { deviations }: Part<unknown>,
  { years, points }: { years: readonly number[]; points: number[] },
): Tensor[] {
  return deviations.flatMap((settings) => {
    const grid = scope.registry.grids.get(settings)!;
    const effects = gridEffects(scope, grid, years);
    if (!effects) return [];
    const isF = grid.of === 'fishing';
    const places = points.map((point) => grid.bins.findLastIndex((bin) => (isF ? bin <= point : bin === point)) + 1);
    return gather(concat([(isF ? zeros : ones)([effects.shape[0], 1]), exp(effects)], 1), places, 1);
  });
}

/** The part at age: a plain number, or what broadcasts to [year, cohort, age, 1]. */
export function agePart(scope: Scope, { age }: Parts, when: SeasonOfYears): Operand {
  const { schedule = 1, from, to } = age;
  const cells = scope.layout.cells[when.season];
  const byCell = (values: Tensor): Tensor => reshape(values, [-1, cells.length, cells[0].length, 1]);
  const level = (number: ModelNumber): Operand =>
    typeof number === 'number' ? number : reshape(numberColumn(scope, number, when.years), [-1, 1, 1, 1]);
  return product(
    isModelNumber(schedule) ? level(schedule) : byCell(atAgeOver(scope, schedule, when)),
    isLimited(age) ? byCell(cellTable(scope, when.season, (cell) => cell.age >= from && cell.age <= to)) : 1,
    ...deviationsAt(scope, age, { ...when, points: cells.flat().map((cell) => cell.age) }).map(byCell),
  );
}

/** The part at length: 1, or [year, 1, 1, length]. */
export function lengthPart(
  scope: Scope,
  { length }: Parts,
  { stock, years }: { stock: string; years: readonly number[] },
): Operand {
  const { schedule, from, to } = length;
  const points = scope.layout.lengthMiddles;
  const part = product(
    schedule && atLengthOver(scope, schedule, { stock: scope.spec.stocks[stock], years }),
    isLimited(length) ? constant(points.map((middle) => Number(middle >= from && middle <= to))) : 1,
    ...deviationsAt(scope, length, { years, points }),
  );
  return typeof part === 'number' ? part : reshape(part, [-1, 1, 1, points.length]);
}
