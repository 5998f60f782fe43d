import { z } from 'zod';
import { remember } from '../../numerics/lists.js';

/** A schema with its wrappers taken off. Where a union stood there are several. */
export type Form = z.core.$ZodType;

const known = new WeakMap<Form, Form[]>();

/** The forms that a schema allows. */
export function formsOf(schema: Form): Form[] {
  return remember(known, schema, () => {
    if (schema instanceof z.ZodUnion) return schema.options.flatMap(formsOf);
    if (schema instanceof z.ZodLazy) return formsOf(schema.unwrap());
    if (schema instanceof z.ZodPipe) return formsOf(schema.in);
    const { innerType } = schema._zod.def as { innerType?: Form };
    return innerType ? formsOf(innerType) : [schema];
  });
}

export const sectionsAmong = (forms: Form[]): z.ZodObject[] => forms.filter((form) => form instanceof z.ZodObject);

/** Whether the keys here are the user's own names. */
export const isNamed = (forms: Form[]): boolean => forms.some((form) => form instanceof z.ZodRecord);

/** The forms of what stands under a key, or at a position in a list. */
export function formsUnder(forms: Form[], key: string | number): Form[] {
  const below = forms.flatMap((form): Form[] => {
    if (typeof key === 'number') {
      if (form instanceof z.ZodTuple) return form.def.items.slice(key, key + 1);
      return form instanceof z.ZodArray ? [form.element] : [];
    }
    if (form instanceof z.ZodRecord) return [form.valueType];
    return form instanceof z.ZodObject && Object.hasOwn(form.shape, key) ? [form.shape[key]] : [];
  });
  return [...new Set(below.flatMap(formsOf))];
}

/** The fixed values that are allowed here. */
export function choicesAmong(forms: Form[]): unknown[] {
  return forms.flatMap((form): unknown[] =>
    form instanceof z.ZodEnum ? form.options : form instanceof z.ZodLiteral ? [...form.values] : [],
  );
}

export function allows(forms: Form[], type: 'string' | 'number' | 'boolean' | 'array' | 'null' | 'tuple'): boolean {
  return forms.some((form) => form._zod.def.type === type);
}

/** A key or a choice without its letter case, spaces and separators: `Sample size` is `sampleSize`. */
export function bareName(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]/g, '');
}

/** The name that is meant, where only letter case and separators differ. */
export function spelling(given: string, names: readonly unknown[]): string | undefined {
  if (names.includes(given)) return given;
  const bare = bareName(given);
  return names.find((name): name is string => typeof name === 'string' && bareName(name) === bare);
}
