import { recruitmentProcess } from '../model/history/recruitment-deviations.js';
import type { Model } from '../model/model.js';
import { nextDeviation, type Autoregression } from '../model/parameters/autoregression.js';
import { heldProcess } from '../model/parameters/deviations.js';
import { scopeOf, type Scope } from '../model/parameters/scope.js';
import type { Random } from '../numerics/random.js';
import { constant, knownValues, stack } from '../tensor/index.js';

/** A process of deviations, whose years are held in order by one or more entries of the spec. */
interface HeldProcess {
  /** `afterGap` if years without deviations come between it and the entry before. */
  entries: { owner: object; afterGap?: boolean }[];
  process(scope: Scope): Autoregression;
}

function processesOf({ spec, registry }: Model): HeldProcess[] {
  const ofPools = Object.values(spec.recruitment).flatMap(({ deviations }, pool): HeldProcess[] => {
    const entries = registry.periods[pool].map((owner, place, all) => ({
      owner,
      afterGap: place > 0 && owner.from > all[place - 1].to + 1,
    }));
    return deviations ? [{ entries, process: (scope) => recruitmentProcess(scope, deviations) }] : [];
  });
  const ofNumbers = registry.numbers.flatMap(({ number: { deviations } }): HeldProcess[] =>
    deviations ? [{ entries: [{ owner: deviations }], process: (scope) => heldProcess(scope, deviations) }] : [],
  );
  return [...ofPools, ...ofNumbers];
}

/** Draws each estimated deviation from the process that the objective gives it, within its bounds. Fixed ones stay. */
export function prepareDeviationDraws(model: Model): (values: ArrayLike<number>, random: Random) => Float64Array {
  const processes = processesOf(model);
  return (values, random) => {
    const drawn = Float64Array.from(values);
    const scope = scopeOf(model, constant(values));
    for (const { entries, process } of processes) {
      const known = knownProcess(process(scope));
      let previous: number | undefined;
      for (const { owner, afterGap } of entries) {
        const { start, offset } = model.registry.holdings.get(owner)!;
        if (afterGap) previous = 0;
        start.forEach((fixed, year) => {
          if (offset === undefined) return void (previous = fixed);
          const { lower, upper } = model.parameters[offset + year];
          const deviation = nextDeviation(known, previous, random.normal());
          previous = drawn[offset + year] = Math.min(upper, Math.max(lower, deviation));
        });
      }
    }
    return drawn;
  };
}

function knownProcess({ correlation, firstSd, innovationSd }: Autoregression): Autoregression<number> {
  const values = knownValues(stack([correlation, firstSd, innovationSd]))!;
  return { correlation: values[0], firstSd: values[1], innovationSd: values[2] };
}
