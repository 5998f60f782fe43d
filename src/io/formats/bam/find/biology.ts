/** Natural mortality, weight, spawning output and the numbers at the start. */
import { runsOf } from '../../../../numerics/lists.js';
import type { ModelNumber, NumberDetails } from '../../../../spec/number.js';
import type { AgeSchedule } from '../../../../spec/schedule.js';
import type { Stock } from '../../../../spec/stock.js';
import type { Matrix } from '../parse/output.js';
import { areNear, farthest, isNear, rounded, sumOfProducts } from './matching.js';
import { isFree, numberOf } from './parameters.js';
import type { Translation } from './translation.js';

/** By year and age. */
export interface Biology {
  naturalMortality: number[][];
  /** The spawning output of one fish. */
  eggs: number[][];
  /** In pounds. */
  weight: number[];
  spawningTime: number;
}

/** As BAM converts them. */
const poundsIn = { klb: 1000, lb: 1, mt: 2204.62, kg: 2.20462, g: 2.20462e-3 };

/** Every weight at age that the `.rdat` has, in pounds: those of the fleets, and then of the population. */
export function allWeights({ output }: Translation): Matrix[] {
  const isWeight = /wgt|weight/;
  const ofPopulation = output.columns('a.series').filter(({ name }) => isWeight.test(name) && !name.includes('wgted'));
  const units = Object.entries(poundsIn);
  const unitOf = (name: string): number => units.findIndex(([unit]) => name.split(/[._]/).includes(unit));
  const rank = ({ name }: { name: string }): number => (unitOf(name) < 0 ? units.length : unitOf(name));
  return [
    ...output.matrices('size.age.fishery', isWeight),
    ...ofPopulation.sort((one, other) => rank(one) - rank(other)),
  ].flatMap((source) => {
    const matrix = output.byYearAndAge(source);
    const pounds = units[unitOf(source.name)]?.[1] ?? 1;
    return matrix
      ? { ...matrix, rows: matrix.rows.map((row) => row.map((weight) => rounded(weight * pounds) || 0)) }
      : [];
  });
}

function naturalMortality(translation: Translation): number[][] {
  const { output, mortality, years } = translation;
  const listed = output.atAge(/^M$/) ?? output.atAge(/^M\./);
  const fished = output.state('F.age');
  if (!fished) return years.map(() => (listed ?? output.column('a.series', 'M')).values);
  const yearly = mortality.rows.map((row, year) => row.map((total, age) => rounded(total - fished.rows[year][age], 6)));
  const isOther = (row: number[], year: number): boolean =>
    !listed || farthest(row, listed.values) > 1e-5 * Math.max(1, ...mortality.rows[year]);
  // A single odd year is a fault in Z or F, which the proof names.
  const others = yearly.filter(isOther).length;
  if (listed && others < 2) return years.map(() => listed.values);
  if (listed && yearly.every((row) => farthest(row, yearly[0]) < 1e-4))
    translation.fail(listed, 'is not Z.age less F.age.');
  let held = yearly[0];
  return yearly.map((row) => (held = farthest(row, held) < 3e-6 ? held : row));
}

/** Spawning output by age is given for one year. Where it changes, a matrix of the `.dat` has the maturity or sex ratio. */
function eggs(translation: Translation, spawningTime: number): number[][] {
  const { output, inputs, years, ages, numbers, mortality } = translation;
  const given = output.atAge(/^reprod(\.endyr)?$/) ?? output.atAge(/^reprod/) ?? output.column('a.series', 'reprod');
  const spawners =
    output.state('N.age.spawn')?.rows ??
    numbers.rows.map((row, year) => row.map((fish, age) => fish * Math.exp(-spawningTime * mortality.rows[year][age])));
  const reported = output.inYears('SSB').values;
  const misses = (rows: number[][]): number =>
    rows.filter((row, year) => !isNear(sumOfProducts(row, spawners[year]), reported[year])).length;
  const steady = years.map(() => given.values);
  if (misses(steady) < 2) return steady;
  const scale = 10 ** Math.round(Math.log10(reported[0] / sumOfProducts(given.values, spawners[0])));
  const listed = [steady, ...output.states(/reprod/).map(({ rows }) => rows)].flatMap((rows) => [
    rows,
    rows.map((row) => row.map((value) => rounded(value * scale))),
  ]);
  const fitting = listed.find((rows) => misses(rows) === 0);
  if (fitting) return fitting;

  const columns = (pattern: RegExp): number[][] =>
    output.columns('a.series').flatMap(({ name, values }) => (pattern.test(name) ? [values] : []));
  const [female, male] = [/^mat\.f/, /^mat\.m/].map((pattern) => columns(pattern)[0] ?? ages.map(() => 0));
  const shares = [...columns(/^(prop|mat)/), female.map((mature, age) => mature - male[age]), ages.map(() => 1)];
  const sizes = columns(/wgt|weight|fecund/);
  const matrices = [
    ...inputs.map(({ values }) => values),
    ...output.states(/mat|prop|fec/i).map(({ rows }) => rows.flat()),
  ];
  for (const values of matrices.filter(({ length }) => length === years.length * ages.length)) {
    const rows = years.map((_, year) => values.slice(year * ages.length, (year + 1) * ages.length));
    for (const base of [rows[rows.length - 1], rows[0]]) {
      const slopes = [
        given.values.map((value, age) => (base[age] > 0 ? value / base[age] : 0)),
        ...[1, -1].flatMap((sign) =>
          shares.flatMap((share) => sizes.map((size) => share.map((part, age) => sign * part * size[age]))),
        ),
      ];
      for (const slope of slopes) {
        const yearly = rows.map((row) =>
          row.map((value, age) => Math.max(0, rounded(given.values[age] + (value - base[age]) * slope[age]))),
        );
        if (misses(yearly) === 0) return yearly;
      }
    }
  }
  translation.fail(
    given,
    `times the spawners is not SSB in ${misses(steady)} years.${translation.needsDat('Maturity by year is')}`,
  );
  return steady;
}

export function findBiology(translation: Translation): Biology {
  const { output } = translation;
  const { numbers, mortality } = translation;
  const survival = (output.state('N.age.spawn')?.rows[1][1] ?? NaN) / numbers.rows[1][1];
  const implied = rounded(Math.abs(Math.log(survival) / mortality.rows[1][1]), 4);
  const spawningTime =
    output.find('parms', 'spawn.time') || Number.isNaN(implied)
      ? output.column('parms', 'spawn.time').values[0]
      : implied;
  const isOfPopulation = ({ name }: Matrix): boolean => /^(wgt\.(klb|lb|mt|kg|g)|weight)$/.test(name);
  const weight = allWeights(translation).find(isOfPopulation)?.rows[0] ?? output.column('a.series', 'weight').values;
  return {
    naturalMortality: naturalMortality(translation),
    eggs: eggs(translation, spawningTime),
    weight,
    spawningTime,
  };
}

/** Values by year and age: a list if they never change, and else a table with the years in which they do. */
export function tabled({ years, ages, data }: Translation, name: string, rows: number[][]): AgeSchedule {
  const runs = runsOf(rows.map(String));
  if (runs.length === 1) return rows[0];
  for (const { start } of runs)
    data.valuesAtAge.push(...ages.map((age, place) => ({ name, year: years[start], age, value: rows[start][place] })));
  return { table: name };
}

/** The deviations of the first year's older ages. BAM's penalty w·Σd² is a normal prior on each. */
function initialDeviations(translation: Translation): ModelNumber[] | undefined {
  const { output, ages } = translation;
  const column = output.find('parm.avec', /Nage/) ?? output.find('a.series', /^log\.Nage/);
  const term = output.find('like', /^lk\.Nage/);
  if (!column) return undefined;
  const deviations = ages.map((_, age) =>
    age === 0 ? 0 : column.values[age - ages.length + column.values.length] || 0,
  );
  const { estimate, ...estimation } = translation.estimationOf(column, 'parm.avec.cons');
  const weight = translation.weightOf('Nage.init') ?? 1;
  const squares = sumOfProducts(deviations, deviations);
  if (term) {
    translation.unclaimed.delete(term);
    if (![1, weight].some((times) => Math.abs(times * squares - term.values[0]) < 1e-4))
      translation.fail(term, `is ${term.values[0]}, but the squares of ${column.name} add to ${rounded(squares)}.`);
  }
  const isFixed = estimate === false || squares === 0;
  translation.penalties.push({
    kind: 'priors',
    entry: column,
    value: weight * squares,
    constant: isFixed ? -weight * squares : 0,
  });
  if (isFixed) return squares === 0 ? undefined : deviations;
  const prior =
    weight > 0 ? ({ distribution: 'normal', mean: 0, sd: rounded(Math.sqrt(0.5 / weight), 10) } as const) : undefined;
  return deviations.map((value, age) => {
    if (age === 0) return 0;
    const number: NumberDetails = { value, phase: 1, ...estimation, prior };
    translation.toStart.push(() => (number.value = 0));
    return number;
  });
}

export function stockOf(translation: Translation, biology: Biology): Stock {
  const rates = tabled(translation, 'natural_mortality', biology.naturalMortality);
  const level = translation.named(/^M[._]constant$/);
  const [first] = biology.naturalMortality;
  // An estimated level scales M at every age.
  const isScaled = level && isFree(level) && Array.isArray(rates) && areNear(first, biology.naturalMortality.at(-1)!);
  return {
    naturalMortality: isScaled
      ? first.map((rate) => ({ value: rounded(rate / level.estimate), times: numberOf(level) }))
      : rates,
    weight: biology.weight,
    fecundity: { age: tabled(translation, 'spawning_output', biology.eggs) },
    initialDeviations: initialDeviations(translation),
  };
}
