import { range } from '../../../numerics/lists.js';
import type { SpecInput } from '../../../spec/spec.js';
import { options } from '../options/index.js';
import type { Context } from './context.js';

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
function fromParameters({ model, numbers, findings }: Context): { mean: number[]; sd: number[] } {
  const { ageingError: parameters } = model.control.biology;
  const loose = parameters.find((parameter) => !numbers.isConstant(parameter));
  if (loose) findings.use(options.data.estimatedAgeingError, loose.place);
  const [start, youngBias, oldBias, biasPower, youngSd, oldSd, sdPower] = parameters.map(({ value }) => value);
  const { maxAge } = model.data;
  const between = (age: number, [young, old, power]: number[]) => {
    const distance = (to: number) => (power === 0 ? to - start : Math.expm1(-power * (to - start)));
    return young + ((old - young) * distance(age)) / distance(maxAge);
  };
  const isBefore = (age: number) => age < Math.trunc(start);
  return {
    mean: range(0, maxAge).map(
      (age) => age + 0.5 + (isBefore(age) ? 0 : between(age, [youngBias, oldBias, biasPower])),
    ),
    sd: range(0, maxAge).map((age) =>
      isBefore(age) ? (youngSd * (age + 0.5)) / (start + 0.5) : between(age, [youngSd, oldSd, sdPower]),
    ),
  };
}
