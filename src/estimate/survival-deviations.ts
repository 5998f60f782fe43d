/** The survival deviations at the estimates. The parameters are log numbers, from which they follow. */
import { survivalDeviations } from '../model/history/number-states.js';
import type { Dynamics } from '../model/model.js';
import { gridProcess } from '../model/parameters/grid-deviations.js';
import { knownValues } from '../tensor/index.js';

export interface SurvivalDeviation {
  year: number;
  stock: string;
  habitat: string;
  /** From 1. */
  cohort: number;
  age: number;
  /** The log of the numbers as the year opens, over those that the year before left. */
  deviation: number;
  /** Of the process. */
  sd: number;
}

export function survivalDeviationRows({ scope, history }: Pick<Dynamics, 'scope' | 'history'>): SurvivalDeviation[] {
  return scope.registry.states.flatMap((states) => {
    const { grid, years, ages, cohort } = states;
    if (!grid) return [];
    const values = knownValues(survivalDeviations(scope, states, history.carried!))!;
    const sds = knownValues(gridProcess(scope, grid).sds)!;
    const [stock, habitat] = [scope.layout.stocks[states.stock], scope.layout.habitats[states.habitat]];
    return years.flatMap((year, row) =>
      ages.map((age, column) => {
        const deviation = values[row * ages.length + column];
        return { year, stock, habitat, cohort: cohort + 1, age, deviation, sd: sds[column] };
      }),
    );
  });
}
