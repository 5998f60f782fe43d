/** Vector exp and log, each good to about 2 units in the last place. Arguments must be cheap to fetch more than once. */
import { f64x2, i32, i64x2, v128, V128, type Code, type FunctionBody } from './encoding.js';
import type { ModuleBuilder } from './module.js';

const { add, sub, mul, div } = f64x2;

/** Where code is being written. */
export interface Scope {
  readonly module: ModuleBuilder;
  readonly body: FunctionBody;
  /** A constant that is needed on every pass. A long loop holds it in a local. */
  readonly hot: (value: number | bigint) => Code;
}

/** c[0] + c[1] x + …, by Estrin's scheme, whose chains of dependent operations are short. */
export function polynomial({ body, hot }: Scope, coefficients: readonly number[], x: Code): Code {
  let terms = coefficients.map((c) => hot(c));
  for (let power = x; ; power = body.keep(mul(power, power))) {
    const pairs: Code[] = [];
    for (let i = 0; i < terms.length; i += 2) {
      pairs.push(i + 1 < terms.length ? body.keep(add(mul(terms[i + 1], power), terms[i])) : terms[i]);
    }
    if (pairs.length === 1) return pairs[0];
    terms = pairs;
  }
}

/** ln 2 in two parts. The first has so few bits that its multiples are exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

const TABLE_BITS = 8;
const TABLE_SIZE = 2 ** TABLE_BITS;
/** Adding this rounds a number to an integer, and leaves that in the low bits. */
const ROUNDER = 1.5 * 2 ** 52;

/** The bits of 2^(j/256), less j shifted as the exponent will be, so that one addition scales an entry. */
function powersOfTwo(): BigUint64Array {
  const powers = Float64Array.from({ length: TABLE_SIZE }, (_, j) => 2 ** (j / TABLE_SIZE));
  return new BigUint64Array(powers.buffer).map((bits, j) => bits - (BigInt(j) << BigInt(52 - TABLE_BITS)));
}

/**
 * exp(x) = 2^(n/256) exp(r), with |r| ≤ ln 2 / 512. The clamp makes the scale exactly 0 or ∞ beyond the range of normal
 * doubles, so results under 2.3e-308 have no relative accuracy.
 */
export function exp(scope: Scope, argument: Code): Code {
  const { module, body, hot: c } = scope;
  const x = body.keep(f64x2.capAt(f64x2.floorAt(argument, c(-1023 * Math.LN2)), c(1024 * Math.LN2)));
  const rounded = body.keep(add(mul(x, c(TABLE_SIZE / Math.LN2)), c(ROUNDER)));
  const n = body.keep(sub(rounded, c(ROUNDER)));
  const r = body.keep(sub(sub(x, mul(n, c(LN2_HIGH / TABLE_SIZE))), mul(n, c(LN2_LOW / TABLE_SIZE))));

  const offset = module.once(powersOfTwo, () => module.addData(powersOfTwo()));
  const entry = (lane: number) => {
    const index = i32.and(v128.int32Lane(rounded, 2 * lane), i32.constant(TABLE_SIZE - 1));
    return { base: i32.shiftLeft(index, i32.constant(3)), offset };
  };
  const entries = v128.loadLane(entry(1), v128.loadFirst(entry(0)), 1);
  const scale = body.keep(i64x2.add(entries, i64x2.shiftLeft(rounded, i32.constant(52 - TABLE_BITS))));
  const curvature = add(mul(add(mul(r, c(1 / 24)), c(1 / 6)), r), c(1 / 2));
  return mul(scale, add(add(mul(curvature, mul(r, r)), r), c(1)));
}

const SMALLEST_NORMAL = 2 ** -1022;
const BITS_OF_ONE = 0x3ff0000000000000n;
const BITS_OF_ROOT_HALF = 0x3fe6a09e667f3bcdn;
const MANTISSA = 0x000fffffffffffffn;
/** 2 atanh(s) = 2s + s³ P(s²). P interpolates at 7 Chebyshev points, which leaves a relative error under 1e-17. */
const ATANH_SERIES = [
  0.666666666666667, 0.39999999999899444, 0.2857142862600327, 0.22222211130259878, 0.18182889455674947,
  0.15331710618210773, 0.14616585424888623,
];

/** log(x) = k ln 2 + 2 atanh(s), where x = 2ᵏ (1 + f) with 1 + f in [√½, √2), and s = f / (2 + f). */
export function log(scope: Scope, argument: Code): Code {
  const { module, body, hot: c } = scope;
  const x = body.variable(V128, argument);
  // Unusual arguments are dealt with in the bias of the exponent, through which an infinity or NaN reaches the result.
  const bias = body.variable(V128, c(2 ** 52 + 1023));
  const usual = f64x2.capAt(f64x2.floorAt(x.get, c(SMALLEST_NORMAL)), c(Number.MAX_VALUE));
  body.when(v128.anyTrue(f64x2.notEqual(usual, x.get)), () => {
    const c = (value: number) => module.splat(value);
    const isFinite = f64x2.less(x.get, c(Infinity));
    const isNormal = f64x2.atLeast(x.get, c(SMALLEST_NORMAL));
    const notPositive = v128.select(f64x2.equal(x.get, v128.zero), c(Infinity), c(NaN));
    const small = v128.select(f64x2.greater(x.get, v128.zero), add(bias.get, c(54)), notPositive);
    body.emit(bias.set(v128.select(isNormal, v128.select(isFinite, bias.get, c(-Infinity)), small)));
    body.emit(x.set(v128.select(isNormal, x.get, mul(x.get, c(2 ** 54)))));
  });
  const bits = body.keep(i64x2.add(x.get, c(BITS_OF_ONE - BITS_OF_ROOT_HALF)));
  const k = body.keep(sub(v128.or(i64x2.shiftRight(bits, i32.constant(52)), c(2 ** 52)), bias.get));
  const f = body.keep(sub(i64x2.add(v128.and(bits, c(MANTISSA)), c(BITS_OF_ROOT_HALF)), c(1)));
  const s = body.keep(div(f, add(f, c(2))));
  const z = body.keep(mul(s, s));
  const series = polynomial(scope, ATANH_SERIES, z);
  return add(mul(k, c(Math.LN2)), sub(f, mul(s, sub(f, mul(z, series)))));
}
