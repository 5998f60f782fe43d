import { groupBy } from '../../numerics/lists.js';
import type { NumberDetails, Prior } from '../../spec/number.js';
import {
  add,
  addN,
  complement,
  constant,
  div,
  expm1,
  lgamma,
  log,
  mul,
  square,
  stack,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { Scope } from './scope.js';
import { domainOf } from '../../spec/domains.js';
import { numberAt, numbersAt, ownValue } from './numbers.js';

interface Bounds {
  lower: number;
  upper: number;
}

/** A prior, and the bounds of the number that it is on. */
type Bounded<Kind extends Prior['distribution']> = Extract<Prior, { distribution: Kind }> & Bounds;

/** Keeps the beta priors finite on their bounds. */
const margin = 1e-4;

const softBounds: Prior = { distribution: 'symmetric-beta', strength: 0.001 };

/** −log of the densities of priors of one distribution, each up to a constant, [prior]. `centres` stand in for their means or medians. */
function penaltiesOf(priors: (Prior & Bounds)[], values: Tensor, centres?: Tensor): Operand {
  const { distribution } = priors[0];
  const each = <Kind extends Prior['distribution']>(_: Kind, read: (prior: Bounded<Kind>) => number): Tensor =>
    constant((priors as Bounded<Kind>[]).map(read));
  const meanAndSd = (kind: 'normal' | 'beta' | 'gamma'): Tensor[] => [
    centres ?? each(kind, ({ mean }) => mean),
    each(kind, ({ sd }) => sd),
  ];
  const halfSquare = (x: Tensor, centre: Tensor, sd: Tensor): Tensor => mul(0.5, square(div(sub(x, centre), sd)));
  const [lower, upper] = (['lower', 'upper'] as const).map((bound) => constant(priors.map((prior) => prior[bound])));
  const above = (x: Tensor): Tensor => log(sub(x, sub(lower, margin)));
  const below = (x: Tensor): Tensor => log(sub(add(upper, margin), x));
  switch (distribution) {
    case 'uniform':
      return 0;
    case 'normal': {
      const [mean, sd] = meanAndSd(distribution);
      return halfSquare(values, mean, sd);
    }
    case 'lognormal': {
      const [median, sd] = (['median', 'logSd'] as const).map((key) => each(distribution, (prior) => prior[key]));
      const shift = each(distribution, (prior) => prior.shift ?? 0);
      const isOfValue = each(distribution, (prior) => Number(prior.densityOf !== 'log'));
      const logs = log(sub(values, shift));
      return add(halfSquare(logs, log(centres ? sub(centres, shift) : median), sd), mul(isOfValue, logs));
    }
    case 'symmetric-beta': {
      const strength = each(distribution, (prior) => prior.strength);
      return mul(strength, sub(mul(2, log(div(sub(upper, lower), 2))), add(above(values), below(values))));
    }
    case 'beta': {
      const [mean, sd] = meanAndSd(distribution);
      const concentration = sub(div(mul(sub(mean, lower), sub(upper, mean)), square(sd)), 1);
      const rising = div(mul(concentration, sub(mean, lower)), sub(upper, lower));
      const kernel = (x: Tensor): Tensor =>
        add(mul(complement(rising), above(x)), mul(complement(sub(concentration, rising)), below(x)));
      return sub(kernel(values), kernel(mean));
    }
    case 'gamma': {
      const [mean, sd] = meanAndSd(distribution);
      const scale = div(square(sd), mean);
      const shape = div(mean, scale);
      const byValue = mul(complement(shape), log(values));
      return addN([div(values, scale), byValue, mul(shape, log(scale)), lgamma(shape)]);
    }
  }
}

/** The sum of −log of several priors' densities, up to a constant. Those of one distribution are recorded together. */
export function priorPenalty(all: { prior: Prior; value: Operand; bounds: Bounds; centre?: Operand }[]): Tensor {
  const alike = groupBy(all, ({ prior, value, centre }) => `${prior.distribution} ${typeof value} ${typeof centre}`);
  return addN(
    [...alike.values()].map((group) => {
      const priors = group.map(({ prior, bounds: { lower, upper } }) => ({ lower, upper, ...prior }));
      const centres = group.flatMap(({ centre }) => centre ?? []);
      return sum(
        penaltiesOf(priors, stack(group.map(({ value }) => value)), centres.length > 0 ? stack(centres) : undefined),
      );
    }),
  );
}

/** The priors and soft bounds of all numbers, fixed ones too. */
export function priorPenalties(scope: Scope): { priors: Tensor; softBounds: Tensor } {
  const { numbers } = scope.registry;
  const penalty = (priorOf: (number: NumberDetails) => Prior | undefined): Tensor =>
    priorPenalty(
      numbers.flatMap((entry) => {
        const prior = priorOf(entry.number);
        if (!prior) return [];
        const { priorCentre } = entry.number;
        const centre = priorCentre === undefined ? undefined : numberAt(scope, scope.spec.parameters![priorCentre]);
        return { prior, centre, value: ownValue(scope, entry.number), bounds: domainOf(scope.spec, entry) };
      }),
    );
  const ofCycles = numbers.flatMap(({ number: { cycle } }) =>
    cycle?.meanWeight ? mul(cycle.meanWeight, square(sum(expm1(numbersAt(scope, cycle.plus))))) : [],
  );
  return {
    priors: mul(scope.spec.priorWeight, addN([penalty(({ prior }) => prior), ...ofCycles])),
    softBounds: penalty((number) => (number.softBounds ? softBounds : undefined)),
  };
}
