import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { alphaOf } from '../../src/studies/juveniles/closed-forms.js';
import { solveBySearch, statisticsOf } from '../../src/studies/juveniles/equilibrium.js';
import { recruitsFrom, stageFates, withoutFishing } from '../../src/studies/juveniles/stages.js';
import { analyseJuveniles } from '../../src/studies/juveniles/juveniles.js';
import { analyseYaml } from '../../src/io/yaml/analyse.js';
import { juvenilesSchema } from '../../src/spec/studies/juveniles.js';
import { integrate } from '../integrate.js';
import { expectClose } from '../models.js';

const none = { duration: 1, naturalMortality: 0, fishingMortality: 0, bevertonHolt: 0, ricker: 0 };
const named = (stages: object[]) => stages.map((stage, place) => ({ ...none, name: String(place + 1), ...stage }));
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
const check = (property) => fc.assert(property, { seed: 2007, numRuns: 100 });
const juveniles = (file) => analyseYaml(file, juvenilesSchema, analyseJuveniles);
const casesOf = (file) => Object.fromEntries(juveniles(file).cases.map((entry) => [entry.name, entry]));
const analysed = (file: object) => juveniles({ formatVersion: 1, eggsPerRecruit: 30, ...file } as never);

describe('Brooks and Powers (2007)', () => {
  const cases = casesOf('models/brooks-powers-2007.yaml');

  it.each([
    ['Beverton-Holt early', 0.09754885, 0.340531, 0.220778, 0.352009],
    ['Beverton-Holt throughout', 0.07431066, 0.447715, 0.290269, 0.462088],
    ['Beverton-Holt late', 0.03967891, 0.837572, 0.543026, 0.865398],
    ['Ricker early', 0.025, 0.608899, 0.264738, 0.985043],
    ['Ricker calibrated, throughout', 0.025, 0.608899, 0.264738, 0.985043],
    ['Ricker late', 0.01018111, 1.497651, 0.651151, 2.418802],
  ])('gives the figures of %s', (name, alpha, recruitsRatio, excessRatio, excess) => {
    const { fished, ...found } = cases[name];
    expect(fished.beta).toBeCloseTo(Math.exp(-2), 14);
    expect(fished.alpha).toBeCloseTo(alpha, 8);
    expect(found.recruitsRatio).toBeCloseTo(recruitsRatio, 6);
    expect(found.excessRatio).toBeCloseTo(excessRatio, 6);
    expect(fished.maximumExcess.excess).toBeCloseTo(excess, 6);
  });

  it("gives table 2's ratios", () => {
    const ratios = ['Beverton-Holt throughout', 'Beverton-Holt late', 'Ricker late'].map(
      (name) => cases[name].relative,
    );
    expect(ratios.map(({ excessRatio }) => excessRatio.toFixed(2))).toEqual(['1.31', '2.46', '2.46']);
  });

  it("has table 3's 0.27 only by the first-order approximation (eq. B11)", () => {
    const approximate = ({ alpha, beta }) => {
      const root = Math.sqrt(1 / (30 * beta));
      return ((1 - root) / alpha) * (beta * Math.exp(root - 1) - 1 / 30);
    };
    const { fished, unfished } = cases['Ricker early'];
    expect(approximate(fished) / approximate(unfished)).toBeCloseTo(0.26503, 5);
  });

  it("calibrates table 1's coefficients", () => {
    const last = (name: string) => cases[name].stages[3];
    expect(last('Beverton-Holt calibrated, throughout').bevertonHolt).toBeCloseTo(0.115, 3);
    expect(last('Beverton-Holt calibrated, late').bevertonHolt).toBeCloseTo(1.087, 2);
    expect(last('Ricker calibrated, throughout').ricker).toBeCloseTo(0.01667, 5);
    expect(last('Ricker calibrated, late').ricker).toBeCloseTo(0.259, 3);
    for (const curve of ['Beverton-Holt', 'Ricker']) {
      const recruits = (name: string) =>
        [1, 30, 900].map((eggs) => recruitsFrom(withoutFishing(cases[name].stages), eggs));
      for (const timing of ['throughout', 'late'])
        expectClose(recruits(`${curve} calibrated, ${timing}`), recruits(`${curve} early`));
    }
  });
});

describe('Powers and Brooks (2004)', () => {
  const cases = casesOf('models/powers-brooks-2004.yaml');
  const ratios = (kind: string) =>
    Object.values(cases).flatMap(({ name, relative }) => (name.endsWith(kind) ? relative.excessRatio.toFixed(3) : []));

  it('gives table 1', () => expect(ratios('before').join(' ')).toBe('17.648 2.118 27.387 23.822 17.869 1.105'));
  it('gives table 2', () => expect(ratios('as printed').join(' ')).toBe('0.626 0.171 0.633 0.654 1.118 1.012'));
  it('gives table 2 for one consistent stage', () =>
    expect(ratios('during').join(' ')).toBe('0.363 0.171 0.391 0.394 0.648 0.748'));
});

describe('one stage', () => {
  const rate = fc.oneof(fc.constantFrom(0, 1e-15, 1e-9), between(0, 3));
  const stage = fc.record({
    duration: between(0.1, 2),
    naturalMortality: rate,
    fishingMortality: rate,
    bevertonHolt: rate.map((value) => value / 10),
    ricker: rate.map((value) => value / 100),
  });

  it('agrees with numerical integration, also as mortality goes to 0', () =>
    check(
      fc.property(stage, between(1, 100), (rates, eggs) => {
        const { duration, naturalMortality, fishingMortality, bevertonHolt, ricker } = rates;
        const slope = ([alive]: number[]) => {
          const natural = naturalMortality + ricker * eggs + bevertonHolt * alive;
          return [-(natural + fishingMortality) * alive, fishingMortality * alive, natural / duration];
        };
        const [survivors, bycatch, averageM] = integrate(slope, [eggs, 0, 0], duration, 1000);
        const [fate] = stageFates(named([rates]), eggs);
        expectClose([fate.survivors, fate.bycatch], [survivors, bycatch], 1e-7);
        expect(fate.averageNaturalMortality).toBeCloseTo(averageM, 7);
      }),
    ));
});

describe('the appendices of 2007', () => {
  const life = fc.array(fc.record({ duration: between(0.1, 0.6), naturalMortality: between(0.05, 1.2) }), {
    minLength: 3,
    maxLength: 5,
  });
  const changed = (stages, changes: Record<number, object>) =>
    named(stages.map((stage, place) => ({ ...stage, ...changes[place] })));
  const excessOf = (stages) => statisticsOf(stages, 1e4).maximumExcess.excess;

  it('A: a stage weighs more than the next, unless that is e^(Z·t) times as long', () =>
    check(
      fc.property(life, (stages) => {
        const [first, second] = stages.map(({ duration, naturalMortality }) => duration * naturalMortality);
        fc.pre(stages[1].duration / stages[0].duration < Math.exp(Math.min(first, second)));
        const weight = (place: number) => alphaOf(changed(stages, { [place]: { bevertonHolt: 1 } }));
        expect(weight(0)).toBeGreaterThan(weight(1));
      }),
    ));

  it('B: the closed forms are what a search finds', () =>
    fc.assert(
      fc.property(life, fc.constantFrom('bevertonHolt', 'ricker'), between(0.01, 1), (stages, term, value) => {
        const sequence = changed(stages, { 1: { [term]: value } });
        const [exact, searched] = [statisticsOf(sequence, 100), solveBySearch(sequence, 100)];
        expectClose([searched.eggs, searched.bestEggs], [exact.eggs, exact.maximumExcess.eggs], 1e-6);
        if (term === 'bevertonHolt') expectClose([exact.maximumExcess.spr], [1 / Math.sqrt(100 * exact.beta)]);
        expect(searched.oddities).toEqual([]);
      }),
      { seed: 2007, numRuns: 20 },
    ));

  it('C: bycatch costs less under Beverton-Holt throughout than early, and the same under Ricker', () =>
    check(
      fc.property(life, fc.nat(), between(0.1, 2), (stages, place, fishingMortality) => {
        const fished = changed(stages, { [1 + (place % (stages.length - 1))]: { fishingMortality } });
        const cases = Object.fromEntries(
          ['beverton-holt', 'ricker'].map((curve) => [curve, { calibrate: { curve, alpha: 0.01 } }]),
        );
        const [early, throughout, , , rickerThroughout] = analysed({
          stages: fished,
          eggsPerRecruit: 1e4,
          cases,
        }).cases;
        expect(early.stages[0].bevertonHolt).toBeGreaterThan(throughout.stages[0].bevertonHolt);
        expect(throughout.relative.excessRatio).toBeGreaterThan(1);
        expect(rickerThroughout.relative.excessRatio).toBeCloseTo(1, 10);
      }),
    ));

  it('D: the same deaths cost more the later they come against compensation', () =>
    check(
      fc.property(life, between(0.1, 2), (stages, deaths) => {
        const excesses = (term: string) =>
          [0, 1, 2].map((place) => {
            const compensated = changed(stages, { 1: { [term]: 0.1 } });
            return excessOf(changed(compensated, { [place]: { fishingMortality: deaths / stages[place].duration } }));
          });
        const [before, during, after] = excesses('bevertonHolt');
        expect(before).toBeGreaterThan(during);
        expect(during).toBeGreaterThan(after);
        const ricker = excesses('ricker');
        expectClose(
          [after / before, ricker[1] / ricker[0], ricker[2] / ricker[0]],
          Array(3).fill(Math.exp(-deaths)),
          1e-9,
        );
      }),
    ));
});

describe('a file of stages', () => {
  const stages = [
    { duration: 0.5, naturalMortality: 1 },
    { duration: 1, naturalMortality: 0.5, fishingMortality: 0.3 },
  ];

  it.each([
    ['beverton-holt', 12, 11 / 30000],
    ['ricker', 3.75 ** 1.25, (1.25 * Math.log(3.75)) / 30000],
  ])('turns steepness and R0 into β and α of %s, and back', (curve, lifetimeRate, alpha) => {
    const calibrate = { curve, steepness: 0.75, unfishedRecruits: 1000 };
    for (const { unfished } of analysed({ stages, cases: { fitted: { calibrate } } }).cases) {
      const found = [unfished.beta, unfished.alpha, unfished.steepness, unfished.recruits];
      expectClose(found, [lifetimeRate / 30, alpha, 0.75, 1000]);
    }
  });

  it('compares the timings of its own curve when it has no cases', () => {
    const { cases } = analysed({ stages: [{ ...stages[0], bevertonHolt: 0.1 }, stages[1]] });
    expect(cases.map(({ name }) => name.replace('calibrated, ', ''))).toEqual(['given', 'early', 'throughout', 'late']);
  });

  it('searches mixed stages, and warns of several peaks', () => {
    const mixed = [
      { duration: 1, naturalMortality: 0, ricker: 0.01 },
      { duration: 1, naturalMortality: 0, ricker: 0.15, bevertonHolt: 0.01 },
    ];
    const { cases, warnings } = analysed({ stages: mixed, eggsPerRecruit: 1000 });
    const excesses = Array.from({ length: 1e5 }, (_, step) => recruitsFrom(named(mixed), step / 100) - step / 1e5);
    expect(cases[0]).toMatchObject({ form: 'mixed', fished: { alpha: null } });
    expectClose([cases[0].fished.maximumExcess.excess], [excesses.reduce((a, b) => Math.max(a, b))], 1e-6);
    expect(warnings.join()).toMatch(/has 2 peaks/);
  });

  it('says when bycatch wipes the stock out', () => {
    const { cases, warnings } = analysed({ stages: [{ ...stages[0], fishingMortality: 9, ricker: 1 }] });
    expect(cases[0]).toMatchObject({ recruitsRatio: 0, fished: { recruits: 0, steepness: null } });
    expect(warnings).toEqual([expect.stringMatching(/the fished curve .* dies out/)]);
  });

  it.each([
    [{}, /no stage has density dependence/],
    [{ cases: { a: { ricker: [1] } } }, /needs 2: one for each stage/],
    [{ cases: { a: { ricker: [1, 0], relativeTo: 'b' } } }, /no case is called "b"/],
    [{ cases: { a: { calibrate: { curve: 'ricker' } } } }, /needs alpha or unfishedRecruits/],
    [{ cases: { a: { calibrate: { curve: 'beverton-holt', alpha: 1, steepness: 0.99 } } } }, /out of reach/],
    [{ cases: { a: { calibrate: { curve: 'beverton-holt', alpha: 1, steepness: 1 } } } }, /out of reach/],
    [{ cases: { a: { ricker: [1, 0], calibrate: { timings: { odd: ['3'] } } } } }, /no stage is called "3"/],
  ])('refuses %j', (changes, message) => expect(() => analysed({ stages, ...changes })).toThrow(message));
});
