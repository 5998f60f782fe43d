import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fit, importModel, readModel, refpoints } from '../../src/index.js';
import { total } from '../../src/numerics/lists.js';
import { lgamma } from '../../src/tensor/graph/special.js';
import { scratchFolder } from '../folders.js';
import { filesOf, outputOf, stocks } from '../io/bam/stocks.js';
import { describeShared } from '../shared.js';

const largestGap = (ours: number[], theirs: number[]) =>
  Math.max(...theirs.map((value, place) => Math.abs(ours[place] / value - 1)));
const seriesOf = ({ fit: { totals } }, key: string) => totals.map((year) => year[key].value);
const report = (stock: string, gaps: object) => process.env.BAM_GAPS && console.log(stock, JSON.stringify(gaps));

/** Our term of the objective for each of BAM's, less its constant, beside BAM's. */
function termsOf({ fit: { components }, spec }, output): [string, number, number][] {
  const like = (name: string | RegExp) => output.scalar('like', name);
  const ours = (kind: string) => total(components.filter((each) => each.kind === kind).map(({ value }) => value));
  const prefixes = { landings: 'L', discards: 'D', index: 'U', lengthCompositions: 'lenc', ageCompositions: 'agec' };
  const ofData = components.flatMap(({ kind, name, value }): [string, number, number][] => {
    if (!(kind in prefixes)) return [];
    const fleet = name
      .replace(/_survey$/, '')
      .replace(kind === 'discards' ? /_D$/ : /$/, '')
      .replaceAll('_', '.');
    const rows = kind.endsWith('Compositions') ? spec.data[kind].filter((row) => row.fleet === name) : [];
    const coefficient = total(
      rows.map(
        ({ sampleSize, counts }) =>
          total(counts.map((share) => lgamma(sampleSize * share + 1))) - lgamma(sampleSize + 1),
      ),
    );
    const term = `lk.${prefixes[kind]}.${fleet}`;
    return [[term, value - coefficient, like(term) * (kind === 'index' ? like(`w.U.${fleet}.mult`) || 1 : 1)]];
  });
  const recruitment =
    like('lk.SRfit') * like('w.R') + like('lk.SRearly') * like('w.R.init') + like('lk.SRend') * like('w.R.end');
  return [...ofData, ['lk.SRfit', ours('recruitment'), recruitment]];
}

describeShared('real BAM assessments', () => {
  describe.each(stocks)('%s', (stock) => {
    const files = filesOf(stock);
    const output = outputOf(files);
    const listed = (name: string) => output.scalar('parms', name) || output.scalar('spr.brps', name);

    it("has BAM's SSB, recruits and likelihood at BAM's estimates", async () => {
      const folder = scratchFolder(files);
      const run = await fit(folder, { from: join(folder, 'stock.rdat'), evaluate: true, out: scratchFolder() });
      const terms = termsOf(run, output);
      const gaps = {
        spawn: largestGap(seriesOf(run, 'spawningOutput'), output.inYears('SSB').values),
        recruits: largestGap(seriesOf(run, 'recruits'), output.inYears('recruits').values),
        terms: Math.max(...terms.map(([, ours, theirs]) => Math.abs(ours - theirs))),
      };
      report(stock, { parameters: run.fit.parameters.length, ...gaps });
      expect(Math.max(gaps.spawn, gaps.recruits)).toBeLessThan(1e-4);
      expect(terms.filter(([, ours, theirs]) => !(Math.abs(ours - theirs) < 0.01))).toEqual([]);
      const fitted = output
        .columns('like')
        .filter(({ name, values }) => /^lk\.([LDU]|lenc|agec)\.(?!.*RW)/.test(name) && values[0] !== 0);
      expect(terms.map(([name]) => name)).toEqual(expect.arrayContaining(fitted.map(({ name }) => name)));
    });

    it("has BAM's SSB, benchmarks and status once it is imported and fitted from BAM's starting values", async () => {
      const [folder, model] = [scratchFolder(files), scratchFolder()];
      importModel(folder, { out: model });
      const run = await fit(model, { out: scratchFolder() });
      expect(run.results.converged).toBe(true);
      const logR0 = run.spec.recruitment.stock.logR0;
      expect(logR0).toMatchObject({ value: output.find('parm.cons', /^log.R0/)!.values[0] });

      const { msy, spr, otherSpr, status } = await refpoints(run);
      const spawn = output.inYears('SSB').values;
      // BAM's grid ends at an F of 3, short of black sea bass's F30.
      const f30 =
        listed('F30') === 3
          ? 3
          : [spr, ...otherSpr].find((point) => Math.abs(point.spr - 0.3) < 1e-4)!.fishingMortality;
      const gaps = {
        spawn: largestGap(seriesOf(run, 'spawningOutput'), spawn),
        msy: largestGap(
          [msy.landings, msy.fishingMortality, msy.spawningOutput],
          [1000 * listed('msy.klb'), listed('Fmsy'), listed('SSBmsy')],
        ),
        f30: largestGap([f30], [listed('F30')]),
        status: largestGap(
          [status.fRatio!, status.minimumRatio!],
          [listed(stock === 'red-snapper-s73' ? 'Fend.F30.mean' : 'Fend.Fmsy.mean'), spawn.at(-1)! / listed('msst')],
        ),
      };
      report(stock, gaps);
      expect(gaps.spawn).toBeLessThan(0.005);
      expect(Math.max(gaps.msy, gaps.f30, gaps.status)).toBeLessThan(0.01);
    });
  });

  it("keeps red snapper's release mortality, with the years in which it changes", () => {
    const { fleets } = readModel(scratchFolder(filesOf('red-snapper-s73')));
    expect(fleets.GR_D.releaseMortality).toEqual({
      value: 0.37,
      blocks: [
        { from: 2011, value: 0.28 },
        { from: 2017, value: 0.26 },
      ],
    });
  });

  it('takes maturity by year from the .dat, here in a red snapper whose recruits do not depend on it', () => {
    const files = filesOf('red-snapper-s73');
    const output = outputOf(files);
    const [mature, eggs] = ['mat.female', 'reprod'].map((name) => output.column('a.series', name).values);
    const share = (year: number, age: number) => (year < 40 && age < 2 ? 0.5 : 1);
    const spawn = output
      .state('N.age.spawn')!
      .rows.map((row, year) => total(row.map((fish, age) => fish * eggs[age] * share(year, age))));
    const maturity = spawn.map((_, year) => mature.map((part, age) => part * share(year, age)).join(' '));
    const { data } = readModel(
      scratchFolder({
        'stock.rdat': files['stock.rdat'].replace(/\bSSB = c\([^)]*\)/, `SSB = c(${spawn}, NA)`),
        'stock.dat': [...maturity, files['stock.dat']].join('\n'),
        'stock.tpl': files['stock.tpl'].replace('DATA_SECTION', 'DATA_SECTION\n init_matrix maturity(1950,2019,1,20);'),
      }),
    );
    const youngest = data.valuesAtAge.filter(({ name, age }) => name === 'spawning_output' && age === 1);
    expect(youngest).toMatchObject([
      { year: 1950, value: expect.closeTo(eggs[0] / 2, 8) },
      { year: 1990, value: eggs[0] },
    ]);
  });

  it.each(['gag-s71', 'black-sea-bass-s76', 'vermilion-snapper-s55'])('%s is proved from its .rdat alone', (stock) => {
    const { unproven, data } = readModel(scratchFolder({ 'stock.rdat': filesOf(stock)['stock.rdat'] }));
    expect([unproven, data.indices.length > 0]).toEqual([undefined, true]);
  });

  it('reads pooled years from a .dat without its template', () => {
    const { 'stock.rdat': rdat, 'stock.dat': dat } = filesOf('red-porgy-s60');
    const { spans } = readModel(scratchFolder({ 'stock.rdat': rdat, 'stock.dat': dat }));
    expect(Object.values(spans!)[0]).toMatchObject([1977, 1979, 1984, 1986, 1987, 1988].map((year) => ({ year })));
  });

  it.each([
    ['gag-s71', /compositions of cH, cD, HB, CVT drop/],
    ['spanish-mackerel-s78', /catch of cHL kills no fish/],
  ])('names the slip of %s again with its reference points', async (stock, slip) => {
    const run = await fit(scratchFolder(filesOf(stock)), { out: scratchFolder(), hessian: false });
    expect((await refpoints(run)).warnings).toContainEqual(expect.stringMatching(slip));
  });

  it("warns of gag's dropped ages, and of the prior that its template leaves out", () => {
    const messages: string[] = [];
    importModel(scratchFolder(filesOf('gag-s71')), {
      out: scratchFolder(),
      onWarning: ({ message }) => messages.push(message),
    });
    expect(messages.join('\n')).toMatch(
      /leaves out the prior of len_cv_val_L[^]*acomp\.cH\.pr leaves out fish older than 12/,
    );
  });
});
