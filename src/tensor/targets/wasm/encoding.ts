/** Just enough of WebAssembly's binary format. Instructions are expressions: each takes the code of its operands. */

/** Bytes, nested freely. */
export type Code = number | readonly Code[];

export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;
export type ValueType = typeof I32 | typeof F64 | typeof V128;

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else {
    for (let i = 0; i < code.length; i++) {
      const item = code[i];
      if (typeof item === 'number') bytes.push(item);
      else flatten(item, bytes);
    }
  }
  return bytes;
}

/** A byte address: what some code computes, plus a constant. */
export interface Address {
  readonly base: Code;
  readonly offset: number;
}

const simd = (opcode: number) => flatten([0xfd, unsigned(opcode)]);
const unary =
  (opcode: Code) =>
  (a: Code): Code => [a, opcode];
const binary =
  (opcode: Code) =>
  (a: Code, b: Code): Code => [a, b, opcode];
const loader =
  (opcode: Code) =>
  ({ base, offset }: Address): Code => [base, opcode, 0, unsigned(offset)];
const laneAccess =
  (opcode: Code) =>
  ({ base, offset }: Address, vector: Code, lane: number): Code => [base, vector, opcode, 0, unsigned(offset), lane];
const laneReader =
  (opcode: Code) =>
  (vector: Code, lane: number): Code => [vector, opcode, lane];

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  load: loader(0x28),
  add: binary(0x6a),
  and: binary(0x71),
  shiftLeft: binary(0x74),
  notEqual: binary(0x47),
  isZero: unary(0x45),
};

export const v128 = {
  load: loader(simd(0x00)),
  /** One double into both lanes. */
  loadSplat: loader(simd(0x0a)),
  /** One double into the first lane, and zero into the second. */
  loadFirst: loader(simd(0x5d)),
  loadLane: laneAccess(simd(0x57)),
  store: ({ base, offset }: Address, vector: Code): Code => [base, vector, 0xfd, 0x0b, 0, unsigned(offset)],
  storeLane: laneAccess(simd(0x5b)),
  zero: flatten([simd(0x0c), Array(16).fill(0)]),
  and: binary(simd(0x4e)),
  or: binary(simd(0x50)),
  select: (mask: Code, then: Code, otherwise: Code): Code => [then, otherwise, mask, 0xfd, 0x52],
  anyTrue: unary(simd(0x53)),
  int32Lane: laneReader(simd(0x1b)),
  /** Two of the four lanes of a pair of vectors. */
  shuffle: (a: Code, b: Code, lanes: readonly [number, number]): Code => [
    [a, b, 0xfd, 0x0d],
    lanes.map((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte)),
  ],
};

export const i64x2 = {
  allTrue: unary(simd(0xc3)),
  shiftLeft: binary(simd(0xcb)),
  shiftRight: binary(simd(0xcd)),
  add: binary(simd(0xce)),
};

export const f64x2 = {
  splat: unary(simd(0x14)),
  lane: laneReader(simd(0x21)),
  withSecondLane: binary([simd(0x22), 1]),
  equal: binary(simd(0x47)),
  notEqual: binary(simd(0x48)),
  less: binary(simd(0x49)),
  greater: binary(simd(0x4a)),
  atLeast: binary(simd(0x4c)),
  abs: unary(simd(0xec)),
  neg: unary(simd(0xed)),
  sqrt: unary(simd(0xef)),
  add: binary(simd(0xf0)),
  sub: binary(simd(0xf1)),
  mul: binary(simd(0xf2)),
  div: binary(simd(0xf3)),
  min: binary(simd(0xf4)),
  max: binary(simd(0xf5)),
  /** One instruction each, and NaN only if the first operand is. */
  capAt: binary(simd(0xf6)),
  floorAt: binary(simd(0xf7)),
};

const NO_RESULT = 0x40;

export const control = {
  call: (index: number, args: readonly Code[]): Code => [args, 0x10, unsigned(index)],
  callIndirect: (type: number, index: Code, arg: Code): Code => [arg, index, 0x11, unsigned(type), 0],
  /** Opens a loop, which `repeatWhile` closes. */
  loop: [0x03, NO_RESULT] as Code,
  repeatWhile: (condition: Code): Code => [condition, 0x0d, 0, 0x0b],
};

export interface Local {
  readonly get: Code;
  set(value: Code): Code;
}

function localAt(index: number): Local {
  return { get: [0x20, unsigned(index)], set: (value) => [value, 0x21, unsigned(index)] };
}

export function vectorOf(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

/** The locals and instructions of one function. */
export class FunctionBody {
  readonly parameters: readonly Local[];
  private readonly types: ValueType[] = [];
  private readonly bytes: number[] = [];

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => localAt(index));
  }

  emit(code: Code): void {
    flatten(code, this.bytes);
  }

  /** A new local, with its first value. */
  variable(type: ValueType, value: Code): Local {
    const local = localAt(this.parameters.length + this.types.push(type) - 1);
    this.emit(local.set(value));
    return local;
  }

  /** Computes a vector now, and returns code that fetches it. */
  keep(vector: Code): Code {
    return this.variable(V128, vector).get;
  }

  /** Emits what `inside` does, to run only if the condition holds. */
  when(condition: Code, inside: () => void): void {
    this.emit([condition, 0x04, NO_RESULT]);
    inside();
    this.emit(0x0b);
  }

  finish(result: Code): number[] {
    this.emit([result, 0x0b]);
    return flatten(vectorOf(this.types.map((type) => [1, type]))).concat(this.bytes);
  }
}
