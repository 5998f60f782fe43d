import { describe, expect, it } from 'vitest';
import { readModel } from '../../src/io/model/read.js';
import { scratchFolder } from '../folders.js';
import { refusals, sampleFiles, sampleFolder } from './samples.js';

const clean = readModel(sampleFolder());

const changed = (suffix, change) =>
  Object.fromEntries(
    Object.entries(sampleFiles).flatMap(([name, text]) => (name.endsWith(suffix) ? [[name, change(text)]] : [])),
  );
const byLine = (change) => (text) => `${text.trimEnd().split('\n').map(change).join('\n')}\n`;
const byCell = (change, delimiter = ',') =>
  byLine((line, row) =>
    line
      .split(',')
      .map((cell) => change(cell, row))
      .join(delimiter),
  );
const quoteText = (cell) => (Number.isNaN(+cell) ? `"${cell}"` : cell);
const thousands = (locale) => (cell) => (+cell > 1000 && !/^200\d$/.test(cell) ? (+cell).toLocaleString(locale) : cell);
const decimalComma = (cell) => cell.replace('.', ',');

describe('every file gives the same model', () => {
  it.each(
    Object.entries({
      'with a byte-order mark': (text) => `\ufeff${text}`,
      'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      'in big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      'in UTF-16 without its mark': (text) => Buffer.from(text, 'utf16le'),
      'in Windows-1252': (text) => Buffer.from(text, 'latin1'),
      'in UTF-8 with a stray byte': (text) => Buffer.concat([Buffer.from('# \xb5m\n', 'latin1'), Buffer.from(text)]),
      'with Windows line endings': (text) => text.replaceAll('\n', '\r\n'),
      'with old Macintosh line endings': (text) => text.replaceAll('\n', '\r'),
      'without a last line ending': (text) => text.trimEnd(),
      'with accents as separate marks': (text) => text.normalize('NFD'),
      'with spaces at the ends of lines': byLine((line) => `${line}  `),
    }),
  )('%s', (_, change) => {
    expect(readModel(sampleFolder(changed('', change)))).toEqual(clean);
  });

  it('under names in any letter case and with stray spaces', () => {
    const renamed = Object.entries(sampleFiles).map(([name, text]) => [`${name.toUpperCase()} `, text]);
    expect(readModel(scratchFolder(Object.fromEntries(renamed)))).toEqual(clean);
  });

  it('and the curly quotes of Windows-1252 are not read as Latin-1', () => {
    const text = Buffer.from(sampleFiles['model.yaml'].replace('Tiny', 'Gulf\x92s \x80'), 'latin1');
    expect(readModel(sampleFolder({ 'model.yaml': text })).name).toBe('Gulf’s €');
  });
});

describe('tables give the same model', () => {
  it.each(
    Object.entries({
      'with semicolons and decimal commas': byCell(decimalComma, ';'),
      'with semicolons and decimal points': byCell((cell) => cell, ';'),
      'with semicolons and points between thousands': byCell(
        (cell) => (+cell > 3000 || cell === '1200.5' ? thousands('de')(cell) : decimalComma(cell)),
        ';',
      ),
      'with quoted decimal commas': byCell((cell) => `"${decimalComma(cell)}"`),
      'with tabs': byCell((cell) => cell, '\t'),
      'with quoted thousands': byCell((cell) => `"${thousands('en')(cell)}"`),
      'with spaces between thousands': byCell((cell) => decimalComma(thousands('fr')(cell)), ';'),
      'with headers in capitals and spaces': byCell((cell, row) =>
        row === 0 ? ` ${cell.toUpperCase().replace('_', ' ')} ` : cell,
      ),
      'with spaces after commas': byCell(quoteText, ', '),
      'with empty rows': byLine((line) => `${line}\n\n,,,\n  `),
      'with empty columns': byLine((line) => `,${line},,`),
      'with a title above the header': (text) => `Table 3. Value by fleet and year, "final\n\n${text}`,
      "with Excel's line that names the delimiter": (text) => `sep=;\n${byCell(decimalComma, ';')(text)}`,
      'with comments': (text) => `# fleet, year and so on\n${text}# the end\n`,
      'with notes over several lines': byLine((line, row) => `${line},${row === 0 ? 'Notes' : '"first, and\nsecond"'}`),
      'with NA or blanks in a column that may be left out': byLine(
        (line, row) => `${line},${['season', 'NA', '', '#N/A'][row]}`,
      ),
      "with the row names of R's write.csv": (text) =>
        byLine((line, row) => `"${row || ''}",${line}`)(byCell(quoteText)(text)),
      "with the row names of R's write.table": (text) =>
        byLine((line, row) => (row ? `"${row}" ${line}` : line))(byCell(quoteText, ' ')(text)),
      'with row names that R has read and written again': byLine((line, row) => `${row || 'X'},${line}`),
      'with their columns reversed': byLine((line) => line.split(',').reverse().join(',')),
      'with the header repeated': (text) => `${text}${text.split('\n')[0]}\n`,
      'with percentages': (text) => text.replaceAll('0.05', '5%'),
      'with choices in capitals': (text) => text.replaceAll('weight', 'Weight'),
    }),
  )('%s', (_, change) => {
    expect(readModel(sampleFolder(changed('.csv', change)))).toEqual(clean);
  });

  it.each(
    Object.entries({
      long: 'fleet,year,sample size,age,count\nLínea,2002,50,1,4\nLínea,2002,50,2,11\nLínea,2002,50,3,35\nLínea,2003,40,1,0\nLínea,2003,40,2,12\nLínea,2003,40,3,28',
      'long, unsorted and without its zeros':
        'fleet,year,sampleSize,bin,count\nLínea,2002,50,3+,35\nLínea,2003,40,3+,28\nLínea,2002,,1,4\nLínea,2003,,2,12\nLínea,2002,,2,11',
      'wide, under bare numbers': 'fleet,year,sample_size,1,2,3+\nLínea,2002,50,4,11,35\nLínea,2003,40,,12,28',
      "wide, under R's names": 'fleet,year,sample.size,X1,X2,X3.\nLínea,2002,50,4,11,35\nLínea,2003,40,NA,12,28',
    }),
  )('with compositions %s', (_, text) => {
    expect(readModel(sampleFolder({ 'ages.csv': text }))).toEqual(clean);
  });
});

describe('a model file gives the same model', () => {
  it.each([
    ['with keys and choices in another case', 'curve: beverton-holt\n    logR0', 'Curve: Beverton Holt\n    log_r0'],
    ['with a quoted number', '0.8', '"0.8"'],
    ['with curly quotes', 'Tiny', '“Tiny”'],
    ['with non-breaking spaces', '    steepness', '\u00a0'.repeat(4) + 'steepness'],
    ["with R's yes", 'last: 3 }', 'last: 3, plusGroup: yes }'],
    ['with one name for a list', 'stocks:', 'habitats: all\nstocks:'],
    ['with backslashes in a path', 'data/indices', 'data\\indices'],
    ['with a merged alias', 'type: survey', '<<: { type: survey }'],
  ])('%s', (_, from, to) => {
    expect(sampleFiles['model.yaml']).toContain(from);
    expect(readModel(sampleFolder({ 'model.yaml': sampleFiles['model.yaml'].replace(from, to) }))).toEqual(clean);
  });
});

describe('what is ambiguous is refused with its cause', () => {
  const header = 'fleet,year,value,cv\n';
  it.each([
    [
      '1,234 with nothing to show the decimal mark',
      'fleet;year;value;cv\nVideo_East;2001;1,234;1',
      /:2: value "1,234" could be 1234 or 1.234/,
    ],
    [
      'both decimal marks',
      `${header}Video_East,2001,1.5,0.2\nVideo_East,2002,"1,5",0.2`,
      /:3: .* has a decimal comma, but most/,
    ],
    ['an unquoted comma in a number', `${header}Video_East,2001,1,234,0.2`, /:2: has 5 cells.*needs quotes/],
    ['a row that is cut short', `${header}Video_East,2001,1.2`, /:2: has 3 cells, and the header has 4/],
    ['a column twice', 'fleet,year,value,Value\n', /:1: "Value" is a second column for value/],
    ['a column without a name', 'fleet,year,value,\nVideo_East,2001,1.2,0.3', /:1: column 4 has no name/],
    ['no header', 'Video_East,2001,1.2,0.3', /:1: has no header.*fleet, year, value/],
    [
      'an open quote',
      `${header}Video_East,2001,1,0.2\n"Video_East,2002,1,0.2\n`,
      /:3: has a quotation mark that is not closed/,
    ],
    [
      'a quote that takes in a row',
      'fleet,year,value,cv,note\nVideo_East,2001,1,1,"a\nVideo_East,2002,1,1,b"',
      /:2: .* takes in the rows below/,
    ],
    ['a workbook', Buffer.from([0x50, 0x4b, 3, 4, 0]), /is a workbook.*save the sheet as CSV/],
    ['nothing', '', /:1: is empty/],
  ])('%s', (_, content, message) => {
    expect(refusals(() => readModel(sampleFolder({ 'data/indices.csv': content })))).toEqual([
      expect.stringMatching(message),
    ]);
  });

  it('two files that differ only in letter case', () => {
    const { 'ages.csv': ages, ...rest } = sampleFiles;
    const folder = scratchFolder({ ...rest, 'Ages.csv': ages, 'AGES.csv': ages });
    expect(refusals(() => readModel(folder))).toEqual([
      'ages.csv: could be AGES.csv or Ages.csv. Spell it as on disk.',
    ]);
  });
});
