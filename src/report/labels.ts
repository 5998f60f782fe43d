/** What the parts of a model are called on the page. */
import type { ComponentValue } from '../estimate/results.js';
import { groupBy, total } from '../numerics/lists.js';
import { joined, spelt } from './page/words.js';

const kindLabels = new Map([
  ['catch', 'Total catch'],
  ['kill', 'Total kill'],
  ['index', 'Indices'],
  ['indexAtAge', 'Indices at age'],
  ['initialCatch', 'Initial equilibrium catch'],
  ['meanSizes', 'Mean size'],
  ['sizesAtAge', 'Size at age'],
  ['recruitment', 'Recruitment deviations'],
  ['deviations', 'Other deviations'],
  ['laplace', 'Laplace term (½ log det H)'],
]);

/** A kind of data, or another part of the objective. */
export function kindLabel(kind: string, method?: string): string {
  return joined(kindLabels.get(kind) ?? spelt(kind), method);
}

export function ageLabel(age?: number, plusGroup?: boolean): string | false {
  return age !== undefined && `age ${age}${plusGroup ? '+' : ''}`;
}

/** The objective by the label of each kind. */
export function sumsByKind(components: readonly ComponentValue[]): Map<string, number> {
  const kinds = groupBy(components, ({ kind }) => kindLabel(kind));
  return new Map([...kinds].map(([label, own]) => [label, total(own.map(({ value }) => value))]));
}
