import type { Model } from '../../model/model.js';

const dispersionKey = /^(sd|cv|correlation)$|(Sd|Correlation|Variance)$/;

/**
 * The names of the numbers that set the spread or the correlation of deviations or of errors, wherever `sameAs` puts them.
 * The joint objective has no sound minimum in these, and they do most to the determinant.
 */
export function dispersionsOf({ registry: { numbers, find } }: Model): Set<string> {
  const found = new Set(numbers.filter(({ path }) => path.slice(2).some((key) => dispersionKey.test(String(key)))));
  for (const { number } of found) {
    const tied = number.sameAs === undefined ? undefined : find(number.sameAs)?.name;
    if (tied) for (const other of numbers) if (`${other.name}.`.startsWith(`${tied}.`)) found.add(other);
  }
  return new Set([...found].map(({ name }) => name));
}
