/** The modules that are by age or length. */
import { catchAtAge, selectivityAtAge, selectivityAtLength } from '../../../estimate/at-age.js';
import type { Dynamics } from '../../../model/model.js';
import { groupBy, total } from '../../../numerics/lists.js';
import { broadcastTo, knownValues } from '../../../tensor/index.js';
import { partOf, rowsAt, scaled, type Cells, type Source } from './rows.js';

export function ageModules({ fit, dynamics, factors }: Source): Record<string, Cells[]> {
  const caught = [...catchAtAge(dynamics)];
  const byAge = (label: string, valueOf: (row: (typeof caught)[number]) => number): Cells[] =>
    caught.flatMap((row) =>
      rowsAt({ year: row.year, fleet: row.fleet, age: row.age, ...partOf(row) }, { [label]: scaled(valueOf(row)) }),
    );
  const ends = ({ firstYear, lastYear }: { firstYear: number; lastYear: number }): number[] => [
    ...new Set([firstYear, lastYear]),
  ];
  const { ages, rows } = fit.numbersAtAge;
  return {
    CATCH_AT_AGE: byAge('catch_dead', (row) => (row.landingsNumbers + row.deadDiscardsNumbers) * factors.numbers),
    F_AT_AGE: byAge('fishing_mortality', (row) => row.fishingMortality),
    NUMBERS_AT_AGE: rows.flatMap((row) =>
      ages.flatMap((age, place) =>
        rowsAt(
          { year: row.year, age, beg_mid: 'B', ...partOf(row) },
          { abundance: scaled(row.numbers[place], factors.numbers) },
        ),
      ),
    ),
    ...scheduleModules(dynamics, factors.weight),
    AGE_SELEX: selectivityAtAge(dynamics).flatMap(({ fleet, season, cohort, age, ...row }) =>
      ends(row).flatMap((year) =>
        rowsAt(
          { year, fleet, season, settlement: cohort, age, ...partOf(row) },
          { selectivity_age: scaled(row.selectivity), retention: scaled(row.retention) },
        ),
      ),
    ),
    LEN_SELEX: selectivityAtLength(dynamics).flatMap(({ fleet, length, ...row }) =>
      ends(row).flatMap((year) =>
        rowsAt(
          { year, fleet, length_bins: length, ...partOf(row) },
          { selectivity_length: scaled(row.selectivity), retention: scaled(row.retention) },
        ),
      ),
    ),
  };
}

/** Biomass and M at the start of each year, for the cohorts that are alive then. */
function scheduleModules({ scope, history }: Dynamics, tonnes: number): Record<string, Cells[]> {
  const { years, stocks, habitats, cells, shape } = scope.layout;
  const [, cohorts, , places] = shape;
  const numbers = knownValues(history.numbers(0)) as Float64Array;
  const [biomass, natural]: Cells[][] = [[], []];
  years.forEach((year, y) => {
    const [start] = history.years[y].conditions;
    const [weights, rates] = [start.weight(), start.naturalMortality()].map(
      (values) => knownValues(broadcastTo(values, [stocks.length, cohorts, places])) as Float64Array,
    );
    stocks.forEach((stock, x) =>
      cells[0].forEach((row, cohort) => {
        for (const [age, own] of groupBy(
          [...row.keys()].filter((place) => row[place].alive),
          (place) => row[place].age,
        )) {
          const at = { year, age, growth_pattern: stock, settlement: cohort + 1, beg_mid: 'B' };
          const first = (x * cohorts + cohort) * places;
          natural.push(...rowsAt(at, { natural_mortality: scaled(rates[first + own[0]]) }));
          habitats.forEach((area, h) => {
            const fish = (((y * stocks.length + x) * cohorts + cohort) * habitats.length + h) * places;
            const mass = total(own.map((place) => numbers[fish + place] * weights[first + place]));
            biomass.push(...rowsAt({ ...at, area }, { biomass: scaled(mass, tonnes) }));
          });
        }
      }),
    );
  });
  return { BIOMASS_AT_AGE: biomass, Natural_Mortality: natural };
}
