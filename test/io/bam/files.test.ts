import { describe, expect, it } from 'vitest';
import { readInputs } from '../../../src/io/formats/bam/parse/inputs.js';
import { parseRdat } from '../../../src/io/formats/bam/parse/rdat.js';

describe('an .rdat', () => {
  const parse = (text: string) => parseRdat(text, 'a.rdat');

  it("is read in ADMB2R's form and in that of dput", () => {
    const [old, modern] = [
      '### note\r\nstructure(list(\r\n a = structure(c(1.5e+002, NA, -99999, -1.#IND), .Dim = c(2,2))\r\n, b = "x, (y)"), .Names = c("a", "b"))',
      'list(a = structure(c(150, NA_real_, -99999, NaN), dim = c(2L, 2L)), `b` = "x, (y)")',
    ].map(parse);
    for (const { names, items } of [old, modern]) {
      expect(names).toEqual(['a', 'b']);
      expect(items[0].numbers()).toEqual([150, NaN, NaN, NaN]);
      expect(items[0].attributes.get('dim')!.numbers()).toEqual([2, 2]);
      expect(items[1].strings).toEqual(['x, (y)']);
    }
    expect(parse('1990:1992').numbers()).toEqual([1990, 1991, 1992]);
    expect(parse('c(lk.total = 2, w.L = 1)')).toMatchObject({ names: ['lk.total', 'w.L'] });
  });

  it('has each fault named with its line', () => {
    expect(() => parse('list(\na = c(1,\n2,')).toThrow(/^a.rdat:3: .*cut short/);
    expect(() => parse('c(1,\n2x)').numbers()).toThrow('a.rdat:2: "2x" is not a number.');
    expect(() => parse('list(1\n2)')).toThrow(/^a.rdat:2: cannot be read from "2\)"/);
    expect(() => parse('list('.repeat(10_000))).toThrow(/^a.rdat:1: cannot be read/);
  });
});

describe('a .dat', () => {
  const template = [
    '// init_int commented;',
    'DATA_SECTION',
    '!!cout << "init_int quoted;" << endl;',
    '  init_int styr; init_int endyr;  /* init_int old;',
    '  init_int older; */',
    '  number nyrs;',
    ' LOCAL_CALCS',
    '   nyrs=endyr-styr+1.;',
    '   if(nyrs==0) {exit(0);}',
    ' END_CALCS',
    '  init_number limit   //no semicolon',
    '  init_vector catches(styr,endyr);',
    '  init_matrix ages(1,nyrs,2,(nyrs-1)*2-1);',
    '  init_number end_of_data_file;',
    'PARAMETER_SECTION',
    '  init_bounded_number R0(0,1,1);',
  ].join('\r\n');
  const dat = '2001 # first\r\n2003\r\n\r\n254\r\n1\t2 3\r\n4 5\r\n6 7\r\n8 9\r\n999\r\n';
  const read = (text: string, own = template, warnings = []) =>
    readInputs({ file: 'a.dat', text }, { file: 'a.tpl', text: own }, warnings);

  it('is named and shaped by the declarations of its template', () => {
    expect(read(dat)).toEqual([
      { name: 'styr', values: [2001], line: 1 },
      { name: 'endyr', values: [2003], line: 2 },
      { name: 'limit', values: [254], line: 4 },
      { name: 'catches', values: [1, 2, 3], line: 5 },
      { name: 'ages', values: [4, 5, 6, 7, 8, 9], line: 6 },
      { name: 'end_of_data_file', values: [999], line: 9 },
    ]);
  });

  it('is read line by line, with a warning, where a size would need code to be run', () => {
    const warnings = [];
    expect(read(dat, template.replace('endyr-styr+1.', 'count(styr,endyr)'), warnings)).toContainEqual({
      name: '',
      values: [1, 2, 3],
      line: 5,
    });
    expect(warnings).toMatchObject([{ file: 'a.tpl', line: 13, message: expect.stringContaining('size of ages') }]);
  });

  it('is refused with its line if it is short, long or not numbers', () => {
    expect(() => read(dat.slice(0, dat.indexOf('8 9')))).toThrow(/^a.dat:7: ends before .* ages/);
    expect(() => read(dat.replace('254', '254 255'), template.replace('(1,nyrs,2,(nyrs-1)*2-1)', '(1,3,1,2)'))).toThrow(
      /^a.dat:9: has 1 more numbers/,
    );
    expect(() => read(dat.replace('254', '254 mm'))).toThrow(/^a.dat:4: "mm" is not a number/);
    expect(() => read(dat, 'int main() {}')).toThrow(/^a.tpl: has no DATA_SECTION/);
  });
});
