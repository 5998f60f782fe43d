/** The part of a kernel's index space that one pass of its loop body covers, and the memory beneath it. */
import { stepAt } from '../../graph/layout.js';
import { f64x2, i32, v128, type Address, type Code } from './encoding.js';
import type { Nest } from './nest.js';

/** The bytes of a double, and of an entry in a call list or an offset table. */
export const BYTES = 8;
export const WORD = 4;

/** How the loops entered so far have placed the tile along one axis. */
export interface Span {
  /** The number of elements. */
  readonly length: number;
  /** The first index, where that is known and pointers have not been moved. */
  readonly start: number;
  /** Inside a loop: for each access with an offset table on this axis, the byte offset of each element. */
  readonly lookups?: readonly (readonly Code[] | undefined)[];
}

export interface Tile {
  readonly nest: Nest;
  readonly vectorAxis: number;
  readonly pointers: readonly Code[];
  readonly spans: readonly Span[];
}

/** A vector's place in a tile: an index along each axis entered. */
export type Point = readonly number[];

/** The tile's points along some axes, given as bits. They are at 0 on the others. */
export function pointsOf({ spans, vectorAxis }: Tile, axes: number): Point[] {
  let points: Point[] = [[]];
  spans.forEach(({ length }, axis) => {
    const indices: number[] = [];
    for (let i = 0; i < (axes & (1 << axis) ? length : 1); i += axis === vectorAxis ? 2 : 1) indices.push(i);
    points = points.flatMap((point) => indices.map((index) => [...point, index]));
  });
  return points;
}

/** Equal for points that differ only outside these axes. */
export function pointKey(point: Point, axes: number): number {
  return point.reduce((key, index, axis) => (axes & (1 << axis) ? key + index * 16 ** axis : key), 0);
}

/** Whether the point's vector has one element only, at the end of an odd length. Both lanes then hold it. */
export function isHalf({ spans, vectorAxis }: Tile, point: Point): boolean {
  return vectorAxis < 0 || vectorAxis >= spans.length || point[vectorAxis] + 1 === spans[vectorAxis].length;
}

function addressOf(tile: Tile, access: number, point: Point, lane: number): Address {
  let base = tile.pointers[access];
  let offset = 0;
  tile.spans.forEach(({ start, lookups }, axis) => {
    const index = point[axis] + (axis === tile.vectorAxis ? lane : 0);
    const lookup = lookups?.[access];
    if (lookup) base = i32.add(base, lookup[index]);
    else offset += BYTES * stepAt(tile.nest.accesses[access][axis], start + index);
  });
  return { base, offset };
}

function laneStride(tile: Tile, access: number, point: Point) {
  return isHalf(tile, point) ? 0 : tile.nest.accesses[access][tile.vectorAxis];
}

export function loadAt(tile: Tile, access: number, point: Point): Code {
  const first = addressOf(tile, access, point, 0);
  const stride = laneStride(tile, access, point);
  if (stride === 0) return v128.loadSplat(first);
  if (stride === 1) return v128.load(first);
  return v128.loadLane(addressOf(tile, access, point, 1), v128.loadFirst(first), 1);
}

/** Scattered lanes are added one after the other, as they may share a place. */
export function storeAt(
  tile: Tile,
  { access, adds }: { access: number; adds: boolean },
  point: Point,
  vector: Code,
): Code {
  const stride = laneStride(tile, access, point);
  if (stride === 1) {
    const address = addressOf(tile, access, point, 0);
    return v128.store(address, adds ? f64x2.add(v128.load(address), vector) : vector);
  }
  return (stride === 0 ? [0] : [0, 1])
    .map((lane) => {
      const address = addressOf(tile, access, point, lane);
      return v128.storeLane(address, adds ? f64x2.add(v128.loadSplat(address), vector) : vector, lane);
    })
    .join('');
}
