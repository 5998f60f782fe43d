import type { Model } from '../model/model.js';
import { numberAt } from '../model/parameters/numbers.js';
import type { Holding } from '../model/parameters/registry.js';
import { recruitmentVariances } from '../model/recruitment/deviations.js';
import { scopeOf, type Scope } from '../model/parameters/scope.js';
import type { Random } from '../numerics/random.js';
import { constant, evaluate, sqrt, stack, type Operand } from '../tensor/index.js';

/** An autoregression whose years, in order, are held by one or more entries of the spec. */
interface Process {
  holdings: (Holding | undefined)[];
  /** The sd of the first year, that of later innovations, and the correlation. */
  describe(scope: Scope): Operand[];
}

function processesOf({ spec, registry }: Model): Process[] {
  const ofPools = Object.values(spec.recruitment).flatMap(({ deviations }, pool): Process[] => {
    if (!deviations) return [];
    const describe = (scope: Scope): Operand[] => [
      numberAt(scope, deviations.sd),
      sqrt(recruitmentVariances(scope, deviations).innovations),
      numberAt(scope, deviations.correlation ?? 0),
    ];
    return [{ holdings: registry.periods[pool].map((period) => registry.holdings.get(period)), describe }];
  });
  const ofNumbers = registry.numbers.flatMap(({ number: { deviations } }): Process[] => {
    if (!deviations) return [];
    const { sd, correlation = 0, standardised } = deviations;
    const describe = (scope: Scope): Operand[] =>
      (standardised ? [1, 1, 0] : [sd, sd, correlation]).map((number) => numberAt(scope, number));
    return [{ holdings: [registry.holdings.get(deviations)], describe }];
  });
  return [...ofPools, ...ofNumbers];
}

/** Draws each estimated deviation from its own autoregression (Porch, eq. 8), within its bounds. Fixed ones stay. */
export function prepareDeviationDraws(model: Model): (values: ArrayLike<number>, random: Random) => Float64Array {
  const processes = processesOf(model);
  return (values, random) => {
    const drawn = Float64Array.from(values);
    for (const { holdings, describe } of processes) {
      const [firstSd, laterSd, correlation] = evaluate(() => ({
        settings: stack(describe(scopeOf(model, constant(values)))),
      })).settings;
      let previous: number | undefined;
      for (const { start, offset } of holdings.flatMap((holding) => holding ?? [])) {
        start.forEach((fixed, year) => {
          if (offset === undefined) return void (previous = fixed);
          const { lower, upper } = model.parameters[offset + year];
          const deviation =
            previous === undefined ? random.normal(0, firstSd) : random.normal(correlation * previous, laterSd);
          previous = drawn[offset + year] = Math.min(upper, Math.max(lower, deviation));
        });
      }
    }
    return drawn;
  };
}
