import { InputError } from '../spec/problems.js';

/** Indented JSON. Typed arrays become lists, and NaN and the infinities become null. */
export function formatJson(value: unknown): string {
  const text = JSON.stringify(value, (_, entry) => (ArrayBuffer.isView(entry) ? [...(entry as never)] : entry), 2);
  // No string holds a raw line break, so these are lists of numbers: each reads best on one line.
  return `${text.replace(/\[\n[-+.\del,nu\s]*\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;
}

export function parseJson<Value>(text: string, file: string): Value {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError({ file, message: 'is not valid JSON: it was cut short or edited. Write it again.' });
  }
}
