import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { hindcast, hindcastSkills } from '../../src/diagnostics/retro/hindcast.js';
import { peelSpec } from '../../src/diagnostics/retro/peel.js';
import { usualRuns } from '../../src/diagnostics/sensitivity/usual.js';
import { simulateData } from '../../src/diagnostics/simulation/simulate.js';
import { fitSpec } from '../../src/estimate/index.js';
import { exportRun, fit, readModel, report, residuals, update } from '../../src/index.js';
import { parseTable } from '../../src/io/csv/table.js';
import { modelFiles } from '../../src/io/model/write.js';
import { range } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { scratchFolder } from '../folders.js';
import { smallModel, smallPool } from '../models.js';

const rowsOf = (fleet, oldest, more = {}) =>
  range(2001, 2010).flatMap((year) =>
    range(1, oldest).map((age) => ({
      fleet,
      year,
      age,
      value: 1,
      ...more,
      ...(age === oldest && { plusGroup: true }),
    })),
  );
const estimated = (value) => ({ value, phase: 1 });
const { spec } = simulateData(
  parseSpec(
    smallModel({
      recruitment: { snapper: smallPool({ logR0: estimated(7), deviations: { sd: 0.4 } }) },
      fleets: {
        line: {
          fishing: { method: 'parameters', start: 0.4 },
          observations: { catchAtAge: { sd: estimated(0.1), correlation: 0.5 } },
        },
        spring: {
          type: 'survey',
          observations: {
            indexAtAge: { sd: 0.2, catchability: { byAge: { 1: estimated(0.01), 2: estimated(0.05) } } },
          },
        },
      },
      data: { catchesAtAge: rowsOf('line', 5), indicesAtAge: rowsOf('spring', 3, { month: 3 }) },
    }),
  ),
  { random: randomStream(1), newDeviations: true },
);
const files = Object.fromEntries([...modelFiles(spec, '')].map(([name, text]) => [`old/${name}`, text]));

describe('a table at age', () => {
  function read(...lines: string[]) {
    const [problems, warnings] = [[], []];
    const rows = parseTable(lines.join('\n'), { file: 't.csv', table: 'catchesAtAge', problems, warnings });
    return { rows: rows.map(({ row }) => row), said: [...problems, ...warnings].map(({ message }) => message) };
  }
  const rows = [
    { fleet: 'a', year: 2001, age: 1, value: 0 },
    { fleet: 'a', year: 2001, age: 3, plusGroup: true, value: 7 },
  ];

  it.each([
    ['fleet,year,1,2,3+', 'a,2001,0,NA,7'],
    ['"","fleet","year","X1","X2","X3."', '"1","a",2001,0,,7'],
    ['fleet;year;age;value', 'a;2001;1;0', 'a;2001;3+;7'],
    ['fleet,year,age,plus_group,value', 'a,2001,1,,0', 'a,2001,3,TRUE,7'],
  ])('is read from %s', (...lines) => expect(read(...lines)).toEqual({ rows, said: [] }));

  it('refuses both forms at once, and a flag that is none', () => {
    expect(() => read('fleet,year,age,1,2', 'a,2001,1,2,3')).toThrow(/Keep one form/);
    expect(read('fleet,year,age,plus_group,value', 'a,2001,1,8,2').said).toEqual([expect.stringContaining('TRUE')]);
  });
});

describe('a model that is fitted to numbers at age', () => {
  let run;
  beforeAll(async () => {
    run = await fit(join(scratchFolder(files), 'old'), { out: join(scratchFolder(), 'run') });
  });

  it('reads back as it was written, and recovers the truth', () => {
    expect(run.spec.data).toEqual(spec.data);
    expect(run.fit.converged).toBe(true);
    for (const { value, start, standardError } of run.fit.parameters.filter(({ role }) => role === 'number'))
      expect(Math.abs(value - start)).toBeLessThan(3.5 * standardError);
  });

  it('has residuals by age, and figures of them', async () => {
    const { series, oneStep } = await residuals(run, { seed: 4 });
    expect(series.map(({ kind, age, points }) => [kind, age, points.length])).toEqual([
      ...range(1, 5).map((age) => ['catchAtAge', age, 10]),
      ...range(1, 3).map((age) => ['indexAtAge', age, 10]),
    ]);
    expect(oneStep.series.map(({ points }) => points.length)).toEqual([50, 30]);
    expect(run.readText('residuals-one-step.csv').trim().split('\n')).toHaveLength(81);
    const page = readFileSync((await report(run)).path, 'utf8');
    for (const words of [
      'Fit to catch at age',
      'Fit to indices at age',
      'age 5+',
      'One-step-ahead residuals of catch at age',
      'from seed 4',
    ])
      expect(page).toContain(words);
  });

  it('is peeled, and hindcast at each age', async () => {
    const peel = peelSpec(spec, 2);
    expect([peel.data.catchesAtAge.length, peel.data.indicesAtAge.length]).toEqual([40, 24]);
    const skills = hindcastSkills(spec, await hindcast(spec, 2, await fitSpec(peel, { hessian: false })));
    const seen = (year) => spec.data.indicesAtAge.filter((row) => row.year === year).map(({ value }) => value);
    expect(skills.map(({ points: [{ observed }] }) => observed)).toEqual(seen(2009));
    expect(skills.map(({ points: [{ naive }] }) => naive)).toEqual(seen(2008));
  });

  it('has a sensitivity run without the index, and is refused by the export to SS3', async () => {
    expect(usualRuns(run).at(-1)).toMatchObject({
      overlay: { fleets: { spring: { observations: { indexAtAge: { weight: 0 } } } } },
    });
    await expect(exportRun(run, { format: 'ss3', out: join(scratchFolder(), 'ss3') })).rejects.toThrow(/catchesAtAge/);
  });

  it("is updated with new rows, which take the old ones' month and plus group", async () => {
    const folder = scratchFolder({
      ...files,
      'new/line.csv': 'fleet,year,1,2,3,4,5\nline,2011,300,150,80,40,45',
      'new/spring-at-age.csv': 'fleet,year,age,value\nspring,2011,1,9\nspring,2011,3,20',
    });
    await update(join(folder, 'old'), { add: join(folder, 'new'), out: join(folder, 'next') });
    const { years, data } = readModel(join(folder, 'next'));
    expect([years.last, data.catchesAtAge.length]).toEqual([2011, 55]);
    expect(data.indicesAtAge.slice(-2).map(({ month, plusGroup }) => [month, plusGroup])).toEqual([
      [3, undefined],
      [3, true],
    ]);
  });
});
