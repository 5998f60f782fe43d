import { z } from 'zod';
import { suggest } from './problems.js';

/** A mapping with fixed keys. An unknown key is an error that names the nearest known one. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const schema = z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => `"${key}" is not a key here.${suggest(key, Object.keys(shape))}`).join('\n')
        : undefined,
  });
  // A union would otherwise take a form whose only fault is unknown keys for the one that was meant.
  return schema.check(({ issues }) => {
    for (const issue of issues) Object.assign(issue, { continue: false });
  }) as unknown as z.ZodObject<Shape, z.core.$strict>;
}

/** The programs whose models otolith reproduces. */
export type OtherProgram = 'SS3' | 'BAM';

/** Under this keyword a JSON Schema names the program that a key is there to match. */
export const matchKeyword = 'x-matches';

/** Marks a key that exists only to give another program's answer. It works as any other, but is listed apart. */
export function toMatch<Key extends z.ZodType>(program: OtherProgram, key: Key): Key {
  return key.meta({ [matchKeyword]: program });
}

export const name = z.string().min(1).max(200);
export const year = z.int();
export const season = z.int().min(1);
export const positive = z.number().positive();
export const nonNegative = z.number().min(0);
export const fraction = z.number().min(0).max(1);

/** A mapping from the user's names to entries of one kind. */
export function named<Entry extends z.ZodType>(entry: Entry): z.ZodRecord<z.ZodString, Entry> {
  return z.record(name, entry);
}

/** A mapping from ages or lengths to entries. */
export function keyedByNumber<Entry extends z.ZodType>(entry: Entry): z.ZodRecord<z.ZodString, Entry> {
  return z.record(z.string().regex(/^-?\d+(\.\d+)?$/, 'must be a number'), entry);
}

export const yearRange = section({ from: year, to: year });
export type YearRange = z.infer<typeof yearRange>;
