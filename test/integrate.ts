/** Integrates dy/dt = slope(y) from 0 to `duration` by the classical Runge-Kutta rule, in steps that start small. */
export function integrate(slope: (state: number[]) => number[], start: number[], duration: number, steps = 2000) {
  let state = start;
  const moved = (change: number[], by: number) => state.map((value, place) => value + by * change[place]);
  for (let step = 0; step < steps; step++) {
    const width = duration * (((step + 1) / steps) ** 3 - (step / steps) ** 3);
    const first = slope(state);
    const second = slope(moved(first, width / 2));
    const third = slope(moved(second, width / 2));
    const fourth = slope(moved(third, width));
    state = moved(
      first.map((value, place) => value + 2 * second[place] + 2 * third[place] + fourth[place]),
      width / 6,
    );
  }
  return state;
}
