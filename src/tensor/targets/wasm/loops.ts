/** Loops along the next axis of a tile. `inside` writes what one pass does. */
import { control, I32, i32, type Code, type FunctionBody } from './encoding.js';
import type { Scope } from './math.js';
import { BYTES, WORD, type Tile } from './tile.js';

type Inside = (tile: Tile) => void;

/** Gives each access with a plain stride on the next axis a pointer of its own to move. */
function movingPointers(body: FunctionBody, tile: Tile) {
  const moving = tile.nest.accesses.map((strides, access) => {
    const stride = strides[tile.spans.length];
    if (typeof stride !== 'number' || stride === 0) return undefined;
    return { local: body.variable(I32, tile.pointers[access]), step: BYTES * stride };
  });
  return {
    pointers: moving.map((pointer, access) => pointer?.local.get ?? tile.pointers[access]),
    movers: moving.filter((pointer) => pointer !== undefined),
  };
}

function advance(body: FunctionBody, movers: ReturnType<typeof movingPointers>['movers'], length: number): void {
  for (const { local, step } of movers) body.emit(local.set(i32.add(local.get, i32.constant(step * length))));
}

/** A known number of trips, each over `length` elements. Accesses with an offset table look theirs up on each. */
export function writeFixedLoop(
  { module, body }: Scope,
  tile: Tile,
  { length, trips, inside }: { length: number; trips: number; inside: Inside },
): void {
  const strides = tile.nest.accesses.map((access) => access[tile.spans.length]);
  const { pointers, movers } = movingPointers(body, tile);
  if (movers.length === 0 || strides.some((stride) => typeof stride !== 'number')) {
    movers.unshift({ local: body.variable(I32, i32.constant(0)), step: WORD });
  }
  // The first mover counts the trips and, where there are tables, is the place in them.
  const [{ local: leader, step }] = movers;
  const end = body.variable(I32, i32.add(leader.get, i32.constant(step * length * trips)));

  body.emit(control.loop);
  const lookups = strides.map((stride) => {
    if (typeof stride === 'number') return undefined;
    const table = module.once(stride, () => module.addData(Int32Array.from(stride, (offset) => BYTES * offset)));
    const entry = (i: number) => i32.load({ base: leader.get, offset: table + WORD * i });
    return Array.from({ length }, (_, i) => body.variable(I32, entry(i)).get);
  });
  inside({ ...tile, pointers, spans: [...tile.spans, { length, start: 0, lookups }] });
  advance(body, movers, length);
  body.emit(control.repeatWhile(i32.notEqual(leader.get, end.get)));
}

/** Covers a number of elements that is known only at run time, in trips of each of the falling `lengths` in turn. */
export function writeOpenLoop(
  { body }: Scope,
  tile: Tile,
  { count, lengths, inside }: { count: Code; lengths: Iterable<number>; inside: Inside },
): void {
  const { pointers, movers } = movingPointers(body, tile);
  const remaining = body.variable(I32, count);
  for (const length of lengths) {
    const hasRoom = i32.atLeast(remaining.get, i32.constant(length));
    body.when(hasRoom, () => {
      body.emit(control.loop);
      inside({ ...tile, pointers, spans: [...tile.spans, { length, start: 0 }] });
      advance(body, [...movers, { local: remaining, step: -1 }], length);
      body.emit(control.repeatWhile(hasRoom));
    });
  }
}
