/** Writes a kernel as a WebAssembly function: loops over tiles, with reductions held in registers. */
import type { Store } from '../../compile/plan.js';
import { sizeOf } from '../../graph/layout.js';
import { f64x2, FunctionBody, I32, i32, v128, V128, type Code, type Local } from './encoding.js';
import type { Family } from './families.js';
import { writeFixedLoop, writeOpenLoop } from './loops.js';
import type { Scope } from './math.js';
import type { ModuleBuilder } from './module.js';
import { nestOf, type Nest } from './nest.js';
import { emitOperation } from './operations.js';
import { isHalf, loadAt, pointKey, pointsOf, storeAt, WORD, type Point, type Span, type Tile } from './tile.js';
import { chooseTiling, type Tiling } from './tiling.js';

/** For each value, the vectors already computed, by the key of their point. */
type Computed = readonly Map<number, Code>[];

const ALL_AXES = -1;
const LONG_LOOP = 48;

class KernelWriter {
  /** For each reducing store, its running totals, by the key of their point. */
  private totals = new Map<Store, Map<number, Local>>();
  private readonly keptAxes: number;
  /** Along a reduced vector axis each vector has its own total, so that additions overlap. */
  private readonly totalAxes: number;

  constructor(
    private readonly scope: Scope,
    private readonly nest: Nest,
    private readonly tiling: Tiling,
    private readonly openLength: Code,
  ) {
    this.keptAxes = (1 << nest.firstReduced) - 1;
    this.totalAxes = this.keptAxes | (tiling.vectorAxis < 0 ? 0 : 1 << tiling.vectorAxis);
  }

  private valueAt(index: number, point: Point, tile: Tile, computed: Computed): Code {
    const key = pointKey(point, this.nest.varies[index]);
    let vector = computed[index].get(key);
    if (vector !== undefined) return vector;
    const value = this.nest.values[index];
    if ('access' in value) vector = loadAt(tile, value.access, point);
    else if ('constant' in value) vector = this.scope.module.splat(value.constant);
    else {
      const args = value.args.map((arg) => this.valueAt(arg, point, tile, computed));
      vector = emitOperation(this.scope, value.operation, args, sizeOf(this.nest.shape) >= LONG_LOOP);
    }
    vector = this.scope.body.keep(vector);
    computed[index].set(key, vector);
    return vector;
  }

  private writeBody(tile: Tile, computed: Computed): void {
    const { body } = this.scope;
    for (const point of pointsOf(tile, ALL_AXES)) {
      for (const store of this.nest.stores) {
        const vector = this.valueAt(store.value, point, tile, computed);
        const total = this.totals.get(store)?.get(pointKey(point, this.totalAxes));
        if (!total) body.emit(storeAt(tile, { access: store.access, adds: store.mode === 'add' }, point, vector));
        else if (store.mode === 'max') body.emit(total.set(f64x2.max(total.get, vector)));
        else {
          const countsTwice = tile.vectorAxis >= this.nest.firstReduced && isHalf(tile, point);
          body.emit(total.set(f64x2.add(total.get, countsTwice ? v128.shuffle(vector, v128.zero, [0, 2]) : vector)));
        }
      }
    }
  }

  /** Starts the totals, runs the reduced loops, and stores the totals. */
  private writeReduction(tile: Tile, computed: Computed): void {
    const { body, module } = this.scope;
    const { vectorAxis } = tile;
    const acrossLanes = vectorAxis >= this.nest.firstReduced;
    const shifts = Array.from({ length: acrossLanes ? this.tiling.tile[vectorAxis] : 1 }, (_, i) => 2 * i);
    const keysAt = (point: Point) => shifts.map((shift) => pointKey(point, ALL_AXES) + shift * 16 ** vectorAxis);
    const points = pointsOf(tile, ALL_AXES);
    const reducing = this.nest.stores.filter(({ access }) => this.nest.accesses[access].includes(0));
    for (const store of reducing) {
      const start = store.mode === 'max' ? module.splat(-Infinity) : v128.zero;
      this.totals.set(store, new Map(points.flatMap(keysAt).map((key) => [key, body.variable(V128, start)])));
    }
    this.writeLoop(tile, computed);
    for (const store of reducing) {
      const combine = store.mode === 'max' ? f64x2.max : f64x2.add;
      for (const point of points) {
        let total = body.keep(
          keysAt(point)
            .map((key) => this.totals.get(store)!.get(key)!.get)
            .reduce((a, b) => combine(a, b)),
        );
        if (acrossLanes) total = body.keep(combine(total, v128.shuffle(total, total, [1, 0])));
        body.emit(storeAt(tile, { access: store.access, adds: store.mode === 'add' }, point, total));
      }
    }
  }

  /** Computes, ahead of the next axis, the values that vary only along those already entered. */
  private hoist(tile: Tile, computed: Computed): void {
    this.nest.varies.forEach((axes, index) => {
      if (axes >> tile.spans.length !== 0) return;
      for (const point of pointsOf(tile, axes)) this.valueAt(index, point, tile, computed);
    });
  }

  /** Whole tiles along the next axis, in a loop if there are several, and then what remains. */
  private writeLoop(tile: Tile, computed: Computed): void {
    const axis = tile.spans.length;
    const lanes = axis === tile.vectorAxis ? 2 : 1;
    const wanted = this.tiling.tile[axis] * lanes;
    const inside = (inner: Tile) =>
      this.write(
        inner,
        computed.map((known) => new Map(known)),
      );
    this.hoist(tile, computed);
    if (axis === this.nest.openAxis) {
      return writeOpenLoop(this.scope, tile, { count: this.openLength, lengths: new Set([wanted, lanes, 1]), inside });
    }
    const size = this.nest.shape[axis];
    const length = Math.min(size, wanted);
    const trips = Math.floor(size / length);
    const once = (span: Span) => inside({ ...tile, spans: [...tile.spans, span] });
    if (trips > 1) writeFixedLoop(this.scope, tile, { length, trips, inside });
    else once({ length, start: 0 });
    if (size % length > 0) once({ length: size % length, start: trips * length });
  }

  write(tile: Tile, computed: Computed): void {
    if (tile.spans.length === this.nest.shape.length) this.writeBody(tile, computed);
    else if (tile.spans.length === this.nest.firstReduced) this.writeReduction(tile, computed);
    else this.writeLoop(tile, computed);
  }
}

/**
 * The function takes the address of its call in the call list, and returns that of the next call. `lengths` is the
 * address of a table with the length of each kernel's first axis.
 */
export function addFamily(module: ModuleBuilder, { members, typical, codeWeight }: Family, lengths: number): number {
  const body = new FunctionBody(1);
  const word = (index: number) => i32.load({ base: body.parameters[0].get, offset: WORD * index });
  const nest = nestOf(typical, members.length > 1);
  const tiling = chooseTiling(nest, codeWeight);
  const pointers = nest.accesses.map((_, i) =>
    nest.shape.length === 0 ? word(1 + i) : body.variable(I32, word(1 + i)).get,
  );
  const openLength = i32.load({ base: i32.shiftLeft(word(0), i32.constant(Math.log2(WORD))), offset: lengths });
  const hot = (value: number | bigint) => body.onEntry(module.splat(value));
  const writer = new KernelWriter({ module, body, hot }, nest, tiling, openLength);
  writer.write(
    { nest, vectorAxis: tiling.vectorAxis, pointers, spans: [] },
    nest.values.map(() => new Map()),
  );
  return module.addFunction(
    'kernel',
    body.finish(i32.add(body.parameters[0].get, i32.constant(WORD * (1 + pointers.length)))),
  );
}
