import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { buildModel, traceModel, type Evaluation } from '../src/model/model.js';
import { range } from '../src/numerics/lists.js';
import { parseSpec } from '../src/spec/parse.js';
import { constant, evaluate, type Tensor } from '../src/tensor/index.js';
import { sharedPath } from './shared.js';

/** One stock, one habitat, one season and one fleet at F = 0.2, with nothing estimated. Top-level keys are replaced. */
export function smallModel(changes = {}) {
  return {
    formatVersion: 1,
    units: { numbers: 'thousands', weight: 'kg' },
    years: { first: 2001, last: 2010 },
    ages: { first: 1, last: 6 },
    stocks: { snapper: smallStock() },
    recruitment: { snapper: smallPool() },
    fleets: { line: smallFleet() },
    ...changes,
  };
}

export function smallStock(changes = {}) {
  return {
    naturalMortality: 0.2,
    weight: { curve: 'logistic', midpoint: 3, slope: 1, asymptote: 4 },
    maturity: { age: { curve: 'logistic', midpoint: 2.5, slope: 2 } },
    ...changes,
  };
}

export function smallPool(changes = {}) {
  return { curve: 'beverton-holt', logR0: Math.log(1000), steepness: 0.75, ...changes };
}

export function smallFleet(changes = {}) {
  return {
    fishing: { method: 'effort', effort: 0.2 },
    selectivity: { age: { curve: 'logistic', midpoint: 2, slope: 1.5 } },
    ...changes,
  };
}

/** Evaluates chosen tensors of a model at its starting values. */
export function valuesOf<Key extends string>(input: unknown, choose: (evaluation: Evaluation) => Record<Key, Tensor>) {
  const model = buildModel(parseSpec(input));
  return evaluate(() => choose(traceModel(model, constant(model.parameters.map(({ start }) => start)))));
}

/** Each value is within a relative tolerance of its expectation. */
export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-10) {
  expect(actual.length).toBe(expected.length);
  Array.from(expected).forEach((value, place) => {
    const message = `entry ${place}: ${actual[place]} against ${value}`;
    expect(Math.abs(actual[place] - value), message).toBeLessThanOrEqual(tolerance * Math.abs(value) + 1e-300);
  });
}

/** Rows of the series table, from the first year on. */
export function seriesRows(name: string, first: number, values: number[]) {
  return values.map((value, step) => ({ name, year: first + step, value }));
}

const readJson = (...path: string[]) => JSON.parse(readFileSync(sharedPath(...path), 'utf8'));

/** A worked case of Porch's dynamics, with its model. Years count from 1. */
export function workedCase(name: 'natal-spawning' | 'habitat-spawning') {
  const { input, expected } = readJson('cases', `${name}.json`);
  const byName = (entries, make) => Object.fromEntries(entries.map((entry) => [entry.name, make(entry)]));
  const byHabitat = (make) => Object.fromEntries(input.habitats.map((habitat, place) => [habitat, make(place)]));
  const model = {
    formatVersion: 1,
    units: { numbers: 'fish', weight: 'kg' },
    years: { first: 1, last: input.years },
    seasons: input.seasons,
    ages: { first: 0, last: 12, plusGroup: false, birthday: 'spawning', classes: input.classes },
    habitats: input.habitats,
    distances: byHabitat((from) => byHabitat((to) => input.distance[from][to])),
    spawning: { seasonShares: input.spawningShare, recruitDelay: input.recruitAgeSeasons },
    stocks: byName(input.stocks, (stock) => ({
      naturalMortality: { byClass: stock.naturalMortality },
      growth: { meanLength: { byClass: stock.meanLength }, sdLength: { byClass: stock.sdLength } },
      weight: { byClass: stock.weight },
      fecundity: { age: { byClass: stock.fecundity } },
      movement: {
        model: 'diffusion',
        attraction: byHabitat((habitat) => ({ byClass: stock.attraction.map((row) => row[habitat]) })),
        velocity: { byClass: stock.velocity },
      },
    })),
    recruitment: byName(input.stocks, (stock) => ({
      curve: input.curve,
      logR0: Math.log(stock.virginRecruits),
      alpha: stock.alpha,
      ...(input.spawning === 'habitat' ? { spawningHabitat: stock.spawningHabitat } : {}),
      deviations: { sd: 1, values: `${stock.name} deviations`, estimate: false },
    })),
    fleets: byName(input.fleets, (fleet) => ({
      type: fleet.directed ? 'directed' : 'bycatch',
      habitats: fleet.habitats,
      fishing: { method: 'effort', catchability: fleet.catchability, effort: { series: `${fleet.name} effort` } },
      selectivity: { age: { byClass: fleet.vulnerability } },
      releaseMortality: fleet.releaseMortality,
      ...(Array.isArray(fleet.sizeLimit)
        ? { retention: 1, sizeLimit: { series: `${fleet.name} limit` } }
        : { retention: 0 }),
    })),
    data: {
      series: [
        ...input.stocks.flatMap((stock) => seriesRows(`${stock.name} deviations`, 1, stock.recruitmentDeviations)),
        ...input.fleets.flatMap((fleet) => [
          ...seriesRows(`${fleet.name} effort`, 1, fleet.effort),
          ...seriesRows(`${fleet.name} limit`, 1, Array.isArray(fleet.sizeLimit) ? fleet.sizeLimit : []),
        ]),
      ],
    },
  };
  return { input, expected, model };
}

/** The model comparison project's simulated stock at its true parameters, with its true states. */
export function modelComparison() {
  const { om_input: truth, om_output: states, em_input: data } = readJson('data', 'model-comparison', 'case-1.json');
  const { 'A50.sel1': midpoint, 'slope.sel1': slope } = truth.sel_fleet.fleet1;
  const model = {
    formatVersion: 1,
    units: { numbers: 'fish', weight: 'tonnes' },
    years: { first: 1, last: truth.nyr },
    ages: { first: 1, last: truth.nages },
    stocks: {
      stock: {
        naturalMortality: truth.M,
        weight: truth['W.mt'],
        maturity: { age: truth['mat.age'] },
        femaleShare: 0.5,
      },
    },
    recruitment: {
      stock: {
        curve: 'beverton-holt',
        logR0: Math.log(truth.R0),
        steepness: truth.h,
        deviations: { sd: truth.logR_sd, from: 2, values: 'deviations', estimate: false },
      },
    },
    initial: { fishing: 'first-year' },
    fleets: {
      fleet: {
        fishing: { method: 'effort', effort: { series: 'F' } },
        selectivity: { age: { curve: 'logistic', midpoint, slope } },
      },
    },
    data: {
      series: [
        ...seriesRows('F', 1, states.f),
        ...seriesRows(
          'deviations',
          2,
          range(1, truth.nyr - 1).map((year) => truth['logR.resid'][year]),
        ),
      ],
    },
  };
  return { truth, states, data, model };
}
