import fc from 'fast-check';

const scraps = [
  ...',;:\t\n\r "\'[]{}#&*!|>-?%@\0\ufeff0',
  'NA',
  'null',
  '1e400',
  '.nan',
  '-1',
  '99999999999',
  '*walk',
  '<<: ',
  '- ',
  '__proto__',
  'constructor',
  '\n  ',
  '[]',
  '{}',
];

const edit = fc.record({
  kind: fc.constantFrom('cut', 'delete', 'insert', 'word', 'line', 'byte'),
  at: fc.noBias(fc.nat(9999)),
  size: fc.nat(255),
  scrap: fc.constantFrom(...scraps),
});

function garble(bytes: Buffer, { kind, at, size, scrap }) {
  const place = at % (bytes.length + 1);
  const splice = (length, inserted = []) =>
    Buffer.concat([bytes.subarray(0, place), Buffer.from(inserted), bytes.subarray(place + length)]);
  if (kind === 'cut') return splice(Infinity);
  if (kind === 'delete') return splice(size % 30);
  if (kind === 'insert') return splice(0, scrap);
  if (kind === 'byte') return splice(1, [size]);
  const parts = bytes.toString().split(kind === 'word' ? /([\p{L}\d._-]+)/u : /^/m);
  parts[at % parts.length] = kind === 'word' ? scrap : parts[size % parts.length];
  return Buffer.from(parts.join(''));
}

/** A text after a few cuts, deletions and stray characters. */
export const garbled = (text: string) =>
  fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(garble, Buffer.from(text)));
