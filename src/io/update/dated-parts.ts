import { year } from '../../spec/fields.js';
import { specSchema, type SpecInput } from '../../spec/spec.js';
import { formsOf, formsUnder, type Form } from '../yaml/forms.js';
import type { Path } from '../yaml/tree.js';

/** A key of a model that holds a year, or a list of years. */
export interface DatedPart {
  /** To the key. */
  path: Path;
  key: string;
  owner: Record<string, unknown>;
  /** The list that the owner stands in, if it does. */
  list?: Record<string, unknown>[];
}

const isYear = (form: Form | undefined): boolean => form !== undefined && (form === year || isYear(form._zod.parent));

/** Every year in a model, outside its tables. The schema says which keys they are, so no list of them is kept. */
export function datedParts(model: SpecInput): DatedPart[] {
  function within(node: unknown, forms: Form[], path: Path, list?: DatedPart['list']): DatedPart[] {
    if (Array.isArray(node))
      return node.flatMap((item, place) => within(item, formsUnder(forms, place), [...path, place], node));
    if (typeof node !== 'object' || node === null) return [];
    const owner = node as DatedPart['owner'];
    return Object.entries(owner).flatMap(([key, value]) => {
      const below = formsUnder(forms, key);
      const [first, own] = Array.isArray(value) ? [value[0], formsUnder(below, 0)] : [value, below];
      if (typeof first === 'number' && own.some(isYear)) return { path: [...path, key], key, owner, list };
      return path.length === 0 && key === 'data' ? [] : within(value, below, [...path, key]);
    });
  }
  return within(model, formsOf(specSchema), []);
}
