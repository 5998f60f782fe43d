/** Just enough of WebAssembly's binary format. Instructions are expressions: each takes the code of its operands. */

/** Bytes, one to a character. Strings are joined without copying, which makes them the fastest way to build code. */
export type Code = string;

export const bytes = String.fromCharCode;

export const I32 = bytes(0x7f);
export const F64 = bytes(0x7c);
export const V128 = bytes(0x7b);
const END = bytes(0x0b);
const NO_RESULT = bytes(0x40);

export function unsigned(value: number): Code {
  return value < 0x80 ? bytes(value) : bytes((value & 0x7f) | 0x80) + unsigned(value >>> 7);
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? bytes(value & 0x7f) : bytes((value & 0x7f) | 0x80) + signed(value >> 7);
}

export function vectorOf(items: readonly Code[]): Code {
  return unsigned(items.length) + items.join('');
}

/** A byte address: what some code computes, plus a constant. */
export interface Address {
  readonly base: Code;
  readonly offset: number;
}

const simd = (opcode: number) => bytes(0xfd) + unsigned(opcode);
/** The immediates of a memory instruction: no promise of alignment, and the offset. */
const at = (offset: number) => '\0' + unsigned(offset);

const unary =
  (opcode: Code) =>
  (a: Code): Code =>
    a + opcode;
const binary =
  (opcode: Code) =>
  (a: Code, b: Code): Code =>
    a + b + opcode;
const ternary =
  (opcode: Code) =>
  (mask: Code, a: Code, b: Code): Code =>
    a + b + mask + opcode;
const loader =
  (opcode: Code) =>
  ({ base, offset }: Address): Code =>
    base + opcode + at(offset);
const storer =
  (opcode: Code) =>
  ({ base, offset }: Address, vector: Code): Code =>
    base + vector + opcode + at(offset);
const laneAccess =
  (opcode: Code) =>
  ({ base, offset }: Address, vector: Code, lane: number): Code =>
    base + vector + opcode + at(offset) + bytes(lane);
const laneReader =
  (opcode: Code) =>
  (vector: Code, lane: number): Code =>
    vector + opcode + bytes(lane);

const LANE_BYTES = [0, 8, 16, 24].map((first) => bytes(...Array.from({ length: 8 }, (_, byte) => first + byte)));

export const i32 = {
  constant: (value: number): Code => bytes(0x41) + signed(value),
  load: loader(bytes(0x28)),
  add: binary(bytes(0x6a)),
  and: binary(bytes(0x71)),
  shiftLeft: binary(bytes(0x74)),
  notEqual: binary(bytes(0x47)),
  atLeast: binary(bytes(0x4e)),
  isZero: unary(bytes(0x45)),
};

export const v128 = {
  load: loader(simd(0x00)),
  /** One double into both lanes. */
  loadSplat: loader(simd(0x0a)),
  /** One double into the first lane, and zero into the second. */
  loadFirst: loader(simd(0x5d)),
  loadLane: laneAccess(simd(0x57)),
  store: storer(simd(0x0b)),
  storeLane: laneAccess(simd(0x5b)),
  zero: simd(0x0c) + '\0'.repeat(16),
  and: binary(simd(0x4e)),
  or: binary(simd(0x50)),
  select: ternary(simd(0x52)),
  anyTrue: unary(simd(0x53)),
  int32Lane: laneReader(simd(0x1b)),
  /** Two of the four lanes of a pair of vectors. */
  shuffle: (a: Code, b: Code, lanes: readonly [number, number]): Code =>
    a + b + simd(0x0d) + LANE_BYTES[lanes[0]] + LANE_BYTES[lanes[1]],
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
  withSecondLane: binary(simd(0x22) + bytes(1)),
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

export const control = {
  call: (index: number, args: readonly Code[]): Code => args.join('') + bytes(0x10) + unsigned(index),
  callIndirect: (type: number, index: Code, arg: Code): Code => arg + index + bytes(0x11, type, 0),
  /** Opens a loop, which `repeatWhile` closes. */
  loop: bytes(0x03) + NO_RESULT,
  repeatWhile: (condition: Code): Code => condition + bytes(0x0d, 0) + END,
};

export class Local {
  readonly get: Code;

  constructor(private readonly index: number) {
    this.get = bytes(0x20) + unsigned(index);
  }

  set(value: Code): Code {
    return value + (bytes(0x21) + unsigned(this.index));
  }
}

/** The locals and instructions of one function. */
export class FunctionBody {
  readonly parameters: readonly Local[];
  private localCount = 0;
  private declarations: Code = '';
  private code: Code = '';
  private entry: Code = '';
  private entryValues = new Map<Code, Code>();

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => new Local(index));
  }

  emit(code: Code): void {
    this.code += code;
  }

  /** A new local, with its first value. */
  variable(type: Code, value: Code): Local {
    const local = new Local(this.parameters.length + this.localCount++);
    this.declarations += bytes(1) + type;
    this.emit(local.set(value));
    return local;
  }

  /** Computes a vector once, on entry. */
  onEntry(vector: Code): Code {
    const known = this.entryValues.get(vector);
    if (known) return known;
    const local = new Local(this.parameters.length + this.localCount++);
    this.declarations += bytes(1) + V128;
    this.entry += local.set(vector);
    this.entryValues.set(vector, local.get);
    return local.get;
  }

  /** Computes a vector now, and returns code that fetches it. */
  keep(vector: Code): Code {
    return this.variable(V128, vector).get;
  }

  /** Emits what `inside` does, to run only if the condition holds. */
  when(condition: Code, inside: () => void): void {
    this.emit(condition + bytes(0x04) + NO_RESULT);
    inside();
    this.emit(END);
  }

  /** The function's entry in the code section. */
  finish(result: Code): Uint8Array {
    const body = unsigned(this.localCount) + this.declarations + this.entry + this.code + result + END;
    return toBytes(unsigned(body.length) + body);
  }
}

export function toBytes(code: Code): Uint8Array {
  const result = new Uint8Array(code.length);
  for (let i = 0; i < result.length; i++) result[i] = code.charCodeAt(i);
  return result;
}
