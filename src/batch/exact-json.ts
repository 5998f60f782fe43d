/** JSON that gives back what went in: NaN, the infinities and arrays of doubles too. */

function encode(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (!(value instanceof Float64Array)) return value;
  return { $doubles: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64') };
}

function decode(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('$number' in value && typeof value.$number === 'string') return Number(value.$number);
  if (!('$doubles' in value) || typeof value.$doubles !== 'string') return value;
  return new Float64Array(new Uint8Array(Buffer.from(value.$doubles, 'base64')).buffer);
}

export function formatExactJson(value: unknown): string {
  return JSON.stringify(value, encode);
}

export function parseExactJson<Value>(text: string): Value {
  return JSON.parse(text, decode);
}
