import type { Spec } from '../spec.js';
import type { GrowthCurve, LengthWeight, Stock } from '../stock.js';
import { poolOf } from '../structure.js';
import { checkSeasons } from './axes.js';
import type { Checker, Path } from './checker.js';
import { checkAgeSchedule, checkHasLengths, checkLengthSchedule } from './schedules.js';

function checkGrowthCurve(spec: Spec, check: Checker, growth: GrowthCurve, path: Path): void {
  const { length1, age1, length2, age2 } = growth;
  check.oneOf(growth, ['asymptoticLength', 'length2'], path);
  check.oneOf(growth, ['t0', 'length1'], path);
  check.require(length1 === undefined || age1 !== undefined, path, '`length1` needs its age, `age1`.');
  check.require(length2 === undefined || age2 !== undefined, path, '`length2` needs its age, `age2`.');
  check.require((age1 ?? 0) < (age2 ?? Infinity), path, '`age1` must be under `age2`.');
  if (age1 === undefined || age1 < 0) check.unused(growth, ['birthLength'], path, 'without an `age1` of 0 or more');
  if (growth.curve === 'cessation') {
    const isWhole = [growth.maxRate, length1, growth.asymptoticLength].every((part) => part !== undefined);
    check.require(isWhole, path, '`cessation` needs `maxRate`, `length1` and `asymptoticLength`.');
    check.unused(growth, ['shape', 'kByAge'], path, 'with `cessation`');
    if (growth.byCohort) check.unused(growth, ['wholeYears'], path, 'with `cessation` by cohort');
  } else {
    check.unused(growth, ['maxRate'], path, 'without `cessation`');
    if (growth.kByAge === undefined) check.unused(growth, ['wholeYears'], path, 'without `kByAge` or `cessation`');
    else check.require(length1 !== undefined, path, '`kByAge` needs `length1` with `age1`, in place of `t0`.');
    checkAgeSchedule(spec, check, growth.kByAge, [...path, 'kByAge']);
  }
  if (!growth.byCohort) return;
  const { habitat, stock, plusGroup } = growth.byCohort;
  const at = [...path, 'byCohort'];
  check.known(habitat, [...at, 'habitat'], { noun: 'habitat', valid: spec.habitats });
  check.known(stock, [...at, 'stock'], { noun: 'stock', valid: Object.keys(spec.stocks) });
  if (plusGroup === 'held' || !spec.ages.plusGroup)
    check.unused(growth.byCohort, ['habitat', 'stock'], at, 'without a `mixed` plus group');
}

function checkMovement(spec: Spec, check: Checker, movement: NonNullable<Stock['movement']>, path: Path): void {
  const habitats = { noun: 'habitat', valid: spec.habitats };
  if (movement.model === 'diffusion') {
    check.require(Object.keys(movement.attraction).length > 0, [...path, 'attraction'], 'needs at least one habitat.');
    for (const [habitat, schedule] of Object.entries(movement.attraction)) {
      check.known(habitat, [...path, 'attraction', habitat], habitats);
      checkAgeSchedule(spec, check, schedule, [...path, 'attraction', habitat]);
    }
    checkAgeSchedule(spec, check, movement.velocity, [...path, 'velocity']);
    const pairs = spec.habitats.flatMap((from, place) => spec.habitats.slice(place + 1).map((to) => [from, to]));
    const gap = pairs.find(
      ([from, to]) => (spec.distances?.[from]?.[to] ?? spec.distances?.[to]?.[from]) === undefined,
    );
    check.require(!gap, path, `diffusion needs the distance from "${gap?.[0]}" to "${gap?.[1]}", under \`distances\`.`);
    return;
  }
  const byShare = movement.routes.some((route) => route.share !== undefined);
  const leaving = new Map<string, number>();
  movement.routes.forEach((route, place) => {
    const at = [...path, 'routes', place];
    for (const end of ['from', 'to'] as const) check.known(route[end], [...at, end], habitats);
    checkSeasons(spec, check, route.seasons, [...at, 'seasons']);
    if (!check.oneOf(route, ['share', 'logOdds'], at)) return;
    checkAgeSchedule(spec, check, route.share ?? route.logOdds, [...at, byShare ? 'share' : 'logOdds']);
    if (!byShare) return;
    check.require(route.share !== undefined, at, "a stock's routes must all have a `share`, or all `logOdds`.");
    check.require(
      route.from !== route.to,
      at,
      'the share that stays is what the other routes leave. Remove this route.',
    );
    check.unused(route, ['perYear'], at, 'on a `share`');
    const key = `${route.from} ${route.seasons} ${route.fromAge}`;
    leaving.set(key, (leaving.get(key) ?? 0) + (typeof route.share === 'number' ? route.share : 0));
    check.require(
      (leaving.get(key) ?? 0) <= 1 + 1e-12,
      at,
      `the shares that leave "${route.from}" add to more than 1.`,
    );
  });
}

function checkLengthWeight(spec: Spec, check: Checker, weight: LengthWeight, path: Path): void {
  checkHasLengths(spec, check, path, { stocks: [String(path[1])] });
  for (const [key, part] of Object.entries(weight)) checkAgeSchedule(spec, check, part, [...path, key]);
}

export function checkGrowth(spec: Spec, check: Checker, growth: Stock['growth'], path: Path): void {
  if (growth && 'curve' in growth) return checkGrowthCurve(spec, check, growth, path);
  for (const key of ['meanLength', 'sdLength'] as const) checkAgeSchedule(spec, check, growth?.[key], [...path, key]);
}

function checkStock(spec: Spec, check: Checker, name: string): void {
  const stock = spec.stocks[name];
  const { growth, weight, naturalMortality, movement, sexChange } = stock;
  const path = ['stocks', name];
  const stocks = [name];
  check.known(poolOf(spec, name), [...path, 'pool'], { noun: 'spawning pool', valid: Object.keys(spec.recruitment) });
  check.known(stock.habitat, [...path, 'habitat'], { noun: 'habitat', valid: spec.habitats });

  checkGrowth(spec, check, growth, [...path, 'growth']);

  if (typeof naturalMortality === 'object' && 'lorenzen' in naturalMortality) {
    const { referenceAge, lastReferenceAge = referenceAge } = naturalMortality;
    const at = [...path, 'naturalMortality'];
    check.require(
      growth && 'curve' in growth && growth.curve === 'von-bertalanffy',
      at,
      "Lorenzen's M needs a von Bertalanffy growth curve.",
    );
    const { first, last } = spec.years;
    const { growthYear = first } = naturalMortality;
    check.require(
      first <= growthYear && growthYear <= last,
      [...at, 'growthYear'],
      `must be from ${first} to ${last}.`,
    );
    if (naturalMortality.extrapolates)
      check.require(spec.ages.last - spec.ages.first >= 2, [...at, 'extrapolates'], 'needs at least three ages.');
    const inOrder = spec.ages.first <= referenceAge && referenceAge <= Math.min(lastReferenceAge, spec.ages.last);
    check.require(
      inOrder,
      at,
      `the reference ages must be in order and start from ${spec.ages.first} to ${spec.ages.last}.`,
    );
  } else if (typeof naturalMortality === 'object' && 'juvenile' in naturalMortality)
    check.require(growth, [...path, 'naturalMortality'], 'follows length, so the stock needs `growth`.');
  else checkAgeSchedule(spec, check, naturalMortality, [...path, 'naturalMortality']);

  if (typeof weight === 'object' && 'coefficient' in weight && !('curve' in weight))
    checkLengthWeight(spec, check, weight, [...path, 'weight']);
  else checkAgeSchedule(spec, check, weight, [...path, 'weight']);
  if (stock.sampleWeight) checkLengthWeight(spec, check, stock.sampleWeight, [...path, 'sampleWeight']);
  checkAgeSchedule(spec, check, stock.catchWeight, [...path, 'catchWeight']);
  for (const key of ['maturity', 'fecundity'] as const) {
    checkAgeSchedule(spec, check, stock[key]?.age, [...path, key, 'age']);
    checkLengthSchedule(spec, check, stock[key]?.length, { path: [...path, key, 'length'], stocks });
  }
  if (stock.fecundity && !stock.fecundity.timesWeight)
    check.unused(stock.fecundity, ['startingWeight'], [...path, 'fecundity'], 'without `timesWeight`');

  if (movement) checkMovement(spec, check, movement, [...path, 'movement']);
  if (sexChange) {
    const at = [...path, 'sexChange'];
    checkSeasons(spec, check, sexChange.seasons, [...at, 'seasons']);
    for (const key of ['probability', 'equilibriumProbability'] as const)
      checkAgeSchedule(spec, check, sexChange[key], [...at, key]);
    if (check.known(sexChange.to, [...at, 'to'], { noun: 'stock', valid: Object.keys(spec.stocks) })) {
      check.require(
        sexChange.to !== name && poolOf(spec, sexChange.to) === poolOf(spec, name),
        [...at, 'to'],
        'must be another stock of the same spawning pool.',
      );
    }
  }
}

export function checkStocks(spec: Spec, check: Checker): void {
  const stocks = Object.keys(spec.stocks);
  for (const name of stocks) checkStock(spec, check, name);
  for (const [group, members] of Object.entries(spec.groups ?? {})) {
    check.require(!stocks.includes(group), ['groups', group], 'is the name of a stock too. Rename the group.');
    members.forEach((member, place) => check.known(member, ['groups', group, place], { noun: 'stock', valid: stocks }));
  }
  for (const [from, row] of Object.entries(spec.distances ?? {})) {
    check.known(from, ['distances', from], { noun: 'habitat', valid: spec.habitats });
    for (const to of Object.keys(row))
      check.known(to, ['distances', from, to], { noun: 'habitat', valid: spec.habitats });
  }
}
