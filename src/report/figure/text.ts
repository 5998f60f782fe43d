/** Fitting text to a space, with no browser to measure it. */
import { fontSize } from './theme.js';

/** In ems, and a little over those of Helvetica. */
function characterWidth(character: string): number {
  if (/[ijlft.,:;'!|()[\]/ I]/.test(character)) return 0.29;
  if (/[r\-⁻⁰¹²³⁴⁵⁶⁷⁸⁹]/.test(character)) return 0.35;
  if (/[mwMW%@]/.test(character)) return 0.86;
  if (/[A-Z&]/.test(character)) return 0.7;
  return character > '\u2e7f' ? 1 : 0.56;
}

export function textWidth(text: string, size = fontSize): number {
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width * size;
}

/** Names often differ only at their ends, so it is the middle that gives way. */
export function shortened(text: string, width: number, size = fontSize): string {
  if (textWidth(text, size) <= width) return text;
  const characters = [...text];
  const keeping = (count: number): string =>
    `${characters.slice(0, count).join('')}…${characters.slice(-count).join('')}`;
  let count = Math.max(1, Math.min(characters.length >> 1, Math.floor(width / size / 0.5)));
  while (count > 1 && textWidth(keeping(count), size) > width) count--;
  return keeping(count);
}

/** Breaks text between words. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
