import { InputError } from '../spec/problems.js';

/** Formats that users mistake for text, by their first bytes. */
const binaryFormats: [signature: number[], message: string][] = [
  [[0x50, 0x4b, 0x03, 0x04], 'is a workbook or a zip archive, not text. For a table, save the sheet as CSV or .xlsx.'],
  [
    [0xd0, 0xcf, 0x11, 0xe0],
    'is an Office document of the old kind, or has a password. For a table, save the sheet as CSV, or as .xlsx without one.',
  ],
  [[0x1f, 0x8b], 'is compressed, or R data. Unpack it, or write it out with write.csv.'],
  [[0x7b, 0x5c, 0x72, 0x74, 0x66], 'is rich text. Save it as plain text.'],
  [[0xff, 0xfe, 0, 0], 'is in UTF-32. Save it as UTF-8.'],
  [[0, 0, 0xfe, 0xff], 'is in UTF-32. Save it as UTF-8.'],
];

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. */
const windowsCharacters = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const startsWith = (bytes: Uint8Array, signature: number[]): boolean =>
  signature.every((byte, place) => bytes[place] === byte);

/** UTF-16 shows in its byte-order mark, or in the zero that every ASCII character has for its other byte. */
function utf16Of(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  const head = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number => head.filter((byte, place) => byte === 0 && place % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > head.length / 4 && even < odd / 8) return 'utf-16le';
  if (even > head.length / 4 && odd < even / 8) return 'utf-16be';
  return undefined;
}

/** A character of UTF-8 beyond ASCII, or else one byte beyond it. */
const beyondAscii = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Windows-1252, with any UTF-8 that was pasted into it. */
function mixedText(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  return new TextDecoder('utf-16le').decode(Uint16Array.from(bytes)).replace(beyondAscii, (found) => {
    if (found.length > 1) return utf8.decode(Uint8Array.from(found, (byte) => byte.charCodeAt(0)));
    return windowsCharacters[found.charCodeAt(0) - 0x80] ?? found;
  });
}

function charactersOf(bytes: Uint8Array): string {
  const wide = utf16Of(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return mixedText(bytes);
  }
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with one form of line ending, of space and of accent. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const format = binaryFormats.find(([signature]) => startsWith(bytes, signature));
  if (format) throw new InputError({ file, message: format[1] });
  const text = charactersOf(bytes)
    .replace(/\r\r\n|\r\n?/g, '\n')
    .replace(/[\ufeff\u200b]/g, '')
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .normalize('NFC');
  const zero = text.indexOf('\0');
  if (zero >= 0) {
    const line = text.slice(0, zero).split('\n').length;
    throw new InputError({ file, line, message: 'has a zero byte, so it is damaged or not text. Save it as UTF-8.' });
  }
  // DOS editors end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}
