/** JSON that gives back what went in: NaN, the infinities and arrays of doubles too. */
import { bytesOfDoubles } from '../io/doubles.js';

/** As many as can safely be the arguments of one call, and a multiple of 3, so that the pieces join without padding. */
const bytesAtOnce = 3 * 2 ** 12;

function toBase64(array: Float64Array): string {
  const bytes = bytesOfDoubles(array);
  let text = '';
  for (let start = 0; start < bytes.length; start += bytesAtOnce) {
    text += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + bytesAtOnce)));
  }
  return text;
}

function fromBase64(text: string): Float64Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = binary.charCodeAt(place);
  return new Float64Array(bytes.buffer);
}

/** Takes an array that is to be kept elsewhere, and gives the name to put in its place. */
type SetAside = (array: Float64Array, key: string) => string | undefined;

/** Gives back an array that was set aside. */
type Fetch = (name: string) => Float64Array;

function encode(key: string, value: unknown, setAside?: SetAside): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (!(value instanceof Float64Array)) return value;
  const name = setAside?.(value, key);
  return name === undefined ? { $doubles: toBase64(value) } : { $file: name };
}

function decode(value: unknown, fetch?: Fetch): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('$number' in value && typeof value.$number === 'string') return Number(value.$number);
  if (fetch && '$file' in value && typeof value.$file === 'string') return fetch(value.$file);
  if (!('$doubles' in value) || typeof value.$doubles !== 'string') return value;
  return fromBase64(value.$doubles);
}

export function formatExactJson(value: unknown, setAside?: SetAside): string {
  return JSON.stringify(value, (key, part) => encode(key, part, setAside));
}

export function parseExactJson<Value>(text: string, fetch?: Fetch): Value {
  return JSON.parse(text, (_, part) => decode(part, fetch));
}
