export interface Peak {
  at: number;
  value: number;
}

const goldenShare = (3 - Math.sqrt(5)) / 2;

/** The maximum of a function that has one peak between two points, by golden sections. */
function peakBetween(height: (x: number) => number, from: number, to: number): Peak {
  const pointAt = (at: number): Peak => ({ at, value: height(at) });
  let [near, far] = [from, to];
  let best = pointAt(near + goldenShare * (far - near));
  for (let round = 0; round < 40; round++) {
    const trial = pointAt(far + goldenShare * (near - far));
    if (trial.value > best.value) [near, best] = [best.at, trial];
    else [near, far] = [trial.at, near];
  }
  return best;
}

/** The local maxima that a rising grid shows between its ends, each refined. A level stretch is no peak. */
export function peaksOver(height: (x: number) => number, grid: readonly number[], values = grid.map(height)): Peak[] {
  const isAbove = (place: number, other: number): boolean =>
    values[place] - values[other] > 1e-12 * Math.abs(values[place]);
  const peaks: Peak[] = [];
  let foot: number | undefined;
  for (let place = 1; place < grid.length; place++) {
    if (isAbove(place, place - 1)) foot = place - 1;
    else if (foot !== undefined && isAbove(place - 1, place)) {
      peaks.push(peakBetween(height, grid[foot], grid[place]));
      foot = undefined;
    }
  }
  return peaks;
}
