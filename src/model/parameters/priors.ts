import type { Prior } from '../../spec/number.js';
import {
  add,
  addN,
  div,
  expm1,
  lgamma,
  log,
  mul,
  square,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { Scope } from './scope.js';
import { domainOf } from '../../spec/domains.js';
import { numbersAt, ownValue } from './numbers.js';

interface Bounds {
  lower: number;
  upper: number;
}

/** Keeps the beta priors finite on their bounds. */
const margin = 1e-4;

const softBounds: Prior = { distribution: 'symmetric-beta', strength: 0.001 };

function halfSquare(value: Operand, centre: number, sd: number): Tensor {
  return mul(0.5, square(div(sub(value, centre), sd)));
}

/** −log of a prior's density, up to a constant. */
export function priorPenalty(prior: Prior, value: Operand, { lower, upper }: Bounds): Operand {
  const above = (x: Operand): Tensor => log(sub(x, lower - margin));
  const below = (x: Operand): Tensor => log(sub(upper + margin, x));
  switch (prior.distribution) {
    case 'uniform':
      return 0;
    case 'normal':
      return halfSquare(value, prior.mean, prior.sd);
    case 'lognormal': {
      const logValue = log(sub(value, prior.shift ?? 0));
      const kernel = halfSquare(logValue, Math.log(prior.median), prior.logSd);
      return prior.densityOf === 'log' ? kernel : add(kernel, logValue);
    }
    case 'symmetric-beta':
      return mul(prior.strength, sub(2 * Math.log((upper - lower) / 2), add(above(value), below(value))));
    case 'beta': {
      const { mean, sd } = prior;
      const concentration = ((mean - lower) * (upper - mean)) / sd ** 2 - 1;
      const rising = (concentration * (mean - lower)) / (upper - lower);
      const kernel = (x: Operand): Tensor =>
        add(mul(1 - rising, above(x)), mul(1 - (concentration - rising), below(x)));
      return sub(kernel(value), kernel(mean));
    }
    case 'gamma': {
      const scale = prior.sd ** 2 / prior.mean;
      const shape = prior.mean / scale;
      return addN([div(value, scale), mul(1 - shape, log(value)), shape * Math.log(scale), lgamma(shape)]);
    }
  }
}

/** The priors and soft bounds of all numbers, fixed ones too. */
export function priorPenalties(scope: Scope): { priors: Tensor; softBounds: Tensor } {
  const priors: Operand[] = [];
  const soft: Operand[] = [];
  for (const entry of scope.registry.numbers) {
    const { number } = entry;
    const penalty = (prior: Prior): Operand =>
      priorPenalty(prior, ownValue(scope, number), domainOf(scope.spec, entry));
    if (number.prior) priors.push(penalty(number.prior));
    const { plus = [], meanWeight } = number.cycle ?? {};
    if (meanWeight) priors.push(mul(meanWeight, square(sum(expm1(numbersAt(scope, plus))))));
    if (number.softBounds) soft.push(penalty(softBounds));
  }
  return { priors: mul(scope.spec.priorWeight, addN(priors)), softBounds: addN(soft) };
}
