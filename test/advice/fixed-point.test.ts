import fc from 'fast-check';
import { expect, it } from 'vitest';
import { futureConditions, futureCurves } from '../../src/advice/future.js';
import { Advisor } from '../../src/advice/index.js';
import { packPopulation } from '../../src/advice/packing.js';
import { ScenarioPath } from '../../src/advice/projection/path.js';
import { Planner } from '../../src/advice/projection/plan.js';
import { recruitmentOf } from '../../src/advice/projection/recruitment.js';
import { futureOf } from '../../src/advice/reference-points/compiled-equilibrium.js';
import { equilibriumOf } from '../../src/model/equilibrium/equilibrium.js';
import { fittedScope } from '../../src/model/model.js';
import { yearMortality } from '../../src/model/mortality.js';
import { constant, evaluate } from '../../src/tensor/index.js';
import { smallModel, smallStock } from '../models.js';
import { atF, atStart, growth, trawl } from './advise.js';

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 100 }).map((step) => min + ((max - min) * step) / 100);
const pool = fc.record({
  curve: fc.constantFrom('beverton-holt', 'ricker', 'ricker-power', 'shepherd', 'survival', 'hockey-stick', 'constant'),
  power: between(0.5, 2),
  steepness: between(0.3, 1),
  logR0: between(5, 9),
});

const models = fc
  .record({
    pools: fc.array(pool, { minLength: 1, maxLength: 2 }),
    seasonShares: fc.constantFrom([1], [0, 1], [1, 0.6], [0.3, 1, 0]),
    extraDelay: fc.integer({ min: 0, max: 1 }),
    timing: fc.constantFrom(0, 0.4),
    moving: fc.option(fc.tuple(between(0.05, 0.5), between(0.05, 0.5))),
    byHabitat: fc.boolean(),
    plusGroup: fc.boolean(),
    compensated: fc.boolean(),
    logMultiplier: fc.constantFrom(0, -0.2),
    efforts: fc.tuple(between(0.05, 1.2), between(0, 0.3)),
    settlesTwice: fc.boolean(),
    changesSex: fc.boolean(),
    catchEquation: fc.constantFrom('baranov', 'pope'),
    pace: fc.constantFrom(
      {},
      { kByAge: { byAge: { 1: 0.6, 3: 0.3 } } },
      { curve: 'cessation', maxRate: 15, t0: undefined, length1: 0, age1: 0 },
    ),
    isShortYear: fc.boolean(),
    growsByCohort: fc.option(fc.constantFrom('held', 'mixed'), { freq: 2 }),
    hasStates: fc.boolean(),
  })
  .map((chosen) => {
    const { pools, seasonShares, timing, moving, plusGroup, logMultiplier, efforts, growsByCohort } = chosen;
    const habitats = ['east', 'west'];
    const routes = moving?.map((share, from) => ({ from: habitats[from], to: habitats[1 - from], share }));
    const byPool = (make) =>
      Object.fromEntries(pools.flatMap((each, place) => make(each, `stock${place}`, habitats[place])));
    const delay = seasonShares.length + chosen.extraDelay;
    const settlements = { early: { delay }, late: { delay: delay + 1, timing: 0.3 } };
    const sizes = growsByCohort && {
      growth: {
        ...growth,
        ...(chosen.pace.kByAge && { t0: undefined, length1: 0, age1: 0 }),
        ...chosen.pace,
        k: { value: 0.4, blocks: [{ from: 2002, value: 0.5 }] },
        byCohort: { plusGroup: growsByCohort },
      },
      weight: { coefficient: { bySeason: seasonShares.map((_, season) => 2e-5 + season * 3e-6) }, exponent: 3 },
      ...(chosen.changesSex && {
        naturalMortality: { juvenile: 0.4, referenceLength: 20, exponent: -1, adult: 0.2, midpoint: 30, slope: 0.2 },
      }),
    };
    // The survival curve counts the young that are born, which must outnumber the recruits.
    const fecundity = { age: pools.some(({ curve }) => curve === 'survival') ? 10 : 1, timesWeight: true };
    const compensation = chosen.compensated ? { ages: { from: 1, to: 2 } } : undefined;
    const survivalDeviations = chosen.hasStates && !compensation ? { sd: 0.2, yearCorrelation: 0.6 } : undefined;
    const stock = (changes) =>
      smallStock({ movement: routes && { model: 'routes', routes }, survivalDeviations, ...sizes, ...changes });
    const walk = { method: 'random-walk', start: efforts[0], ages: [2, 4], deviations: { sd: 0.1 } };
    return smallModel({
      years: { first: 2001, last: 2003 },
      seasons: chosen.isShortYear && seasonShares.length === 1 ? [6] : seasonShares.length,
      ages: { first: 1, last: 6, plusGroup },
      lengths: { bins: { from: 0, to: 80, width: 10 } },
      habitats,
      catchEquation: compensation ? undefined : chosen.catchEquation,
      spawning: { seasonShares, timing, ...(chosen.settlesTwice ? { settlements } : { recruitDelay: delay }) },
      stocks: byPool((_, pool, habitat) =>
        chosen.changesSex
          ? [
              [pool, stock({ habitat, fecundity, sexChange: { to: `${pool}-male`, probability: 0.1 } })],
              [`${pool}-male`, stock({ habitat, pool, sex: 'male' })],
            ]
          : [[pool, stock({ habitat, fecundity })]],
      ),
      recruitment: byPool(({ curve, steepness, power, logR0 }, pool, habitat) => {
        const shapes = {
          constant: {},
          'hockey-stick': { breakpoint: 1.1 - steepness, floor: power > 1 ? 0.1 : 0 },
          'ricker-power': { steepness, power },
          shepherd: { steepness, power },
          survival: { mortalityRelief: steepness / 2, power },
        };
        const spawningHabitat = chosen.byHabitat ? habitat : undefined;
        return [
          [
            pool,
            {
              curve,
              logR0,
              logMultiplier,
              spawningHabitat,
              ...(shapes[curve] ?? { steepness, compensation: steepness < 1 ? compensation : undefined }),
            },
          ],
        ];
      }),
      fleets: {
        line: atF(efforts[0], { habitats: ['east'], ...(chosen.hasStates && { fishing: walk }) }),
        trawl: trawl(efforts[1], { seasons: [seasonShares.length] }),
      },
    });
  });

it('has every equilibrium as a fixed point of a projected year, and as the end of a projection that settles', () => {
  let settled = 0;
  const property = fc.property(models, (input) => {
    const [model] = atStart(input);
    const values = model.parameters.map(({ start }, place) => start + Math.sin(place) / 5);
    const assessment = new Advisor(model).at(values);
    const point = assessment.equilibria().at(1);
    const rates = point.all('rates');
    const { population } = evaluate(() => {
      const scope = fittedScope(model, constant(values));
      const future = futureOf(model, assessment.advisor.basis);
      const conditions = futureConditions(scope, future);
      const mortality = yearMortality(scope, conditions, constant(rates, [conditions.length, 2]));
      const state = equilibriumOf(
        scope,
        { conditions, mortality },
        { curves: futureCurves(scope, future, conditions) },
      );
      return { population: packPopulation(state.population) };
    });
    const plan = new Planner(assessment).planOf({ f: 'current' });
    const year = plan
      .inYear(2010)
      .step({ values: assessment.values, population, rates, recruitment: recruitmentOf(assessment)(2010) });
    const distance = (one, other) =>
      Math.max(...one.map((value, place) => Math.abs(value - other[place]))) / point.get('unfishedSpawn');
    expect(distance(year.all('population'), population)).toBeLessThan(1e-8);
    expect(
      distance([year.get('spawn'), year.sum('landings')], [point.get('spawningOutput'), point.get('landings')]),
    ).toBeLessThan(1e-8);

    const [before, end] = new ScenarioPath(assessment, plan)
      .through(2600)
      .slice(-2)
      .map(({ reading }) => reading.all('population'));
    if (distance(before, end) > 1e-11) return;
    settled++;
    expect(distance(end, population)).toBeLessThan(1e-7);
  });
  fc.assert(property, { seed: 2004, numRuns: 40, endOnFailure: true });
  expect(settled).toBeGreaterThan(25);
});
