/** The stock-recruit curve, its deviations and their penalties. */
import { range, total } from '../../../../numerics/lists.js';
import type { YearRange } from '../../../../spec/fields.js';
import type { SpecInput } from '../../../../spec/spec.js';
import type { Column } from '../parse/output.js';
import type { Biology } from './biology.js';
import { isNear, rounded, sumOfProducts } from './matching.js';
import { fixedParameter, numberOf, type BamParameter } from './parameters.js';
import type { Translation } from './translation.js';

type Pool = SpecInput['recruitment'][string];
type Deviations = NonNullable<Pool['deviations']>;

export interface Recruitment {
  pool: Pool;
  spawning: NonNullable<SpecInput['spawning']>;
  /** Years from spawning to recruitment. */
  lag: number;
}

interface Relation {
  curve: 'constant' | 'beverton-holt' | 'ricker';
  lag: number;
  followsBiology: boolean;
}

/** Log R0 has one digit fewer to spare than other values. */
const tolerance = 3e-5;

/** Unfished spawning output of one recruit, under each year's biology. */
function spawnPerRecruit({ naturalMortality, eggs, spawningTime }: Biology): number[] {
  return naturalMortality.map((rates, year) => {
    let alive = 1;
    const spawners = rates.map((rate, age) => {
      const present = age === rates.length - 1 ? alive / -Math.expm1(-rate) : alive;
      alive *= Math.exp(-rate);
      return present * Math.exp(-rate * spawningTime);
    });
    return sumOfProducts(spawners, eggs[year]);
  });
}

/** The penalty w·Σd² on the first or the last deviations. Its entry of `like` says how many they are. */
function shrinkageOf(
  translation: Translation,
  years: number[],
  deviations: number[],
): NonNullable<Deviations['shrinkage']> {
  return (
    [
      ['lk.SRearly', 'R.init'],
      ['lk.SRend', 'R.end'],
    ] as const
  ).flatMap(([name, weightName], isLate) => {
    const entry = translation.output.find('like', name);
    const weight = translation.weightOf(weightName) ?? 1;
    if (!entry) return [];
    translation.unclaimed.delete(entry);
    if (entry.values[0] === 0 || weight === 0) return [];
    const partOf = (all: number[], count: number): number[] => (isLate ? all.slice(-count) : all.slice(0, count));
    const squares = (count: number): number => sumOfProducts(partOf(deviations, count), partOf(deviations, count));
    const count = range(1, years.length).find((each) =>
      [1, weight].some((times) => isNear(times * squares(each), entry.values[0])),
    );
    if (count === undefined)
      return (
        translation.fail(
          entry,
          `is not the sum of the squares of any number of the ${isLate ? 'last' : 'first'} recruitment deviations.`,
        ),
        []
      );
    translation.penalties.push({ kind: 'recruitment', entry, value: weight * squares(count), constant: 0 });
    return { from: partOf(years, count)[0], to: partOf(years, count)[count - 1], weight };
  });
}

function deviationsOf(translation: Translation, column: Column, places: number[], sd: BamParameter): Deviations {
  const years = places.map((place) => translation.years[place]);
  const values = places.map((place) => column.values[place]);
  const correlation = translation.named(/autocorr/i);
  const weight = translation.weightOf('R') ?? 1;
  const density = (shift: number): number =>
    total(
      values.map(
        (value, place) =>
          (value - (correlation?.estimate ?? 0) * (values[place - 1] ?? 0) + shift) ** 2 / (2 * sd.estimate ** 2) +
          Math.log(sd.estimate),
      ),
    );
  const entry = translation.output.column('like', 'lk.SRfit');
  const isListed = (shift: number): boolean =>
    [1, weight].some((times) => Math.abs(times * density(shift) - entry.values[0]) < 1e-3);
  const shift = isListed(0) ? 0 : sd.estimate ** 2 / 2;
  translation.unclaimed.delete(entry);
  translation.penalties.push({
    kind: 'recruitment',
    entry,
    value: weight * (isListed(shift) ? density(shift) : entry.values[0]),
    constant: 0,
  });
  const shrinkage = shrinkageOf(translation, years, values);
  const deviations: Deviations = {
    sd: numberOf(sd),
    correlation: (correlation && numberOf(correlation)) || undefined,
    from: years[0],
    to: years[years.length - 1],
    sumToZero: Math.abs(total(values)) < 1e-3 || undefined,
    shiftedDensity: shift > 0 || undefined,
    shrinkage: shrinkage.length > 0 ? shrinkage : undefined,
    weight: weight === 1 ? undefined : weight,
    ...translation.estimationOf(column),
  };
  const starts = deviations.estimate === false ? values : translation.startsOf(column, years.length);
  translation.startFrom(deviations, 'recruitment_deviations', years, { estimates: values, starts });
  return deviations;
}

/** The latest run of years whose recruits have a given mean. */
export function yearsWithMean(years: number[], recruits: number[], mean: number): YearRange | undefined {
  for (let last = recruits.length - 1; last >= 0; last--)
    for (let first = last; first >= 0; first--)
      if (isNear(total(recruits.slice(first, last + 1)) / (last - first + 1), mean, 5e-7))
        return { from: years[first], to: years[last] };
  return undefined;
}

export function findRecruitment(translation: Translation, biology: Biology): Recruitment {
  const { output, years, ages, numbers } = translation;
  const reported = (listed: Column, role: RegExp, value = listed.values[0]): BamParameter => {
    const found = translation.solved(value, { of: listed.name, role });
    return typeof found === 'number' ? fixedParameter(listed, value) : found;
  };
  const r0 = (): Column => output.column('parms', 'R0');
  const logR0 = translation.named(/^log[._]?R0$/i) ?? reported(r0(), /R0/, Math.log(r0().values[0]));
  const sd = translation.named(/^(rec|R)[._]sigma/i) ?? reported(output.column('parms', 'R.sigma.par'), /sigma/);
  const listedSteepness = output.find('parms', /steep/i);
  const steepness = translation.named(/steep/i) ?? (listedSteepness && reported(listedSteepness, /steep/));
  const column =
    output.yearly('parm.tvec').find(({ name }) => /^(?!.*[._][Fq][._]).*rec/.test(name)) ?? output.inYears('logR.dev');
  const given = [...years.keys()].filter((place) => column.values[place]);
  const places = given.length > 0 ? range(given[0], given[given.length - 1]) : [];
  const [recruits, spawn, unfished] = [
    numbers.rows.map(([first]) => first),
    output.inYears('SSB').values,
    spawnPerRecruit(biology),
  ];

  function median({ curve, lag, followsBiology }: Relation, place: number): number {
    const [level, h, parents] = [Math.exp(logR0.estimate), steepness?.estimate ?? NaN, place - lag];
    const depletion = spawn[parents] / (level * unfished[followsBiology ? parents : 0]);
    if (curve === 'constant') return level;
    return (
      level *
      depletion *
      (curve === 'ricker' ? Math.exp(h * (1 - depletion)) : (4 * h) / (1 - h + (5 * h - 1) * depletion))
    );
  }
  const spawnAsRecruits = biology.eggs[0][0] > 0 && (output.state('N.age.spawn')?.rows[1][0] ?? 1) > 0;
  const usualLag = ages[0] === 0 && spawnAsRecruits ? 1 : ages[0];
  const relations = (['constant', 'beverton-holt', 'ricker'] as const).flatMap((curve) =>
    [...new Set([usualLag, 1, 0])].flatMap((lag) =>
      [false, true].map((followsBiology): Relation => ({ curve, lag, followsBiology })),
    ),
  );
  const agreeing = (relation: Relation): number =>
    places.filter((place) =>
      isNear(median(relation, place) * Math.exp(column.values[place]), recruits[place], tolerance),
    ).length;
  const relation = relations.reduce((best, each) => (agreeing(each) > agreeing(best) ? each : best));
  if (agreeing(relation) < places.length / 2)
    translation.fail(
      output.inYears('recruits'),
      'do not follow R0, a Beverton-Holt curve or a Ricker curve, times e to their deviations.',
    );

  const deviations = places.length > 0 ? deviationsOf(translation, column, places, sd) : undefined;
  const pool: Pool = { curve: relation.curve, logR0: numberOf(logR0) };
  if (relation.curve !== 'constant')
    pool[relation.curve === 'ricker' ? 'logAlpha' : 'steepness'] = numberOf(steepness!);
  // The years before the first deviation show whether the listed correction was applied.
  const isUncorrected = places[0] > 1 && isNear(median(relation, places[0] - 1), recruits[places[0] - 1], tolerance);
  const bias = isUncorrected ? 1 : output.scalar('parms', /biascor/i) || Math.exp(sd.estimate ** 2 / 2);
  if (deviations && isNear(bias, Math.exp(sd.estimate ** 2 / 2)))
    Object.assign(deviations, { biasCorrection: 'full', medianCurve: true });
  else if (bias !== 1) {
    // The initial equilibrium has no correction if deviations start at once.
    const blocks = deviations && [{ from: deviations.from! - Number(places[0] === 0), to: deviations.to, value: 0 }];
    pool.logMultiplier = { value: rounded(Math.log(bias)), blocks };
    if (deviations?.to === years[years.length - 1])
      translation.warn(
        column,
        `reference points will lack BAM's fixed bias correction of ${bias}, as the last year has a deviation in its place.`,
      );
  }
  const after = (places.at(-1) ?? Infinity) + 1;
  if (after < years.length && !isNear(bias * median(relation, after), recruits[after], tolerance)) {
    const meanOf = yearsWithMean(years, recruits.slice(0, after), recruits[after]);
    pool.recent = meanOf && { from: years[after], meanOf };
  }

  const { lag, followsBiology } = relation;
  const spawning = {
    timing: biology.spawningTime,
    settlements: lag === ages[0] ? undefined : { recruits: { delay: lag, age: ages[0] } },
    countsOwnRecruits: (lag === 0 && biology.eggs[0][0] > 0) || undefined,
    curveFollowsBiology: followsBiology || undefined,
  };
  return { pool: { ...pool, deviations }, spawning, lag };
}
