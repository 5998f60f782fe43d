import type { Assessment } from '../advisor.js';
import { cellsOf } from '../effort.js';
import { Equilibria } from '../equilibria.js';
import { fisheriesNamed } from '../basis.js';

/** The equilibria with some held fleets at a multiple of their recent effort. */
export function withBycatchTimes(assessment: Assessment, fleets: string[], multiplier: number): Equilibria {
  const { model } = assessment.advisor;
  const { graph, given } = assessment.equilibria();
  const cells = cellsOf(model, fisheriesNamed(model, fleets));
  const rates = given.effort.rates.map((rate, cell) => (cells.includes(cell) ? multiplier * rate : rate));
  return new Equilibria(graph, { values: given.values, effort: { ...given.effort, rates } });
}
