import { describe, expect, it } from 'vitest';
import { parseTable } from '../../../src/io/csv/table.js';
import { formatProblem } from '../../../src/spec/problems.js';
import { refusals } from '../samples.js';

function read(table, lines: string[], names: string[] = []) {
  const [problems, warnings] = [[], []];
  const rows = parseTable(lines.join('\n'), { file: 't.csv', table, names: new Set(names), problems, warnings });
  return {
    rows: rows.map(({ row }) => row),
    lines: rows.map(({ line }) => line),
    problems: problems.map(formatProblem),
    warnings: warnings.map(formatProblem),
  };
}

describe('a table', () => {
  it('keeps a zero, and leaves out a missing value with a warning', () => {
    const { rows, warnings } = read('effort', ['fleet,year,value', 'a,2001,0', 'a,2002,NA']);
    expect(rows).toEqual([{ fleet: 'a', year: 2001, value: 0 }]);
    expect(warnings).toEqual(['t.csv:3: has no value, so it is left out.']);
  });

  it('counts the lines of titles, empty rows and quoted line breaks', () => {
    expect(read('effort', ['Effort', '', 'fleet,year,value,note', 'a,1,1,"x', 'y"', '', 'a,2,1,']).lines).toEqual([
      4, 7,
    ]);
  });

  it('warns of a row that is commented out, or that stands above the header', () => {
    const { rows, warnings } = read('effort', ['a,1,1', 'fleet,year,value', '#a,2,1', 'a,3,1']);
    expect(rows).toHaveLength(1);
    expect(warnings).toEqual([
      't.csv:1: is left out, as it stands above the header.',
      't.csv:3: is left out, as it starts with #.',
    ]);
  });

  it('keeps names as text', () => {
    const { rows } = read('effort', ['fleet,year,value', '007,1,1', 'NA,1,1', "'=a,1,1"], ['NA']);
    expect(rows.map(({ fleet }) => fleet)).toEqual(['007', 'NA', '=a']);
  });

  it('names a misspelt column once, with the nearest', () => {
    expect(refusals(() => read('indices', ['fleet,year,vaule,cv', 'a,1,1,1']))).toEqual([
      expect.stringMatching(/^t.csv:1: "vaule" is not a column of indices. Did you mean "value"\?/),
    ]);
  });

  it.each(['0x10', '1e999', 'Inf', '1.2.3', '12 t', '<5', '(3)', '2001-02-03', '#DIV/0!'])(
    'refuses %s as a number',
    (cell) => {
      expect(read('effort', ['fleet,year,value', `a,1,${cell}`]).problems).toEqual([
        expect.stringContaining(`t.csv:2: value "${cell}" is`),
      ]);
    },
  );

  it('refuses more columns or lines than the limit', () => {
    expect(refusals(() => read('effort', ['fleet,year,value', ','.repeat(6000)]))[0]).toMatch(
      /:2: has more than 5000 columns/,
    );
    expect(refusals(() => read('effort', ['\n'.repeat(2e6)]))[0]).toMatch(/more than 1000000 lines/);
  });
});

describe('compositions', () => {
  const ages = (...lines: string[]) => read('ageCompositions', lines);

  it('join the lines of their groups, long or wide', () => {
    const expected = [
      { fleet: 'a', year: 1, sampleSize: 9, groups: ['female', 'male'], bins: [1, 2], counts: [1, 2, 0, 4] },
    ];
    expect(ages('fleet,year,sample_size,group,1,2', 'a,1,9,female,1,2', 'a,1,9,male,0,4').rows).toEqual(expected);
    expect(
      ages('fleet,year,sample_size,sex,age,count', 'a,1,9,female,1,1', 'a,1,9,male,2,4', 'a,1,9,female,2,2').rows,
    ).toEqual(expected);
  });

  it('are told apart by a sample column, and refused as repeats without one', () => {
    const lines = ['a,1,9,1,3', 'a,1,9,2,6', 'a,1,9,1,5', 'a,1,9,2,4'];
    const labelled = ages(
      'sample,fleet,year,sample_size,age,count',
      ...lines.map((line, place) => `${place >> 1},${line}`),
    );
    expect(labelled.rows.map(({ counts }) => counts)).toEqual([
      [3, 6],
      [5, 4],
    ]);
    expect(ages('fleet,year,sample_size,age,count', ...lines).problems[0]).toMatch(
      /^t.csv:4: repeats a bin of the sample that starts on line 2/,
    );
  });

  it('have one sample size', () => {
    expect(ages('fleet,year,sample_size,age,count', 'a,1,9,1,3', 'a,1,8,2,6').problems[0]).toMatch(
      /:3: sample_size is 8, but 9/,
    );
  });

  it('count a bin that no line lists as empty, unless the empty bins are listed', () => {
    const lines = ['fleet,year,sample_size,age,count', 'a,1,9,1,3', 'a,1,9,2,6', 'a,2,9,4,9'];
    expect(ages(...lines).rows[1]).toMatchObject({ bins: [1, 2, 3, 4], counts: [0, 0, 0, 9] });
    expect(ages(...lines).warnings[0]).toMatch(/no line has age 3/);
    expect(ages(...lines, 'a,2,9,1,0').rows[1]).toMatchObject({ bins: [1, 2, 4], counts: [0, 0, 9] });
  });

  it('warn of a fleet whose plus group may be lower than that of its file', () => {
    expect(ages('fleet,year,sample_size,1,2,3', 'a,1,9,1,2,3', 'b,1,9,1,2,').warnings).toEqual([
      expect.stringMatching(/:3: fleet "b" lists no bin above 2/),
    ]);
  });

  it('are either long or wide', () => {
    expect(refusals(() => ages('fleet,year,sample_size,age,1,2'))[0]).toMatch(
      /:1: needs either the two columns age and count, or/,
    );
  });
});
