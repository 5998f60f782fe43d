import type { Parameter } from '../../parse/parameters.js';
import { scaled, unless } from '../arithmetic.js';
import type { Context, Morph, StockInput } from '../context.js';

/** The maturity and fecundity of a female morph. */
export function reproduction(context: Context, { pattern }: Morph): Pick<StockInput, 'maturity' | 'fecundity'> {
  const { biology } = context.model.control;
  const { maturity: form, table: rows, firstMatureAge } = biology.reproduction;
  const parameters = biology.morphs[0][pattern];
  if (form === 'fecundityAtAge') return { fecundity: { age: rows[pattern] } };
  const from = unless(firstMatureAge, 0);
  const fecundity = fecundityAtLength(context, parameters.fecundity);
  if (form === 'atAge')
    return { maturity: { age: rows[pattern].map((share, age) => (age < firstMatureAge ? 0 : share)) }, fecundity };
  const age = from === undefined ? undefined : { curve: 'constant' as const, from };
  if (form === 'atLength') return { maturity: { age, length: rows[pattern] }, fecundity };
  const [midpoint, fall] = parameters.maturity.map(context.numbers.of);
  const curve = { curve: 'logistic' as const, midpoint, slope: scaled(-1, fall) };
  return { maturity: form === 'ageLogistic' ? { age: { ...curve, from } } : { age, length: curve }, fecundity };
}

function fecundityAtLength(context: Context, parameters: Parameter[]): StockInput['fecundity'] {
  const [a, b] = parameters.map(context.numbers.of);
  const power = { curve: 'power', coefficient: a, exponent: b } as const;
  const linear = { curve: 'linear', intercept: a, slope: b } as const;
  switch (context.model.control.biology.reproduction.fecundity) {
    case 'perWeight':
      return a === 1 && b === 0 ? undefined : { length: { ...linear, of: 'weight' }, timesWeight: true };
    case 'lengthPower':
      return { length: power };
    case 'weightPower':
      return { length: { ...power, of: 'weight' } };
    case 'lengthLinear':
      return { length: linear };
    case 'weightLinear':
      return { length: { ...linear, of: 'weight' } };
  }
}
