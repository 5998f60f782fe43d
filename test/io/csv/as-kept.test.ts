import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { writeXlsx } from 'hucre/xlsx';
import { describe, expect, it } from 'vitest';
import { loadModel } from '../../../src/io/model/read.js';
import { withWorkbooks } from '../../../src/io/workbook/workbooks.js';
import { scratchFolder } from '../../folders.js';

const model = (data: string, split = '') => `
formatVersion: 1
units: { numbers: thousands, weight: kg }
years: { first: 2000, last: 2001 }
ages: { first: 1, last: 2 }
habitats: [east, west]
stocks: { a: { naturalMortality: 0.2, weight: 1, habitat: east } }
recruitment: { a: { curve: constant, logR0: 9, ${split} } }
fleets:
  CM_E: { retention: 0.5, observations: { landings: { cv: 0.1 }, discards: { distribution: normal } } }
  REC: { observations: { landings: { cv: 0.1 } } }
data: { ${data} }`;

async function read(data: string, files: Record<string, string | Uint8Array> = {}, split = '') {
  const folder = scratchFolder({ 'model.yaml': model(data, split), ...files });
  const { spec, warnings } = await withWorkbooks(() => loadModel(join(folder, 'model.yaml')));
  return { ...spec.data, said: warnings.map(({ line, message }) => `${line}: ${message}`).join('\n') };
}

const short = ({ catches }) =>
  catches.map(({ fleet, year, unit, value }) => [fleet, year, unit, Number(value.toFixed(8))]);
const ofCsv = (...lines: string[]) => read('catches: t.csv', { 't.csv': lines.join('\n') });
const ofBook = async (sheets: object[], data = 'catches: t.xlsx') =>
  read(data, { 't.xlsx': await writeXlsx({ sheets } as never) });

// A pound is 0.45359237 kg by definition.
const clean = [
  ['CM_E', 2000, 'weight', 0.45359237],
  ['REC', 2000, 'numbers', 2],
  ['CM_E', 2001, 'weight', 0.90718474],
  ['REC', 2001, 'numbers', 3],
];

describe('a row of catch', () => {
  it.each([
    ['lb', 0.0045359237],
    ['1000 lb', 4.5359237],
    ['Thousands of lbs', 4.5359237],
    ['kg', 0.01],
    ['tonnes', 10],
    ['mt', 10],
  ])('may be in %s', async (unit, tonnes) => {
    const { catches } = await ofCsv('fleet,year,unit,value', `REC,2000,${unit},10`);
    expect([catches[0].unit, catches[0].value]).toEqual(['weight', tonnes]);
  });

  it('is refused in tons, which may be short or metric', () =>
    expect(ofCsv('fleet,year,unit,value', 'REC,2000,tons,10')).rejects.toThrow(
      /t\.csv:2: unit "tons" is not known.*1000 lb/,
    ));

  it('has its sd converted only if the error is normal', async () => {
    const { catches } = await ofCsv(
      'fleet,year,quantity,unit,value,sd',
      'CM_E,2000,landings,kg,900,0.1',
      'CM_E,2000,discards,kg,900,100',
    );
    expect(catches.map(({ sd }) => sd)).toEqual([0.1, 0.1]);
  });
});

describe('landings with a column for each fleet', () => {
  it.each([
    [['year,CM_E (lb),REC (fish)', '2000,1000,2000', '2001,2000,3000']],
    [
      [
        'Landings by year and fleet',
        '',
        'YEAR;cm e, 1000 lb;rec_numbers;Total',
        '2000;1,0;2;9',
        '',
        '2001;2,0;3;9',
        'Total;3;5;18',
      ],
    ],
    [['Year,CM_E,REC', ',lb,thousands of fish', '2000,"1,000",2', '2001,"2,000",3', 'Source: logbooks,,']],
    [['Table 2. Landings (pounds),,', 'Year,CM_E,REC (numbers)', '2000,1000,2', '2001,2000,3']],
    [['Year,CM_E,,REC,', ',lb,CV,numbers,CV', '2000,1000,0.1,2,0.1', '2001,2000,0.1,3,0.1']],
    [[',CM_E,,REC,', 'Year,lb,CV,numbers,CV', '2000,1000,0.1,2,0.1', '2001,2000,0.1,3,0.1']],
  ])('are read from %j', async (lines) => expect(short(await ofCsv(...lines))).toEqual(clean));

  it('give each fleet the cv that follows it, and all fleets a single one', async () => {
    const cvs = async (...lines: string[]) => (await ofCsv(...lines)).catches.map(({ cv }) => cv);
    expect(await cvs('year,CM_E (t),cv,REC (t),cv', '2000,1,0.2,2,0.3')).toEqual([0.2, 0.3]);
    expect(await cvs('year,CM_E (t),REC (t),REC_cv,CM_E_cv', '2000,1,2,0.3,0.2')).toEqual([0.2, 0.3]);
    expect(await cvs('year,CM_E (t),REC (t),cv', '2000,1,2,0.3')).toEqual([0.3, 0.3]);
  });

  it.each([
    ['year,CM_E,REC (t)', '"CM_E" has no unit'],
    ['year,CM_E (tons),REC (t)', '"CM_E (tons)" is not understood'],
    ['year,CM_E (t),RECC', '"RECC" is neither a column of catches nor a fleet. Did you mean "REC"?'],
  ])('are refused under %s', (header, message) => expect(ofCsv(header, '2000,1,2')).rejects.toThrow(message));
});

describe('a workbook', () => {
  const merge = (startRow, startCol, endRow, endCol) => ({ startRow, startCol, endRow, endCol });
  const landings = {
    name: 'Landings',
    rows: [
      ['Landings by year'],
      [],
      ['Year', 'CM_E', null, 'Rec', null],
      [null, 'lb', 'CV', 'fish', 'CV'],
      [2000, '1,000', 0.125, 2000, 0.1],
      [],
      ['2001', 2000, 0.1, 3000, 0.1],
    ],
    merges: [merge(0, 0, 0, 4), merge(2, 0, 3, 0), merge(2, 1, 2, 2), merge(2, 3, 2, 4)],
    cells: new Map([['6,1', { formula: 'B5*2', formulaResult: 2000 }]]),
  };
  const notes = { name: 'Notes', rows: [['Simulated']] };

  it('is read with its titles, merged headings, formulas and numbers as text', async () => {
    const read = await ofBook([notes, landings]);
    expect(short(await ofBook([{ ...landings, name: 'Old' }, landings], 'catches: t.xlsx#landings'))).toEqual(clean);
    expect([short(read), read.catches[0].cv]).toEqual([clean, 0.125]);
  });

  it('is read with bins under one heading, and a fleet beside its rows', async () => {
    const rows = [
      ['Fleet', 'Year', 'Sample size', 'Age', null],
      [null, null, null, 1, '2+'],
      ['REC', 2000, 9, 3, 4],
      [null, 2001, 9, 5, '#N/A'],
    ];
    const merges = [0, 1, 2].map((column) => merge(0, column, 1, column)).concat(merge(0, 3, 0, 4), merge(2, 0, 3, 0));
    const { ageCompositions, said } = await ofBook(
      [notes, { name: 'Age compositions', rows, merges }],
      'ageCompositions: t.xlsx',
    );
    expect(ageCompositions).toMatchObject([
      { bins: [1, 2], counts: [3, 4] },
      { fleet: 'REC', counts: [5, 0] },
    ]);
    expect(said).toContain('4: has #N/A in a bin, which counts as no fish');
  });

  it('names the sheet and the row of a fault', async () => {
    const cells = new Map([['6,1', { value: null, formula: 'B5*2' }]]);
    await expect(ofBook([{ ...landings, cells }])).rejects.toThrow(/t\.xlsx#Landings:7: .*no saved result/);
    await expect(ofBook([{ ...landings, name: 'Old' }, landings])).rejects.toThrow(
      'has the sheets Old, Landings. Name one',
    );
    await expect(ofBook([landings], 'catches: t.xlsx#Landing')).rejects.toThrow('Did you mean "Landings"?');
  });

  it('is refused if it is cut short, or is far too large', async () => {
    const bytes = await writeXlsx({ sheets: [landings] } as never);
    const refusal = (content: Uint8Array) => expect(read('catches: t.xlsx', { 't.xlsx': content })).rejects;
    await refusal(bytes.slice(0, 900)).toThrow('t.xlsx: is damaged');
    const far = strToU8('<worksheet><sheetData><row><c r="XFD99999"/></row></sheetData></worksheet>');
    await refusal(zipSync({ ...unzipSync(bytes), 'xl/worksheets/sheet1.xml': far })).toThrow(
      '99999 rows and 16384 columns',
    );
    const swollen = zipSync(Object.fromEntries(Array.from({ length: 5001 }, (_, part) => [`${part}.xml`, far])), {
      level: 0,
    });
    await refusal(swollen).toThrow('unpacks to more than 128 MB');
  });
});

it('a share of recruits with bounds under 1 is explained, unless the other is its complement', async () => {
  const split = (other: string) =>
    `split: [{ habitat: east, share: { value: 0.5, min: 0.1, max: 0.9 } }, { habitat: west, ${other} }]`;
  const remedy = 'share: { sameAs: recruitment.a.split.east.share, times: -1, plus: 1 }';
  expect((await read('', {}, split(''))).said).toContain(
    `So 0.5 is 33% of the recruits, and its bounds allow 9% to 47%. To make it the fraction itself, give the other \`${remedy}\``,
  );
  expect((await read('', {}, split(remedy))).said).not.toContain('is a weight');
});

it('a survey may name the areas that it covers', () => {
  const folder = scratchFolder({
    'model.yaml': model('').replace('fleets:', 'fleets:\n  video: { type: survey, Areas: [east, west] }'),
  });
  expect(loadModel(folder).spec.fleets.video.habitats).toEqual(['east', 'west']);
});
