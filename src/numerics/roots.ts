export interface Sample {
  at: number;
  value: number;
}

/**
 * The root of a continuous function between two samples of opposite sign, by Chandrupatla's method: inverse quadratic
 * interpolation where the last three samples allow it, and bisection elsewhere.
 */
export function rootBetween(residual: (x: number) => number, ends: [Sample, Sample], tolerance = 1e-12): number {
  let [near, far] = ends;
  let step = near.value / (near.value - far.value);
  for (let round = 0; round < 200; round++) {
    const best = Math.abs(near.value) < Math.abs(far.value) ? near : far;
    const margin = (tolerance * Math.abs(best.at)) / Math.abs(far.at - near.at);
    if (best.value === 0 || margin > 0.5) return best.at;
    const at = near.at + Math.min(1 - margin, Math.max(margin, step)) * (far.at - near.at);
    const newest = { at, value: residual(at) };
    const keepsFar = newest.value > 0 === near.value > 0;
    const dropped = keepsFar ? near : far;
    [near, far] = [newest, keepsFar ? far : near];

    const along = (near.at - far.at) / (dropped.at - far.at);
    const rise = (near.value - far.value) / (dropped.value - far.value);
    const weight = (of: Sample, other: Sample): number =>
      ((near.value / (of.value - near.value)) * other.value) / (of.value - other.value);
    step =
      rise ** 2 < along && (1 - rise) ** 2 < 1 - along
        ? weight(far, dropped) + ((dropped.at - near.at) / (far.at - near.at)) * weight(dropped, far)
        : 0.5;
  }
  return near.at;
}

/** Where a function first falls through 0 along a rising grid, or whether it stays `above` or `below`. */
export function firstFall(residual: (x: number) => number, grid: readonly number[]): number | 'above' | 'below' {
  let before: Sample | undefined;
  for (const at of grid) {
    const sample = { at, value: residual(at) };
    if (sample.value >= 0) before = sample;
    else if (before) return rootBetween(residual, [before, sample]);
  }
  return before ? 'above' : 'below';
}

/** Where a function falls through 0 within a factor of about 10 of a positive guess, if it does. */
export function fallNear(residual: (x: number) => number, guess: number, tolerance?: number): number | undefined {
  let last = { at: guess, value: residual(guess) };
  for (const factor of [1.1, 1.3, 2, 4]) {
    const at = last.value > 0 ? last.at * factor : last.at / factor;
    const sample = { at, value: residual(at) };
    if (sample.value > 0 !== last.value > 0) return rootBetween(residual, [last, sample], tolerance);
    last = sample;
  }
  return undefined;
}
