/** The years of a bias ramp once the last year has moved. It falls where the data say little of the last cohorts. */
export function movedRamp([starts, full, ...fall]: readonly number[], years: number): [number, number, number, number] {
  const [falls, ends] = fall.map((year) => Math.max(full, Number((year + years).toPrecision(15))));
  return [starts, full, falls, ends];
}
