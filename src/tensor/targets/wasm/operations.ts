/** The elementwise operations on two doubles at once. They follow the definitions in graph/. */
import type { Operation } from '../../graph/elementwise.js';
import { DECAY_SERIES, LOG_ROOT_TWO_PI, NORMAL_TAIL, STIRLING } from '../../graph/special.js';
import { control, f64x2, FunctionBody, i32, i64x2, v128, V128, type Code } from './encoding.js';
import { exp, log, polynomial, type Scope } from './math.js';
import { HOST_POW } from './module.js';

const { add, sub, mul, div, neg, abs, less, greater } = f64x2;
const { select } = v128;

type Emitter = (scope: Scope, ...args: Code[]) => Code;

function decayMoment(order: number): Emitter {
  const { radius, coefficients } = DECAY_SERIES[order];
  return (scope, z, numerator) => {
    const { module, body } = scope;
    const result = body.variable(V128, div(numerator, z));
    const isNearZero = body.keep(less(abs(z), module.splat(radius)));
    body.when(v128.anyTrue(isNearZero), () => {
      body.emit(
        result.set(
          select(
            isNearZero,
            polynomial({ ...scope, hot: (value) => module.splat(value) }, coefficients, z),
            result.get,
          ),
        ),
      );
    });
    return result.get;
  };
}

/** expm1(x) = x m₀(−x). */
const expm1: Emitter = (scope, x) => {
  const { radius, coefficients } = DECAY_SERIES[0];
  const series = mul(x, polynomial(scope, coefficients, scope.body.keep(neg(x))));
  return select(less(abs(x), scope.module.splat(radius)), series, sub(exp(scope, x), scope.module.splat(1)));
};

/** The logarithm of the rounded 1 + x, corrected to first order for the rounding. */
const log1p: Emitter = (scope, x) => {
  const one = scope.module.splat(1);
  const u = scope.body.keep(add(x, one));
  const correction = scope.body.keep(div(sub(x, sub(u, one)), u));
  return add(log(scope, u), v128.and(correction, f64x2.equal(correction, correction)));
};

const pow: Emitter = (scope, a, b) => {
  const { module, body } = scope;
  const exponent = body.keep(mul(b, log(scope, a)));
  const result = body.variable(V128, exp(scope, exponent));
  body.when(i32.isZero(i64x2.allTrue(less(abs(exponent), module.splat(100)))), () => {
    const [first, second] = [0, 1].map((lane) => control.call(HOST_POW, [f64x2.lane(a, lane), f64x2.lane(b, lane)]));
    body.emit(result.set(f64x2.withSecondLane(f64x2.splat(first), second)));
  });
  return result.get;
};

const normalCdf: Emitter = (scope, x) => {
  const { module, body } = scope;
  const centre = module.splat(NORMAL_TAIL.centre);
  const t = body.keep(f64x2.capAt(abs(x), module.splat(NORMAL_TAIL.limit)));
  const inverse = body.keep(div(module.splat(1), add(t, centre)));
  const ratio = polynomial(scope, NORMAL_TAIL.coefficients, body.keep(mul(sub(t, centre), inverse)));
  const tail = body.keep(mul(exp(scope, mul(mul(module.splat(-0.5), t), t)), mul(ratio, inverse)));
  return select(greater(x, v128.zero), sub(module.splat(1), tail), tail);
};

/** The pieces of Stirling's series for x, which is moved up past `steps` where it is small. A negative x gives NaN. */
function stirling(scope: Scope, argument: Code, coefficients: readonly number[]) {
  const { module, body } = scope;
  const start = body.keep(v128.or(argument, less(argument, v128.zero)));
  const isSmall = body.keep(less(start, module.splat(STIRLING.shift)));
  const steps = Array.from({ length: STIRLING.shift }, (_, k) => add(start, module.splat(k)));
  const x = body.keep(add(start, v128.and(isSmall, module.splat(STIRLING.shift))));
  const inverse = body.keep(div(module.splat(1), x));
  const series = mul(polynomial(scope, coefficients, body.keep(mul(inverse, inverse))), inverse);
  return { x, inverse, series, steps, isSmall, half: module.splat(0.5), one: module.splat(1) };
}

const lgamma: Emitter = (scope, argument) => {
  const { x, series, steps, isSmall, half, one } = stirling(scope, argument, STIRLING.lgamma);
  const leading = add(mul(sub(x, half), sub(log(scope, x), one)), scope.module.splat(LOG_ROOT_TWO_PI - 0.5));
  return sub(
    add(leading, series),
    log(
      scope,
      select(
        isSmall,
        steps.reduce((a, b) => mul(a, b)),
        one,
      ),
    ),
  );
};

const digamma: Emitter = (scope, argument) => {
  const { x, inverse, series, steps, isSmall, half, one } = stirling(scope, argument, STIRLING.digamma);
  const passed = steps.map((step) => div(one, step)).reduce(add);
  return sub(sub(log(scope, x), mul(add(half, series), inverse)), v128.and(isSmall, passed));
};

const trigamma: Emitter = (scope, argument) => {
  const { inverse, series, steps, isSmall, half, one } = stirling(scope, argument, STIRLING.trigamma);
  const passed = steps.map((step) => div(one, mul(step, step))).reduce(add);
  return add(mul(add(one, mul(add(half, series), inverse)), inverse), v128.and(isSmall, passed));
};

const tetragamma: Emitter = (scope, argument) => {
  const { inverse, series, steps, isSmall, one } = stirling(scope, argument, STIRLING.tetragamma);
  const passed = steps.map((step) => div(scope.module.splat(2), mul(step, mul(step, step)))).reduce(add);
  return neg(add(mul(add(one, mul(add(one, series), inverse)), mul(inverse, inverse)), v128.and(isSmall, passed)));
};

const softplus: Emitter = (scope, x) =>
  add(f64x2.floorAt(x, v128.zero), log1p(scope, scope.body.keep(exp(scope, neg(abs(x))))));

/** Each operation's code, and its rough cost in simple instructions. */
const OPERATIONS: Record<Operation, readonly [Emitter, number]> = {
  add: [(_, a, b) => add(a, b), 1],
  sub: [(_, a, b) => sub(a, b), 1],
  mul: [(_, a, b) => mul(a, b), 1],
  div: [(_, a, b) => div(a, b), 8],
  maskedMul: [(_, a, b) => v128.and(mul(a, b), f64x2.notEqual(a, v128.zero)), 3],
  maximum: [(_, a, b) => f64x2.max(a, b), 8],
  minimum: [(_, a, b) => f64x2.min(a, b), 8],
  whereGreater: [(_, a, b, then, otherwise) => select(greater(a, b), then, otherwise), 4],
  copy: [(_, x) => x, 0],
  withSlopeOf: [(_, x) => x, 0],
  neg: [(_, x) => neg(x), 1],
  abs: [(_, x) => abs(x), 1],
  sqrt: [(_, x) => f64x2.sqrt(x), 15],
  exp: [exp, 30],
  log: [log, 45],
  sigmoid: [(scope, x) => div(scope.module.splat(1), add(exp(scope, neg(x)), scope.module.splat(1))), 40],
  decay0: [decayMoment(0), 25],
  decay1: [decayMoment(1), 25],
  decay2: [decayMoment(2), 25],
  decay3: [decayMoment(3), 25],
  expm1: [expm1, 60],
  log1p: [log1p, 60],
  softplus: [softplus, 100],
  pow: [pow, 100],
  normalCdf: [normalCdf, 100],
  lgamma: [lgamma, 150],
  digamma: [digamma, 150],
  trigamma: [trigamma, 150],
  tetragamma: [tetragamma, 150],
};

export function costOf(operation: Operation): number {
  return OPERATIONS[operation][1];
}

/** Operations up to this cost are written out in place. Dearer ones are called, which keeps the module small. */
const MOST_INLINED = { inLongLoop: 50, elsewhere: 20 };

export function emitOperation(scope: Scope, operation: Operation, args: readonly Code[], inLongLoop: boolean): Code {
  const [emit, cost] = OPERATIONS[operation];
  if (cost <= MOST_INLINED[inLongLoop ? 'inLongLoop' : 'elsewhere']) return emit(scope, ...args);
  const { module } = scope;
  const shared = module.once(operation, () => {
    const body = new FunctionBody(args.length);
    const result = emit(
      { module, body, hot: (value) => module.splat(value) },
      ...body.parameters.map((parameter) => parameter.get),
    );
    return module.addFunction(args.length === 1 ? 'vector' : 'vectorPair', body.finish(result));
  });
  return control.call(shared, args);
}
