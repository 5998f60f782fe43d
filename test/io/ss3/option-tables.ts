import { options, type Choice, type Feature } from '../../../src/io/formats/ss3/options/index.js';

const supports = [
  'supported',
  'followed in part',
  'no effect',
  'refused',
  'refused in reference points',
  'refused in projections',
];
const escape = (text: string) => text.replace(/[*|]/g, '\\$&');

/** One row for a feature, and one for each kind of support among a choice's codes. */
function rowsOf(entry: Feature | Choice): string[][] {
  if (!('codes' in entry)) return [[entry.title, entry.support, entry.note ?? '']];
  return supports.flatMap((support) => {
    const codes = Object.values(entry.codes).filter((code) => code.support === support);
    const listed = codes.map(({ code, title }) => `\`${code}\` ${title}`).join('; ');
    const notes = codes.flatMap(({ code, note }) => (note ? `${codes.length > 1 ? `\`${code}\`: ` : ''}${note}` : []));
    return codes.length > 0 ? [[`${entry.title}: ${listed}`, support, notes.join(' ')]] : [];
  });
}

/** The manual's list of options, in Markdown. */
export function optionTables(): string {
  return Object.entries(options)
    .map(([file, entries]) => {
      const rows = [['option', 'is', 'note'], ['---', '---', '---'], ...Object.values(entries).flatMap(rowsOf)];
      const table = rows.map((cells) => `| ${cells.map(escape).join(' | ')} |`).join('\n');
      return `### The ${file} file\n\n<!-- prettier-ignore -->\n${table}\n`;
    })
    .join('\n');
}
