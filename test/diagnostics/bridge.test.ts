import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commonGround, summariseBridge } from '../../src/diagnostics/bridge/bridge.js';
import { inHindsight } from '../../src/diagnostics/bridge/hindsight.js';
import { stepsBetween } from '../../src/diagnostics/bridge/steps.js';
import { peelSpec } from '../../src/diagnostics/retro/peel.js';
import { appraise, markOf, reckon } from '../../src/diagnostics/sensitivity/appraisal.js';
import { advise, bridge, fit } from '../../src/index.js';
import { carriedForward } from '../../src/io/update/carry-forward.js';
import { total } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { scratchFolder } from '../folders.js';
import { expectBridged, figuresOf } from './bridged.js';
import { assess, starterSpec } from './starter.js';

const peeled = (spec, years: number) => parseSpec({ ...peelSpec(spec, years), projections: spec.projections });

function steps(old, now, options = {}) {
  const roll = { last: now.years.last, revisedSpans: new Set(), hasRecaptures: false, leave() {} };
  return stepsBetween({ old, now, ...options }, carriedForward(old, roll) as never);
}
const stepNames = (old, now, options?) => steps(old, now, options).map(({ name }) => name);

function revise(spec) {
  spec.stocks.snapper.naturalMortality = 0.25;
  spec.fleets.commercial.observations.ageCompositions = { sampleSizeMultiplier: 0.3 };
  spec.referencePoints.spr = 0.4;
}

describe('the steps of a bridge', () => {
  it('are the years with their catches, each source, the structure, and then the weights', () => {
    const withBlock = (spec) =>
      (spec.fleets.commercial.retention = { value: 1, blocks: [{ from: 2010, to: 2025, value: 0.9 }] });
    const now = starterSpec((spec) => (withBlock(spec), revise(spec), (spec.data.catches[0].value *= 1.1)));
    const all = steps(peeled(starterSpec(withBlock), 3), now);
    const aged = [...new Set(now.data.ageCompositions.map(({ fleet }) => `Ages: ${fleet}`))];
    expect(all.map(({ name }) => name)).toEqual([
      'Add 2023 to 2025, with catches',
      `Catches: ${now.data.catches[0].fleet}`,
      'Index: video',
      ...aged,
      'Natural mortality',
      'Weights of the compositions',
    ]);
    const { data, years, fleets, recruitment } = all[0].spec;
    const lastOf = (rows) => Math.max(...rows.map(({ year }) => year));
    expect([years.last, lastOf(data.catches), lastOf(data.indices)]).toEqual([2025, 2025, 2022]);
    expect(fleets.commercial.retention.blocks[0].to).toBe(2025);
    expect(recruitment.snapper.deviations.to).toBe(2025);
    expect(all.at(-1).spec).toEqual({ ...now, referencePoints: undefined, projections: undefined });
  });

  it('can be one for each kind', () => {
    expect(stepNames(peeled(starterSpec(), 1), starterSpec(), { byKind: true })).toEqual([
      'Add 2025, with catches',
      'Indices',
      'Ages',
    ]);
  });

  it('take no starting value, phase or order of rows for a change, but a fixed value or a bound', () => {
    const restarted = starterSpec((spec) => {
      Object.assign(spec.recruitment.snapper.logR0, { value: 9, phase: 2 });
      spec.data.indices.reverse();
    });
    expect(stepNames(starterSpec(), restarted)).toEqual(['Starting values alone']);
    for (const change of [{ estimate: false }, { max: 12 }]) {
      const changed = starterSpec((spec) => Object.assign(spec.recruitment.snapper.logR0, change));
      expect(stepNames(starterSpec(), changed)).toEqual(['Stock-recruit curve']);
    }
  });

  it('join just the changes that cannot stand apart, and say why', () => {
    const now = starterSpec((spec) => {
      revise(spec);
      spec.ages.last = 13;
      spec.stocks.snapper.weight.push(6);
    });
    const all = steps(starterSpec(), now);
    expect(all.map(({ name }) => name)).toEqual([
      'Ages, seasons, areas and stocks + Weight of fish',
      'Natural mortality',
      'Weights of the compositions',
    ]);
    expect(all[0].joined.reason).toMatch(/no valid model.*weight/);
  });

  it("bring a fleet's first discards in with its retention and its release mortality", () => {
    const now = starterSpec((spec) => {
      revise(spec);
      Object.assign(spec.fleets.commercial, { retention: 0.9, releaseMortality: 0.2 });
      spec.data.catches.push({
        fleet: 'commercial',
        year: 2020,
        quantity: 'discards',
        unit: 'numbers',
        value: 30,
        cv: 0.3,
      });
    });
    const [{ name, spec }] = steps(starterSpec(), now);
    expect([name, spec.fleets.commercial.releaseMortality]).toEqual([
      'Discards: commercial (new) + Retention: commercial',
      0.2,
    ]);
  });

  it('never drop or double the catches of a fleet that is renamed', () => {
    const now = JSON.parse(JSON.stringify(starterSpec(revise)).replaceAll('"recreational"', '"anglers"'));
    const [first] = steps(peeled(starterSpec(), 2), parseSpec(now));
    expect(first.joined.names).toEqual([
      'Add 2024 to 2025, with catches',
      'Without fleet: recreational',
      'New fleet: anglers',
    ]);
    const caught = ({ data }) => total(data.catches.map(({ value }) => value));
    expect(caught(first.spec)).toBeCloseTo(caught(now), 6);
  });

  it('bring a shared parameter in with its first use, and a new index with its settings', () => {
    const now = starterSpec((spec) => {
      revise(spec);
      spec.parameters = { m: { value: 0.2, min: 0.1, max: 0.4 } };
      spec.stocks.snapper.naturalMortality = { sameAs: 'm' };
      spec.fleets.commercial.observations.index = { measure: 'weight', quantity: 'landings' };
      spec.data.indices.push(...spec.data.indices.map((row) => ({ ...row, fleet: 'commercial' })));
    });
    const [index, mortality] = steps(starterSpec(), now);
    expect([index.name, index.spec.parameters?.m]).toEqual(['Index: commercial (new)', undefined]);
    expect(index.spec.fleets.commercial.observations.index.measure).toBe('weight');
    expect([mortality.joined, mortality.spec.parameters]).toEqual([undefined, now.parameters]);
  });
});

describe('a fit in hindsight', () => {
  it('has the SSB of the whole fit, with a bias ramp and deviations that sum to zero', async () => {
    const spec = starterSpec(({ recruitment }) =>
      Object.assign(recruitment.snapper.deviations, {
        sumToZero: true,
        biasCorrection: { years: [1991, 1995, 2018, 2025], maximum: 0.9 },
      }),
    );
    const whole = await assess(spec, { hessian: false });
    const { model, fit } = inHindsight(whole, 2020);
    const { status, limits } = reckon(model, fit, spec).advice;
    expect([status.year, limits.year]).toEqual([2020, 2021]);
    const { value } = whole.fit.totals.find(({ year }) => year === 2020).spawningOutput;
    expect(status.spawningOutput / value).toBeCloseTo(1, 9);
  });
});

describe('bridge', () => {
  const folder = scratchFolder();
  const fitted = (name: string, spec) => fit(spec, { out: join(folder, name), hessian: false });

  it("goes from the old model's advice to the new one's, in parts that add up", async () => {
    const [old, now] = [await fitted('old', peeled(starterSpec(), 3)), await fitted('new', starterSpec(revise))];
    const { steps, change, complete, warnings } = await bridge(old, now, { workers: 1, byKind: true });
    expect([complete, warnings]).toEqual([true, []]);
    expect(steps.map(({ kind }) => kind).join(' ')).toBe('old data data data structure weights year settings');
    const [before, after] = [figuresOf(await advise(old)), figuresOf(await advise(now))];
    expectBridged(steps, before, after);
    expect(change.ofl / (after.ofl - before.ofl)).toBeCloseTo(1, 9);
    expect(steps.map(({ headline }) => headline.limitYear)).toEqual([...Array(6).fill(2023), 2026, 2026]);
    expect(steps.slice(-2).map(({ headline }) => headline.benchmark)).toEqual(['F at 30% SPR', 'F at 40% SPR']);

    // With all the new data and no other change, the step is the starter model itself.
    const { fit: byHand } = await assess(starterSpec(), { hessian: false });
    expect(steps[3].objective).toBeCloseTo(byHand.objective, 4);
    const { value } = byHand.totals.find(({ year }) => year === 2022).spawningOutput;
    expect(steps[3].headline.spawningOutput / value).toBeCloseTo(1, 4);
    expect(now.readText('bridge.csv').trim().split('\n')).toHaveLength(steps.length + 1);

    await expect(bridge(now, old)).rejects.toThrow('Name the earlier model first');
    await expect(bridge(old, 'example:starter', { out: join(folder, 'old', 'fit.json') })).rejects.toThrow(
      'left alone',
    );
  });

  it('marks a step that failed or did not converge, and loses no part', async () => {
    const [old, now] = [
      await assess(starterSpec(), { hessian: false }),
      await assess(starterSpec(revise), { maxIterations: 2, hessian: false }),
    ];
    const first = appraise('Old model', old);
    const span = {
      first,
      now,
      steps: steps(old.spec, now.spec),
      ground: commonGround(old, now, first),
      carried: old.spec,
    };
    const failures = [1, 2].map((replicate) => ({ replicate, message: 'Out of memory.' }));
    const result = summariseBridge(span, { finished: [], failures });
    expect(result.steps.map(markOf)).toEqual([undefined, 'failed', 'not converged', 'not converged']);
    expect(result.complete).toBe(false);
    expect(result.warnings.join('\n')).toMatch(/Out of memory[^]*"Natural mortality" is counted with the next step/);
    expect(total(result.steps.map(({ part }) => part.ofl ?? 0)) / result.change.ofl).toBeCloseTo(1, 9);
  });
});
