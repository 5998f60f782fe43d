/** What the fleets do to fish of each age and length, at the estimates. It is too long to keep in a `Fit`. */
import { dependsOnLength, lengthPart, partsOf } from '../model/gear/selectivity.js';
import { gearVariation, takeOverLengths } from '../model/gear/take.js';
import type { Dynamics } from '../model/model.js';
import { seasonsOf } from '../model/parameters/fisheries.js';
import type { Scope } from '../model/parameters/scope.js';
import { groupBy, runsOf } from '../numerics/lists.js';
import type { Fleet } from '../spec/fleet.js';
import { broadcastTo, knownValues, type Operand } from '../tensor/index.js';

/** Years in which a fleet's gear takes the same from each fish of a stock. */
interface GearPeriod {
  fleet: string;
  stock: string;
  firstYear: number;
  lastYear: number;
}

export interface SelectivityAtAge extends GearPeriod {
  /** Both count from 1. */
  season: number;
  cohort: number;
  age: number;
  selectivity: number;
  /** Shares of the caught fish. Absent where none is caught. */
  retention?: number;
  killed?: number;
}

export interface SelectivityAtLength extends GearPeriod {
  /** The middle of the bin. */
  length: number;
  selectivity: number;
  retention: number;
}

const parts = ['landings', 'discards', 'deadDiscards'] as const;
export const amountKeys = parts.flatMap((part) => [`${part}Numbers`, `${part}Weight`] as const);

export interface CatchAtAge extends Record<(typeof amountKeys)[number], number> {
  fleet: string;
  year: number;
  stock: string;
  habitat: string;
  age: number;
  /** Of the fish that die, summed over the seasons. Cohorts of one age count by their mean numbers. */
  fishingMortality: number;
}

const valuesOf = (values: Operand, shape: readonly number[]): Float64Array =>
  knownValues(broadcastTo(values, [...shape])) as Float64Array;

/** The rows of each fleet, stock and period. Neighbouring periods with the same rows are joined. */
function byPeriod<Row extends object>(
  scope: Scope,
  rowsOf: (fleet: Fleet, stock: string, year: number) => Row[],
): (GearPeriod & Row)[] {
  const { years, stocks } = scope.layout;
  const isSame = (a: Row[], b: Row[]): boolean =>
    a.every((row, place) => (Object.keys(row) as (keyof Row)[]).every((key) => row[key] === b[place][key]));
  return Object.entries(scope.spec.fleets).flatMap(([name, fleet]) => {
    const runs = runsOf(years.map((year) => gearVariation(scope, fleet, year)));
    return stocks.flatMap((stock) => {
      const periods: { firstYear: number; lastYear: number; rows: Row[] }[] = [];
      for (const { start, length } of runs) {
        const [rows, lastYear, before] = [
          rowsOf(fleet, stock, years[start]),
          years[start + length - 1],
          periods.at(-1),
        ];
        if (before && isSame(before.rows, rows)) before.lastYear = lastYear;
        else periods.push({ firstYear: years[start], lastYear, rows });
      }
      return periods.flatMap(({ firstYear, lastYear, rows }) =>
        rows.map((row) => ({ fleet: name, stock, firstYear, lastYear, ...row })),
      );
    });
  });
}

/** In the middle of each of a fleet's seasons, with any part at length averaged over the lengths at each age. */
export function selectivityAtAge({ scope }: Pick<Dynamics, 'scope'>): SelectivityAtAge[] {
  const { layout } = scope;
  const [, cohorts, , places] = layout.shape;
  return byPeriod(scope, (fleet, stock, year) =>
    seasonsOf(layout, fleet).flatMap((season) => {
      const at = { year, season, timing: 0.5 };
      const [caught, kept, killed] = (['catch', 'landings', 'kill'] as const).map((quantity) =>
        quantity !== 'catch' && fleet.type === 'survey'
          ? undefined
          : valuesOf(takeOverLengths(scope, { fleet, quantity, at, years: [year] }, { stock }), [1, cohorts, places]),
      );
      return layout.cells[season].flatMap((cells, cohort) =>
        cells.flatMap(({ age, alive }, place) => {
          if (!alive || (cells[place - 1]?.alive && cells[place - 1].age === age)) return [];
          const selectivity = caught![cohort * places + place];
          const share = (part?: Float64Array): number | undefined =>
            part && selectivity > 0 ? part[cohort * places + place] / selectivity : undefined;
          const labels = { season: season + 1, cohort: cohort + 1, age };
          return { ...labels, selectivity, retention: share(kept), killed: share(killed) };
        }),
      );
    }),
  );
}

/** The parts that depend on length, of the fleets that have any. */
export function selectivityAtLength({ scope }: Pick<Dynamics, 'scope'>): SelectivityAtLength[] {
  const { lengthMiddles } = scope.layout;
  return byPeriod(scope, (fleet, stock, year) => {
    const processes = (['selectivity', 'retention'] as const).map((process) => partsOf(scope, fleet, process, stock));
    if (!processes.some(dependsOnLength)) return [];
    const [selected, kept] = processes.map((own) =>
      valuesOf(lengthPart(scope, own, { stock, years: [year] }), [1, 1, 1, lengthMiddles.length]),
    );
    return lengthMiddles.map((length, bin) => ({ length, selectivity: selected[bin], retention: kept[bin] }));
  });
}

/** By fishing fleet, year, stock, habitat and whole age, for the years and habitats in which the fleet fishes. */
export function* catchAtAge({ scope, history }: Pick<Dynamics, 'scope' | 'history'>): Generator<CatchAtAge> {
  const { years, stocks, habitats, durations, wholeAges, cells, shape } = scope.layout;
  const [, cohorts, , places] = shape;
  const meanNumbers = durations.map((_, season) => valuesOf(history.meanNumbers(season), [years.length, ...shape]));
  const cellsOfAge = cells.map((ofSeason) =>
    groupBy(
      ofSeason.flatMap((row, cohort) => row.flatMap(({ age, alive }, place) => (alive ? { age, cohort, place } : []))),
      ({ age }) => age,
    ),
  );
  for (const [fishery, { name: fleet, seasons, habitats: fished }] of scope.fisheries.entries()) {
    const rates = seasons.map((season) => valuesOf(history.rates(season, fishery), [years.length]));
    for (const { start, length, conditions } of history.eras) {
      const open = years.flatMap((_, y) => (y >= start && y < start + length && rates.some((F) => F[y] > 0) ? y : []));
      if (open.length === 0) continue;
      // For each season, what one fish gives to each of `amountKeys` at an F of 1.
      const takes = seasons.map((season) =>
        parts.flatMap((part) =>
          (['numbers', 'weight'] as const).map((unit) =>
            valuesOf(conditions[season].take(fishery, part, unit), [stocks.length, cohorts, places]),
          ),
        ),
      );
      const sumsAt = (y: number, x: number, h: number, age: number): number[] => {
        const sums = [0, 0, 0, 0, 0, 0, 0];
        for (let own = 0; own < seasons.length; own++) {
          const season = seasons[own];
          const effort = rates[own][y] * durations[season];
          const take = takes[own];
          let present = 0;
          let killed = 0;
          for (const { cohort, place } of cellsOfAge[season].get(age) ?? []) {
            const cell = (x * cohorts + cohort) * places + place;
            const fish =
              meanNumbers[season][
                (((y * stocks.length + x) * cohorts + cohort) * habitats.length + h) * places + place
              ];
            for (let key = 0; key < 6; key++) sums[key] += effort * fish * take[key][cell];
            // An age with no fish still has an F.
            present += fish + 1e-200;
            killed += (fish + 1e-200) * (take[0][cell] + take[4][cell]);
          }
          if (present > 0) sums[6] += (effort * killed) / present;
        }
        return sums;
      };
      for (const y of open) {
        for (const [x, stock] of stocks.entries()) {
          for (const h of fished) {
            for (const age of wholeAges) {
              const sums = sumsAt(y, x, h, age);
              yield {
                fleet,
                year: years[y],
                stock,
                habitat: habitats[h],
                age,
                fishingMortality: sums[6],
                landingsNumbers: sums[0],
                landingsWeight: sums[1],
                discardsNumbers: sums[2],
                discardsWeight: sums[3],
                deadDiscardsNumbers: sums[4],
                deadDiscardsWeight: sums[5],
              };
            }
          }
        }
      }
    }
  }
}
