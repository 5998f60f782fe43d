/** Special functions in double precision. The WebAssembly versions use the same coefficients. */

/** c[0] + c[1] x + c[2] x² + … */
function polynomial(coefficients: readonly number[], x: number): number {
  let total = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) total = total * x + coefficients[i];
  return total;
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/**
 * Φ(−t) = exp(−t²/2) P(u) / (t + 5) for t ≥ 0, with u = (t − 5) / (t + 5). P interpolates the exact function at 24
 * Chebyshev points of u, with a relative error under 5e-17. Beyond `limit`, Φ(−t) underflows.
 */
export const NORMAL_TAIL = {
  centre: 5,
  limit: 40,
  coefficients: [
    0.769193049750063, -0.6653825028900568, 0.49530561596998063, -0.31353315667128584, 0.16502036617018967,
    -0.06911863870695671, 0.02079506680331947, -0.002993376760347635, -0.0007978694284287862, 0.0005448989774454366,
    -5.9375585163440916e-5, -4.976236467507681e-5, 1.6680843519640492e-5, 3.979457180792049e-6, -2.768861633372941e-6,
    -3.337060350835977e-7, 4.334561019475754e-7, 3.87533092243584e-8, -6.740161179772032e-8, -7.068045653980906e-9,
    9.268659037027118e-9, 1.322102962781694e-9, -7.842796363635921e-10, -1.4191921893580604e-10,
  ],
};

export function normalCdf(x: number): number {
  const { centre, limit, coefficients } = NORMAL_TAIL;
  const t = Math.min(Math.abs(x), limit);
  const tail = (Math.exp(-0.5 * t * t) * polynomial(coefficients, (t - centre) / (t + centre))) / (t + centre);
  return x > 0 ? 1 - tail : tail;
}

/** The Bernoulli numbers B₂, B₄, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6];

/** Stirling's series in 1/x², exact to rounding from x = `shift`. A smaller x is moved up by Γ(x + 1) = x Γ(x). */
export const STIRLING = {
  shift: 10,
  lgamma: BERNOULLI.map((b, k) => b / ((2 * k + 2) * (2 * k + 1))),
  digamma: BERNOULLI.map((b, k) => b / (2 * k + 2)),
  trigamma: BERNOULLI,
  tetragamma: BERNOULLI.map((b, k) => b * (2 * k + 3)),
};

export const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

export function lgamma(x: number): number {
  if (x < 0) return NaN;
  let product = 1;
  if (x < STIRLING.shift) for (let k = 0; k < STIRLING.shift; k++) product *= x++;
  const series = polynomial(STIRLING.lgamma, 1 / (x * x)) / x;
  return (x - 0.5) * (Math.log(x) - 1) + (LOG_ROOT_TWO_PI - 0.5) + series - Math.log(product);
}

export function digamma(x: number): number {
  if (x < 0) return NaN;
  let passed = 0;
  if (x < STIRLING.shift) for (let k = 0; k < STIRLING.shift; k++) passed += 1 / x++;
  return Math.log(x) - 0.5 / x - polynomial(STIRLING.digamma, 1 / (x * x)) / (x * x) - passed;
}

export function trigamma(x: number): number {
  if (x < 0) return NaN;
  let passed = 0;
  if (x < STIRLING.shift) for (let k = 0; k < STIRLING.shift; k++, x++) passed += 1 / (x * x);
  return (1 + 0.5 / x + polynomial(STIRLING.trigamma, 1 / (x * x)) / (x * x)) / x + passed;
}

export function tetragamma(x: number): number {
  if (x < 0) return NaN;
  let passed = 0;
  if (x < STIRLING.shift) for (let k = 0; k < STIRLING.shift; k++, x++) passed += 2 / (x * x * x);
  return -((1 + 1 / x + polynomial(STIRLING.tetragamma, 1 / (x * x)) / (x * x)) / (x * x) + passed);
}

/**
 * The moments mₖ(z) = ∫₀¹ tᵏ exp(−z t) dt: m₀ = (1 − exp(−z)) / z, and mₖ′ = −mₖ₊₁. The recurrence
 * mₖ = (k mₖ₋₁ − exp(−z)) / z cancels near zero, so where |z| is under `radius` a power series takes over.
 */
export const DECAY_SERIES = [
  { radius: 1 / 32, terms: 8 },
  { radius: 1 / 32, terms: 8 },
  { radius: 1 / 2, terms: 14 },
  { radius: 1, terms: 18 },
].map(({ radius, terms }, k) => ({
  radius,
  coefficients: Array.from({ length: terms }, (_, n) => (-1) ** n / (factorial(n) * (n + k + 1))),
}));

/** mₖ as a function of z and the recurrence's numerator. */
export function decayMoment(k: number): (z: number, numerator: number) => number {
  const { radius, coefficients } = DECAY_SERIES[k];
  return (z, numerator) => (Math.abs(z) < radius ? polynomial(coefficients, z) : numerator / z);
}
