import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { peelSpec } from '../../src/diagnostics/retro/peel.js';
import { check, fit, readModel, update } from '../../src/index.js';
import { modelFiles } from '../../src/io/model/write.js';
import { filesIn, scratchFolder } from '../folders.js';
import { describeShared, sharedPath } from '../shared.js';

const small = {
  'old/model.yaml': `
formatVersion: 1
units: { numbers: thousands, weight: kg }
years: { first: 2000, last: 2002 }
ages: { first: 1, last: 2 }
stocks: { a: { naturalMortality: { series: m }, weight: 1 } }
recruitment:
  a: { curve: constant, logR0: 9, deviations: { sd: 0.5, periods: [{ from: 2000, to: 2001 }, { from: 2002, to: 2002 }] } }
fleets:
  line:
    retention: { value: 0.9, blocks: [{ from: 2001, to: 2002, value: 0.5 }], deviations: { sd: 0.1, to: 2002 } }
    fishing: { method: parameters, solved: { years: [2002] } }
  trap: { fishing: { method: catch } }
  video: { type: survey }
projections:
  to: 2010
  known: [{ year: 2003, fleet: line, catch: 9 }, { year: 2005, fleet: line, catch: 8 }]
  scenarios: { a: { from: 2003, f: msy, schedule: [{ from: 2004, f: spr }, { from: 2008, f: none }] } }
data: { catches: catches.csv, indices: indices.csv, series: series.csv }`,
  'old/catches.csv': `fleet,year,unit,value,cv\n${[2000, 2001, 2002].map((year) => `line,${year},weight,10,0.1\ntrap,${year},weight,${2002 - year},0.1`).join('\n')}`,
  'old/indices.csv': 'fleet,year,month,value,cv\nvideo,2002,7,1.5,0.2\nline,2002,,1,0.3',
  'old/series.csv': 'name,year,value\nm,2000,0.2\nm,2001,0.2\nm,2002,0.3',
};
const landings = 'fleet,year,unit,value,cv\nline,2003,weight,11,0.1\nline,2004,weight,12,0.1';

async function updated(files: Record<string, string>, options = {}) {
  const folder = scratchFolder({
    ...small,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`new/${name}`, text])),
  });
  const out = join(folder, 'next');
  const result = await update(join(folder, 'old'), { add: join(folder, 'new'), out, ...options });
  return { ...result, spec: readModel(out), said: result.warnings.map(({ message }) => message).join('\n') };
}

describe('update', () => {
  it('carries on what ended in the old last year', async () => {
    const { spec, said, changes } = await updated({ 'a.csv': landings });
    const { retention, fishing } = spec.fleets.line;
    expect(spec.years.last).toBe(2004);
    expect([retention.blocks[0].to, retention.deviations.to, fishing.solved.years]).toEqual([
      2004,
      2004,
      [2002, 2003, 2004],
    ]);
    expect(spec.recruitment.a.deviations.periods).toEqual([
      { from: 2000, to: 2003 },
      { from: 2004, to: 2004 },
    ]);
    expect(spec.data.series.map(({ value }) => value)).toEqual([0.2, 0.2, 0.3, 0.3, 0.3]);
    expect(said).toContain('series "m" has no new value for 2003, 2004');
    expect(spec.data.catches.filter(({ fleet }) => fleet === 'trap').map(({ value }) => value)).toEqual([
      2, 1, 0, 0, 0,
    ]);
    expect(spec.projections).toEqual({
      to: 2012,
      known: [{ year: 2005, fleet: 'line', catch: 8 }],
      scenarios: {
        a: {
          f: 'msy',
          schedule: [
            { from: 2005, f: 'spr' },
            { from: 2008, f: 'none' },
          ],
        },
      },
    });
    expect(changes).toContainEqual({ what: 'fleets.line.retention.blocks.2001.to', change: '2002 → 2004' });
  });

  it('replaces a revised row, and fills the columns that a table lacks from the old rows', async () => {
    const { spec, lastYear } = await updated({ 'a.csv': 'fleet,year,value\nvideo,2002,1.7' });
    expect(lastYear).toEqual({ old: 2002, new: 2002 });
    expect(spec.data.indices).toEqual([
      { fleet: 'video', year: 2002, month: 7, value: 1.7, cv: 0.2 },
      { fleet: 'line', year: 2002, value: 1, cv: 0.3 },
    ]);
  });

  it('takes a column for each fleet, and discards from the name of their file', async () => {
    const { spec, said } = await updated({
      'landings.csv': 'Year,Line\n2003,11000',
      'discards.csv': 'year,line (kg),cv\n2002,500,0.3',
    });
    expect(spec.data.catches.filter(({ fleet, year }) => fleet === 'line' && year >= 2002)).toMatchObject([
      { year: 2002, quantity: 'landings', value: 10 },
      { year: 2002, quantity: 'discards', value: 0.5, cv: 0.3 },
      { year: 2003, quantity: 'landings', unit: 'weight', value: 11000, cv: 0.1 },
    ]);
    expect(said).toContain('Check its unit');
  });

  it('keeps a revised row out of the fit, if the old one was', async () => {
    const old = 'fleet,year,value,cv,weight\nvideo,2001,1,0.2,\nvideo,2002,9,0.2,0';
    const { spec } = await updated({
      '../old/indices.csv': old,
      'b.csv': landings,
      'a.csv': 'fleet,year,value\nvideo,2002,8\nvideo,2003,2',
    });
    expect(spec.data.indices.map(({ weight }) => weight)).toEqual([undefined, 0, undefined]);
  });

  it('carries on deviations by year and age, and tags only with new recaptures', async () => {
    const model = small['old/model.yaml']
      .replace('trap: { ', 'trap: { selectivity: { age: 1, ageDeviations: { sd: 0.3, from: 2001, to: 2002 } }, ')
      .replace('data: { ', 'data: { tagReleases: [{ name: r, year: 2001, age: 1, value: 90 }], ');
    const files = { '../old/model.yaml': model, 'a.csv': landings };
    const { spec } = await updated(files);
    expect([spec.fleets.trap.selectivity.ageDeviations.to, spec.tags.to]).toEqual([2004, 2002]);
    const sought = await updated({ ...files, 'b.csv': 'release,fleet,year,value\nr,line,2003,4' });
    expect([sought.spec.tags?.to, sought.spec.data.tagRecaptures.length]).toEqual([undefined, 1]);
  });

  it('leaves out rows after the year that is asked for', async () => {
    const { spec, said } = await updated({ 'a.csv': landings }, { last: 2003 });
    expect([spec.years.last, said.includes('is after 2003')]).toEqual([2003, true]);
  });

  it.each([
    ['fleet,year,value,cv\nline,2003,1,0.1', /a\.csv: could be catches or indices/],
    [landings.replace('line,2004', 'lien,2004'), /a\.csv:3: fleet "lien" is not in the model. Did you mean "line"/],
    [landings.replace('2004', '2040'), /a\.csv:3: year 2040 comes long after 2003/],
    [landings.replace('2004', '2003'), /a\.csv:3: repeats an earlier row/],
    [landings.replace('cv', 'cvv'), /a\.csv:1: "cvv" is not a column of catches/],
  ])('refuses %j', (text, message) => expect(updated({ 'a.csv': text })).rejects.toThrow(message));

  it('is what `check` names when years were added by hand', async () => {
    const byHand =
      'extends: old\nyears: { last: 2003 }\nfleets: { trap: null }\nprojections: null\nstocks: { a: { naturalMortality: 0.2 } }';
    const { warnings } = await check(scratchFolder({ ...small, 'model.yaml': byHand }));
    const early = warnings.filter(({ message }) => message.includes('in 2002, and the model goes on to 2003'));
    expect(early.map(({ path }) => path.join('.')).sort()).toEqual([
      'fleets.line.retention.blocks.0',
      'fleets.line.retention.deviations',
      'recruitment.a.deviations',
    ]);
  });
});

const inOrder = (data: object) =>
  Object.entries(data).map(([table, rows]) => [table, rows.map((row: object) => JSON.stringify(row)).sort()]);

describeShared('update of vermilion snapper', () => {
  const [model, rows] = [sharedPath('data', 'vermilion-snapper'), sharedPath('faults', 'vermilion-update')];

  it('equals a careful update by hand', async () => {
    const out = scratchFolder();
    await update(model, { add: rows, out });
    const expected = JSON.parse(JSON.stringify(readModel(model)));
    expected.years.last = 2020;
    for (const fleet of ['CM_E', 'CM_W', 'REC'])
      for (const key of ['midpoint', 'asymptoteLogit'])
        expected.fleets[fleet].retention.length[key].blocks.at(-1).to = 2020;
    const { deviations } = expected.recruitment.all;
    deviations.periods[0].to = 2020;
    deviations.biasCorrection.years = [1970, 1999.3, 2017.7, 2021.2];
    const { referencePoints, projections } = expected;
    const [effort, latest] = [
      { from: 2017, to: 2020 },
      { from: 2020, to: 2020 },
    ];
    Object.assign(referencePoints.years, { effort, gear: latest, biology: latest });
    Object.assign(projections.years, { effort, gear: latest });
    projections.to = 2030;
    delete projections.known;
    const spec = readModel(out);
    expect({ ...spec, name: '', data: {} }).toEqual({ ...expected, name: '', data: {} });

    const files = {
      catches: ['landings', 'discards'],
      effort: ['effort'],
      indices: ['indices'],
      ageCompositions: ['ages'],
    };
    const data = Object.entries(files).map(([table, names]) => [
      table,
      { add: names.map((name) => join(rows, `${name}.csv`)) },
    ]);
    const byHand = { extends: model, years: { last: 2020 }, projections: null, data: Object.fromEntries(data) };
    expect(inOrder(spec.data)).toEqual(
      inOrder(readModel(scratchFolder({ 'model.yaml': JSON.stringify(byHand) })).data),
    );
    expect(readFileSync(join(out, 'model.yaml'), 'utf8').split('\n').length).toBeLessThan(100);
  });

  it('undoes a peel of five years', async () => {
    const whole = readModel(model);
    const peeled = scratchFolder(Object.fromEntries(modelFiles(peelSpec(whole, 5), '')));
    const late = Object.entries(whole.data).map(([table, all]) => [
      table,
      all.filter(({ year, span }) => year > 2012 || span),
    ]);
    const tables = modelFiles({ data: Object.fromEntries(late) } as never, '');
    tables.delete('model.yaml');
    const out = scratchFolder();
    await update(peeled, { add: scratchFolder(Object.fromEntries(tables)), out });
    expect(Object.keys(filesIn(out))).toContain('changes.txt');
    expect(inOrder(readModel(out).data)).toEqual(inOrder(whole.data));
    const [own, again] = await Promise.all(
      [model, out].map((from) => fit(from, { out: scratchFolder(), hessian: false })),
    );
    expect(again.results.objective).toBeCloseTo(own.results.objective, 5);
    expect(again.fit.parameters.map(({ name }) => name)).toEqual(own.fit.parameters.map(({ name }) => name));
    expect(again.results.final.spawningOutput.value / own.results.final.spawningOutput.value).toBeCloseTo(1, 4);
  }, 120_000);
});
