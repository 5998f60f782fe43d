import type { AgeingError } from '../../../../../spec/observation.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import type { Parameter } from '../../parse/parameters.js';
import type { Context } from '../context.js';

export function ageingErrorName(definition: number): string {
  return `ageing${definition + 1}`;
}

/** The ageing errors that some row uses. A mean of -1 stands for the age plus a half. */
export function translateAgeingErrors(context: Context): SpecInput['ageingErrors'] {
  const { ageCompositions, sizesAtAge } = context.tables;
  const used = new Set([...ageCompositions, ...sizesAtAge].map((row) => row.ageingError));
  const entries = context.model.data.ages.ageingErrors.map((written, definition) => {
    const { place, mean, sd } = written;
    if (sd[0] < 0) return [ageingErrorName(definition), context.at(place, fromParameters(context))] as const;
    const means = mean.map((reading, age) => (reading <= -1 ? age + 0.5 : reading));
    const isBiased = means.some((reading, age) => reading !== age + 0.5);
    return [ageingErrorName(definition), context.at(place, { mean: isBiased ? means : undefined, sd })] as const;
  });
  return used.size > 0 ? Object.fromEntries(entries.filter(([name]) => used.has(name))) : undefined;
}

/** From a first age to the oldest, bias and sd each run between two values, straight or along an exponential. */
function fromParameters({ model, numbers }: Context): AgeingError {
  const [start, ...lines] = model.control.biology.ageingError;
  // A curvature that starts at 0 stays there in SS3.
  const ramp = ([first, last, curvature]: Parameter[]) => ({
    first: numbers.of(first),
    last: numbers.of(last),
    curvature: curvature.value === 0 ? undefined : numbers.of(curvature),
  });
  return { startAge: numbers.of(start), bias: ramp(lines), sd: ramp(lines.slice(3)) };
}
