import { range } from '../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import { options } from '../../options/index.js';
import { varies } from '../../parse/parameters.js';
import { scaled, sum } from '../arithmetic.js';
import type { Context } from '../context.js';

export function ageingErrorName(definition: number): string {
  return `ageing${definition + 1}`;
}

/** The ageing errors that some row uses. A mean of -1 stands for the age plus a half. */
export function translateAgeingErrors(context: Context): SpecInput['ageingErrors'] {
  const { ageCompositions, sizesAtAge } = context.tables;
  const used = new Set([...ageCompositions, ...sizesAtAge].map((row) => row.ageingError));
  const entries = context.model.data.ages.ageingErrors.map((written, definition) => {
    const { place, mean, sd } = written.sd[0] < 0 ? { ...written, ...fromParameters(context) } : written;
    const means = mean.map((reading, age) => (reading <= -1 ? age + 0.5 : reading));
    const isBiased = means.some((reading, age) => reading !== age + 0.5);
    return [ageingErrorName(definition), context.at(place, { mean: isBiased ? means : undefined, sd })] as const;
  });
  return used.size > 0 ? Object.fromEntries(entries.filter(([name]) => used.has(name))) : undefined;
}

/** From a first age to the oldest, bias and sd each run between two values, straight or along an exponential. */
function fromParameters({ model, numbers, findings }: Context): { mean: number[]; sd: ModelNumber[] } {
  const { ageingError: parameters } = model.control.biology;
  const sds = parameters.slice(4, 6);
  const loose = parameters.find((line) => (sds.includes(line) ? varies(line) : !numbers.isConstant(line)));
  if (loose) findings.use(options.data.estimatedAgeingError, loose.place);
  const [start, youngBias, oldBias, biasPower, , , sdPower] = parameters.map(({ value }) => value);
  const [youngSd, oldSd] = sds.map(numbers.of);
  const { maxAge } = model.data;
  const progress = (age: number, power: number) => {
    const distance = (to: number) => (power === 0 ? to - start : Math.expm1(-power * (to - start)));
    return distance(age) / distance(maxAge);
  };
  const isBefore = (age: number) => age < Math.trunc(start);
  return {
    mean: range(0, maxAge).map(
      (age) => age + 0.5 + (isBefore(age) ? 0 : youngBias + (oldBias - youngBias) * progress(age, biasPower)),
    ),
    sd: range(0, maxAge).map((age) => {
      if (isBefore(age)) return scaled((age + 0.5) / (start + 0.5), youngSd);
      const share = progress(age, sdPower);
      return sum(scaled(1 - share, youngSd), scaled(share, oldSd));
    }),
  };
}
