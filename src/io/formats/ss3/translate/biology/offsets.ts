import type { ModelNumber } from '../../../../../spec/number.js';
import { timesExp } from '../arithmetic.js';
import type { Context, Morph } from '../context.js';

type Part = 'mortality' | 'growth' | 'spread';

/** A morph's values of M, growth or spread, after SS3's rules for offsets and for values that stand for another's. */
export function resolve(context: Context, { sex, pattern }: Pick<Morph, 'sex' | 'pattern'>, part: Part): ModelNumber[] {
  const { morphs, offsets, growth } = context.model.control.biology;
  const { of } = context.numbers;
  const isFirst = sex === 0 && pattern === 0;
  const first = isFirst ? [] : resolve(context, { sex: 0, pattern: 0 }, part);
  const isKMultiplier = (index: number): boolean => part === 'growth' && index > 2 && growth.kAges.length > 0;
  const values: ModelNumber[] = [];
  for (const [index, parameter] of morphs[sex][pattern][part].entries()) {
    const { value, phase } = parameter;
    if (offsets === 'chained' && part !== 'growth' && index > 0)
      values.push(timesExp(values[index - 1], of(parameter)));
    else if (isFirst || (offsets !== 'direct' && isKMultiplier(index))) values.push(of(parameter));
    else if (offsets !== 'direct') values.push(timesExp(first[index], of(parameter)));
    else if ((part === 'spread' && value <= 0) || (part === 'mortality' && value < 0)) values.push(first[index]);
    else if (sex === 1 && value === 0 && phase < 0) values.push(resolve(context, { sex: 0, pattern }, part)[index]);
    else values.push(of(parameter));
  }
  return values;
}
