import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fit } from '../../../src/index.js';
import { groupBy, total } from '../../../src/numerics/lists.js';
import { scratchFolder } from '../../folders.js';
import { describeShared, sharedPath } from '../../shared.js';

/** A table of SS3's Report.sso: each row's cells by heading, and its `values` under the headings that are numbers. */
function reportTable(folder: string, title: string, firstHeading: string) {
  const [, body] = readFileSync(sharedPath(folder, 'ss3-output/Report.sso'), 'latin1').split(`\n${title} report:`);
  const lines = body.slice(0, body.search(/\n\w+ report:/)).split('\n');
  const cells = lines.filter((line) => line.trim()).map((line) => line.trim().split(/\s+/));
  const [header, ...rows] = cells.slice(cells.findIndex(([first]) => first === firstHeading));
  const first = header.findIndex((heading) => /^\d/.test(heading));
  return rows.map((row) => ({
    ...Object.fromEntries(header.slice(0, first).map((heading, place) => [heading, row[place]])),
    values: row.slice(first).map(Number),
  }));
}

async function atEstimates(folder: string) {
  const from = sharedPath(folder, 'ss3-output/ss3.par');
  return fit(sharedPath(folder), { from, evaluate: true, out: scratchFolder() });
}

/** SS3 prints six digits. */
function expectPrinted(ours: number[], theirs: number[], label: string) {
  expect(ours.length, label).toBe(theirs.length);
  const worst = Math.max(...ours.map((value, place) => Math.abs(value - theirs[place]) / (theirs[place] + 1e-9)));
  expect(worst, label).toBeLessThan(1e-4);
}

describeShared("a run's tables by age and length equal SS3's", () => {
  it.each(['data/ss3-tests/Simple_with_Discard', 'data/ss3-tests/two_morph_seas_areas'])('%s', async (folder) => {
    const run = await atEstimates(folder);
    const fleets = Object.keys(run.spec.fleets);
    const sumByAge = (rows, key) =>
      [...groupBy(rows, ({ age }) => age).values()].map((own) => total(own.map((row) => key(row))));
    const theirs = (title: string, fleet: string, keep) => {
      const rows = reportTable(folder, title, 'Area').filter(
        (row) => row.Yr === '1995' && fleets[row.Fleet - 1] === fleet && keep(row),
      );
      return rows[0].values.map((_, age) => total(rows.map(({ values }) => values[age])));
    };
    const ours = (name: string) =>
      groupBy(
        run.readCsv(name).filter(({ year }) => year === '1995'),
        ({ fleet }) => fleet,
      );

    expect(ours('catch-at-age.csv').size).toBeGreaterThan(0);
    for (const [fleet, rows] of ours('catch-at-age.csv')) {
      const dead = sumByAge(rows, (row) => +row.landingsNumbers + +row.deadDiscardsNumbers);
      expectPrinted(
        dead,
        theirs('CATCH_AT_AGE', fleet, () => true),
        `catch of ${fleet}`,
      );
      const [yearly] = run.readCsv('fleets.csv').filter((row) => row.fleet === fleet && row.year === '1995');
      for (const key of ['landingsWeight', 'discardsNumbers', 'deadDiscardsWeight'])
        expect(total(rows.map((row) => +row[key]))).toBeCloseTo(+yearly[key], 7);
    }
    if (run.spec.habitats.length > 1) return;

    const [[fleet, rows]] = ours('f-at-age.csv');
    const isFemale = ({ stock }) => stock === Object.keys(run.spec.stocks)[0];
    const rates = rows.filter(isFemale).map((row) => +row.fishingMortality);

    const curve = (name: string) =>
      run.readCsv(name).filter((row) => row.fleet === fleet && isFemale(row) && +row.lastYear === run.spec.years.last);
    const printed = (title: string, factor: string) =>
      reportTable(folder, title, 'Factor').findLast(
        (row) => row.Factor === factor && row.Fleet === '1' && row.Sex === '1' && row.Yr <= run.spec.years.last + 1,
      ).values;
    const [byAge, byLength] = ['selectivity-at-age.csv', 'selectivity-at-length.csv'].map(curve);
    expectPrinted(
      byAge.map((row) => +row.selectivity),
      printed('AGE_SELEX', 'Asel2'),
      'selectivity at age',
    );
    expectPrinted(
      byAge.map((row) => row.selectivity * row.retention),
      printed('AGE_SELEX', 'sel*ret_nums'),
      'kept',
    );
    expectPrinted(
      byAge.map((row) => row.selectivity * row.killed),
      printed('AGE_SELEX', 'dead_nums'),
      'killed',
    );
    // SS3's F at age is of all the fish that are caught, and ours of those that die.
    const ofCaught = rates.map((rate, age) => rate / byAge[age].killed);
    expectPrinted(
      ofCaught,
      theirs('F_AT_AGE', fleet, ({ Sex }) => Sex === '1'),
      'F',
    );
    expectPrinted(
      byLength.map((row) => +row.selectivity),
      printed('LEN_SELEX', 'Lsel'),
      'selectivity at length',
    );
    expectPrinted(
      byLength.map((row) => +row.retention),
      printed('LEN_SELEX', 'Ret'),
      'retention at length',
    );
  });
});
