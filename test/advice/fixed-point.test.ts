import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Advisor } from '../../src/advice/index.js';
import { futureOf } from '../../src/advice/reference-points/compiled-equilibrium.js';
import { futureConditions, futureCurves } from '../../src/advice/future.js';
import { packPopulation } from '../../src/advice/packing.js';
import { Planner } from '../../src/advice/projection/plan.js';
import { recruitmentOf } from '../../src/advice/projection/recruitment.js';
import { ScenarioPath } from '../../src/advice/projection/path.js';
import { yearMortality } from '../../src/model/mortality.js';
import { scopeOf } from '../../src/model/parameters/scope.js';
import { equilibriumOf } from '../../src/model/equilibrium/equilibrium.js';
import { constant, evaluate } from '../../src/tensor/index.js';
import { smallModel, smallStock } from '../models.js';
import { atF, atStart, trawl } from './advise.js';

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 100 }).map((step) => min + ((max - min) * step) / 100);
const pool = fc.record({
  curve: fc.constantFrom('beverton-holt', 'ricker', 'shepherd', 'survival', 'constant'),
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
  })
  .map(
    ({
      pools,
      seasonShares,
      extraDelay,
      timing,
      moving,
      byHabitat,
      plusGroup,
      compensated,
      logMultiplier,
      efforts,
    }) => {
      const habitats = ['east', 'west'];
      const routes = moving?.map((share, from) => ({ from: habitats[from], to: habitats[1 - from], share }));
      const byStock = (make) =>
        Object.fromEntries(pools.map((each, place) => [`stock${place}`, make(each, habitats[place])]));
      const isCrowded = compensated && pools.length === 1 && seasonShares.length === 1;
      return smallModel({
        years: { first: 2001, last: 2003 },
        seasons: seasonShares.length,
        ages: { first: 1, last: 6, plusGroup },
        habitats,
        spawning: { seasonShares, timing, recruitDelay: seasonShares.length + extraDelay },
        stocks: byStock((_, habitat) => smallStock({ habitat, movement: routes && { model: 'routes', routes } })),
        recruitment: byStock(({ curve, steepness, power, logR0 }, habitat) => ({
          ...{ curve, logR0, logMultiplier, spawningHabitat: byHabitat ? habitat : undefined },
          ...({ constant: {}, shepherd: { steepness, power }, survival: { mortalityRelief: steepness / 2, power } }[
            curve
          ] ?? { steepness, compensation: isCrowded ? { ages: { from: 1, to: 2 } } : undefined }),
        })),
        fleets: {
          line: atF(efforts[0], { habitats: ['east'] }),
          trawl: trawl(efforts[1], { seasons: [seasonShares.length] }),
        },
      });
    },
  );

it('has every equilibrium as a fixed point of a projected year, and as the end of a projection that settles', () => {
  let settled = 0;
  const property = fc.property(models, (input) => {
    const [model] = atStart(input);
    const assessment = new Advisor(model).at([]);
    const point = assessment.equilibria().at(1);
    const rates = point.all('rates');
    const { population } = evaluate(() => {
      const scope = scopeOf(model, constant([]));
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
  fc.assert(property, { seed: 2004, numRuns: 16, endOnFailure: true });
  expect(settled).toBeGreaterThan(10);
});
