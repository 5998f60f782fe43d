import { simulateData } from '../src/diagnostics/simulation/simulate.js';
import { range } from '../src/numerics/lists.js';
import { randomStream } from '../src/numerics/random.js';
import { parseSpec } from '../src/spec/parse.js';
import type { Spec } from '../src/spec/spec.js';

export interface Size {
  years: number;
  seasons: number;
  ages: number;
  stocks: number;
  habitats: number;
  fleets: number;
}

/** 1,889 parameters. */
export const porchSize: Size = { years: 132, seasons: 3, ages: 30, stocks: 2, habitats: 2, fleets: 10 };
export const smallSize: Size = { years: 30, seasons: 1, ages: 12, stocks: 1, habitats: 1, fleets: 2 };

/** The fixed inputs of the benchmark model, which its TMB twin reads too. */
export function biologyOf({ years, seasons, ages, stocks, habitats, fleets }: Size) {
  const byAge = (value: (age: number) => number): number[] => range(1, ages).map(value);
  return {
    spawningSeason: seasons > 1 ? 1 : 0,
    naturalMortality: range(0, stocks - 1).map((stock) => byAge((age) => (age === 1 ? 0.6 : 3 / ages + 0.02 * stock))),
    weight: byAge((age) => 10 * (1 - Math.exp((-6 * age) / ages)) ** 3),
    fecundity: byAge((age) => (age === 1 ? 0 : (1 - Math.exp((-5 * age) / ages)) ** 5)),
    retention: byAge((age) => Math.min(1, age / 3)),
    releaseMortality: 0.5,
    attraction: range(0, stocks - 1).map((stock) =>
      range(0, habitats - 1).map((habitat) => (habitat % stocks === stock ? 3 : 1)),
    ),
    distance: range(0, habitats - 1).map((from) => range(0, habitats - 1).map((to) => 100 * Math.abs(from - to))),
    habitatOfFleet: range(0, fleets - 1).map((fleet) => fleet % habitats),
    catchability: (0.2 * Math.min(habitats, fleets)) / fleets,
    /** Indices and compositions cover the last years. */
    sampledYears: Math.min(years, 25),
    sd: { landings: 0.1, index: 0.25, effort: 0.4, recruitment: 0.4 },
    correlation: 0.5,
    sampleSize: 100,
  };
}

/** A model of any size in Porch's structure, with simulated data: landings, an index and ages for each fleet. */
export function simulatedModel(size: Size): Spec {
  const biology = biologyOf(size);
  const { sd, correlation } = biology;
  const named = <Entry>(prefix: string, count: number, entry: (place: number) => Entry) =>
    Object.fromEntries(range(0, count - 1).map((place) => [`${prefix}${place}`, entry(place)]));
  const rows = (count: number) =>
    range(0, size.fleets - 1).flatMap((fleet) =>
      range(size.years - count + 1, size.years).map((year) => ({ fleet: `fleet${fleet}`, year })),
    );
  const moves = size.habitats > 1;

  const template = parseSpec({
    formatVersion: 1,
    units: { numbers: 'thousands', weight: 'kg' },
    years: { first: 1, last: size.years },
    seasons: size.seasons,
    ages: { first: 1, last: size.ages, plusGroup: false, birthday: 'spawning' },
    spawning: { seasonShares: range(0, size.seasons - 1).map((season) => Number(season === biology.spawningSeason)) },
    habitats: range(0, size.habitats - 1).map((habitat) => `habitat${habitat}`),
    distances: named('habitat', size.habitats, (from) =>
      named('habitat', size.habitats, (to) => biology.distance[from][to]),
    ),
    parameters: moves ? { velocity: { value: 40, min: 1 } } : {},
    stocks: named('stock', size.stocks, (stock) => ({
      naturalMortality: biology.naturalMortality[stock],
      weight: biology.weight,
      fecundity: { age: biology.fecundity },
      movement: moves
        ? {
            model: 'diffusion',
            velocity: { sameAs: 'velocity' },
            attraction: named('habitat', size.habitats, (habitat) => biology.attraction[stock][habitat]),
          }
        : undefined,
    })),
    recruitment: named('stock', size.stocks, (stock) => ({
      curve: 'beverton-holt',
      logR0: { value: 8 + stock, phase: 1 },
      alpha: { value: 20, phase: 1 },
      deviations: { sd: sd.recruitment, correlation },
    })),
    fleets: named('fleet', size.fleets, (fleet) => ({
      habitats: [`habitat${biology.habitatOfFleet[fleet]}`],
      fishing: {
        method: 'effort',
        catchability: biology.catchability,
        effort: { value: 1, deviations: { sd: sd.effort, correlation } },
      },
      selectivity: {
        age: range(1, size.ages).map((age) => ({ value: Math.min(1, age / (2 + (fleet % 5))), phase: 1 })),
      },
      retention: { age: biology.retention },
      releaseMortality: biology.releaseMortality,
    })),
    data: {
      catches: rows(size.years).map((row) => ({ ...row, unit: 'weight', value: 1, sd: sd.landings })),
      indices: rows(biology.sampledYears).map((row) => ({ ...row, value: 1, sd: sd.index })),
      ageCompositions: rows(biology.sampledYears).map((row) => ({
        ...row,
        sampleSize: biology.sampleSize,
        bins: range(1, size.ages),
        counts: Array<number>(size.ages).fill(1),
      })),
    },
  });
  return simulateData(template, { random: randomStream(1), newDeviations: true }).spec;
}
