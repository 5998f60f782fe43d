import { range } from '../../../../../../numerics/lists.js';
import type { AgeingRamp } from '../../../../../../spec/observation.js';
import type { AgeData } from '../../../parse/compositions.js';
import type { Parameter } from '../../../parse/parameters.js';
import { knownValue } from '../biology/structure.js';
import { lineOf } from '../lines.js';
import { place, Restating } from '../restating.js';

/** The sd that stands for ages that are read without error. */
const exact = 0.001;

/** The definitions of ageing error that the data use, and the seven lines of one that has parameters. */
export function restateAgeingErrors(source: Restating): {
  definitions: AgeData['ageingErrors'];
  lines: Parameter[];
  definitionOf(name?: string): number;
} {
  const { spec } = source;
  const used = new Set([...spec.data.ageCompositions, ...spec.data.sizesAtAge].map((row) => row.ageingError));
  const names = [...Object.keys(spec.ageingErrors ?? {}), undefined].filter((name) => used.has(name));
  const ages = range(0, spec.ages.last);
  const lines: Parameter[] = [];
  const definitions = names.map((name) => {
    const error = name === undefined ? undefined : spec.ageingErrors![name];
    const { mean, sd = [exact], bias = { first: 0, last: 0 }, startAge = spec.ages.first } = error ?? {};
    const means = ages.map((age) => mean?.[age - spec.ages.first] ?? -1);
    if (Array.isArray(sd)) {
      if (error?.bias) source.refuse(error, 'bias', 'it goes with an sd of the same form');
      return { place, mean: means, sd: ages.map((age) => knownValue(source, sd[age - spec.ages.first] ?? sd[0])) };
    }
    if (mean) source.refuse(error, 'mean', 'it goes with an sd for each age');
    if (lines.length > 0 && !/sameAs/.test(JSON.stringify(error)))
      source.refuse(error, undefined, 'only one ageing error has parameters');
    const numbers = [bias, sd].flatMap(({ first, last, curvature = 0 }: AgeingRamp) => [first, last, curvature]);
    if (lines.length === 0) lines.push(...[startAge, ...numbers].map((number) => lineOf(source, number)));
    return { place, mean: means, sd: ages.map(() => -1) };
  });
  return { definitions, lines, definitionOf: (name) => names.indexOf(name) };
}
