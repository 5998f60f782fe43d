import { beforeAll, describe, expect, it } from 'vitest';
import { hindcast, hindcastSkills } from '../../src/diagnostics/retro/hindcast.js';
import { trendsOf } from '../../src/diagnostics/outcomes.js';
import { peelSpec } from '../../src/diagnostics/retro/peel.js';
import { mohnsRho, retroTask, summariseRetro } from '../../src/diagnostics/retro/retro.js';
import { baseOf } from '../../src/diagnostics/task.js';
import { fitSpec } from '../../src/estimate/index.js';
import { readModel } from '../../src/io/model/read.js';
import { buildModel } from '../../src/model/model.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, seriesRows, smallFleet, smallModel, smallPool } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';
import { assess, runTask, starterSpec } from './starter.js';

/** The starter as it would be written in a given year. From 2023 the commercial fleet has another selectivity. */
function writtenIn(last: number) {
  return starterSpec((spec) => {
    spec.years.last = last;
    for (const table of ['catches', 'indices', 'ageCompositions']) {
      spec.data[table] = spec.data[table].filter(({ year }) => year <= last);
    }
    const block = { from: 2023, value: { value: 3, min: 1, max: 8 } };
    if (last >= 2023) spec.fleets.commercial.selectivity.age.midpoint.blocks = [block];
  });
}

describe('a five-year retrospective with a selectivity block that starts inside it', () => {
  let base, batch, result;
  beforeAll(async () => {
    base = await assess(writtenIn(2025));
    batch = await runTask(retroTask, baseOf(base), 5);
    result = summariseRetro(base, batch);
  });

  it.each([2, 3, 5])('has a peel %i that equals a fit to input cut short by hand', async (peel) => {
    const byHand = await fitSpec(writtenIn(2025 - peel), { hessian: false });
    const { lastYear, objective, trends, converged } = result.peels[peel];
    expect([lastYear, converged]).toEqual([2025 - peel, true]);
    expect(objective).toBeCloseTo(byHand.objective, 7);
    for (const [name, values] of Object.entries(trendsOf(byHand))) expectClose(trends[name], values, 1e-6);
  });

  it("hindcasts each peel's next index value, against the last that it saw", () => {
    const values = base.spec.data.indices.map(({ value }) => value);
    const [{ fleet, points }] = result.hindcasts;
    expect(fleet).toBe('video');
    expect(points.map(({ year }) => year)).toEqual([2021, 2022, 2023, 2024, 2025]);
    expect(points.map(({ observed }) => observed)).toEqual(values.slice(-5));
    expect(points.map(({ naive }) => naive)).toEqual(values.slice(-6, -1));
  });

  it('lets no peeled index or composition into a hindcast', async () => {
    const altered = structuredClone(base.spec);
    altered.data.indices.at(-1).value *= 10;
    altered.data.ageCompositions.findLast(({ year }) => year === 2025).counts.reverse();
    const { predictions } = await retroTask({ ...baseOf(base), spec: altered })(1);
    expect(predictions[0].predicted).toBe(batch.finished[0].predictions[0].predicted);
  });

  it('leaves a peel that did not converge out of rho, and says so', () => {
    const finished = batch.finished.map((peel) => ({ ...peel, converged: peel.replicate === 1 }));
    const { mohnsRho: rho, warnings, complete } = summariseRetro(base, { finished, failures: [] });
    const in2024 = ({ trends }) => trends.spawningOutput[33];
    expect(rho.spawningOutput).toBeCloseTo(in2024(result.peels[1]) / in2024(result.peels[0]) - 1, 12);
    expect([complete, warnings[0]]).toEqual([false, '4 of 5 peels did not converge.']);
  });
});

it('hindcasts exactly where the stock is deterministic and the data are exact', async () => {
  const rows = [2008, 2009, 2010].map((year) => ({ fleet: 'line', year, value: 1, sd: 0.1 }));
  const truth = smallModel({
    fleets: { line: smallFleet({ fishing: { method: 'effort', effort: { series: 'f' } } }) },
    data: {
      series: seriesRows('f', 2001, [0.1, 0.2, 0.3, 0.2, 0.1, 0.2, 0.3, 0.4, 0.1, 0.6]),
      indices: rows,
      catches: [...Array(10).keys()].map((step) => ({ ...rows[0], year: 2001 + step, unit: 'weight' })),
    },
  });
  const exact = parseSpec(truth);
  for (const { table, predicted } of (await fitSpec(exact, { hessian: false })).datasets) {
    exact.data[table].forEach((row, place) => (row.value = predicted[place]));
  }
  const spec = parseSpec({ ...exact, fleets: { line: smallFleet({ fishing: { method: 'parameters' } }) } });
  const [{ predicted, observed }] = await hindcast(spec, 1, await fitSpec(peelSpec(spec, 1), { hessian: false }));
  expect(predicted / observed).toBeCloseTo(1, 6);
});

it("gives Mohn's rho and MASE as they are worked on paper", () => {
  const trends = (values) => ({
    years: values,
    spawningOutput: values,
    recruits: values,
    biomass: values,
    fishingMortality: values,
  });
  expect(mohnsRho(trends([10, 20, 40]), [trends([9, 25]), trends([9])]).biomass).toBeCloseTo((0.25 - 0.1) / 2, 12);
  const points = [
    { fleet: 'video', peel: 1, year: 2025, observed: 4, predicted: 2, naive: 1 },
    { fleet: 'video', peel: 2, year: 2024, observed: 1, predicted: 2, naive: 8 },
  ];
  expect(hindcastSkills(starterSpec(), points)[0].mase).toBeCloseTo((1 + 1) / (2 + 3), 12);
});

describe('peelSpec', () => {
  const catchRow = { fleet: 'line', unit: 'weight', value: 10, cv: 0.1 };
  const whole = parseSpec(
    smallModel({
      recruitment: {
        snapper: smallPool({
          steepness: { value: 0.7, deviations: { from: 2009, sd: 0.1 } },
          logR0: { value: 7, deviations: { from: 2005, to: 2009, sd: 0.1 } },
          deviations: {
            sd: 0.5,
            periods: [
              { from: 2001, to: 2008, sumToZero: true },
              { from: 2009, to: 2010 },
            ],
            biasCorrection: { years: [2000, 2003, 2008, 2010], maximum: 0.9 },
          },
        }),
      },
      fleets: {
        line: smallFleet({ selectivity: { value: 1, blocks: [{ from: 2009, value: { value: 0.5, phase: 1 } }] } }),
        late: smallFleet({ fishing: undefined }),
        tied: smallFleet({ selectivity: { sameAs: 'fleets.line.selectivity.blocks.2009' } }),
      },
      priorOnF: { year: 2009, median: 0.2, logSd: 0.5 },
      spans: { across: { from: 2005, to: 2010 }, after: { from: 2009, to: 2010 } },
      referencePoints: { years: { effort: { from: 2008, to: 2010 }, biology: { from: 2001, to: 2003 } } },
      data: {
        catches: [
          { ...catchRow, year: 2010, span: 'across' },
          { ...catchRow, year: 2009, span: 'after' },
          { ...catchRow, year: 2010, fleet: 'late' },
        ],
      },
    }),
  );
  const peel = parseSpec(peelSpec(whole, 3));

  it('cuts deviations and periods, and moves the fall of the bias ramp back', () => {
    const { steepness, logR0, deviations } = peel.recruitment.snapper;
    expect([steepness.deviations, logR0.deviations.to]).toEqual([undefined, 2007]);
    expect(deviations.periods).toEqual([{ from: 2001, to: 2007, sumToZero: true }]);
    expect(deviations.biasCorrection.years).toEqual([2000, 2003, 2005, 2007]);
  });

  it('shortens spans, and drops those that lie after the cut', () => {
    expect(peel.spans).toEqual({ across: { from: 2005, to: 2007 } });
    expect(peel.data.catches).toMatchObject([{ year: 2007, span: 'across' }]);
  });

  it('moves the recent years of advice and of a prior on F back, and no others', () => {
    expect(peel.priorOnF.year).toBe(2007);
    expect(peel.referencePoints.years).toEqual({ effort: { from: 2005, to: 2007 }, biology: { from: 2001, to: 2003 } });
  });

  it('gives a fleet that starts after the cut no F, and keeps a number to which another is tied', () => {
    const names = buildModel(peel).parameters.map(({ name }) => name);
    expect(names.filter((name) => name.includes('fleets'))).toEqual(['parameters.fleets.line.selectivity.blocks.2009']);
  });

  it('leaves the whole model as it was', () => {
    expect([whole.years.last, whole.data.catches.length, whole.fleets.line.selectivity.blocks.length]).toEqual([
      2010, 3, 1,
    ]);
  });
});

describeShared('peels of real assessments', () => {
  it.each([
    ['sedar52-red-snapper', 10],
    ['vermilion-snapper', 5],
  ])('of %s are valid models, with no parameter after the cut', (name, peeled) => {
    const whole = readModel(sharedPath('data', name));
    const { parameters } = buildModel(parseSpec(peelSpec(whole, peeled)));
    const years = parameters.map(({ name, year }) => year ?? Number(/blocks\.(\d+)/.exec(name)?.[1] ?? 0));
    expect(Math.max(...years)).toBe(whole.years.last - peeled);
  });
});
