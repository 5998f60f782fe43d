import { range } from '../../numerics/lists.js';
import { domainOf, naturalDomain } from '../domains.js';
import { isEstimated, isNumberDetails, type NumberDetails } from '../number.js';
import { suggest } from '../problems.js';
import type { Spec } from '../spec.js';
import { numberFinder, placedNumbers, type PlacedNumber } from '../walk.js';
import { describeYears, type Checker, type Path } from './checker.js';
import { sizeLimits } from './size.js';

type Detailed = PlacedNumber & { number: NumberDetails };

/** Requires a series to exist and, if years are given, to have a value in each. */
export function checkSeries(
  spec: Spec,
  check: Checker,
  { name, path, years = [] }: { name?: string; path: Path; years?: number[] },
): void {
  if (name === undefined) return;
  const listed = new Set(
    spec.data.series.flatMap((row) =>
      row.name === name && (years.length === 0 || row.season === undefined) ? row.year : [],
    ),
  );
  const names = [...new Set(spec.data.series.map((row) => row.name))];
  if (!check.require(names.includes(name), path, `series "${name}" is not in the series table.${suggest(name, names)}`))
    return;
  const missing = years.filter((year) => !listed.has(year));
  check.require(
    missing.length === 0,
    path,
    `series "${name}" has no yearly value for ${describeYears(missing)}. Add the rows: a missing year is not taken as 0.`,
  );
}

/** Requires a run of deviations to be in order and near the model's years. */
export function checkDeviationYears(spec: Spec, check: Checker, run: { from?: number; to?: number }, path: Path): void {
  const { from = spec.years.first, to = spec.years.last } = run;
  const near = from >= spec.years.first - sizeLimits.ages && to <= spec.years.last + sizeLimits.ages;
  if (check.ordered({ from, to }, path))
    check.require(near, path, `${from} to ${to} is far outside the model's years.`);
}

function checkRange(spec: Spec, check: Checker, entry: PlacedNumber): void {
  const { number, path } = entry;
  const { lower, upper } = naturalDomain(spec, entry);
  const values =
    typeof number === 'number'
      ? [number]
      : [number.value ?? [], spec.data.series.flatMap((row) => (row.name === number.series ? row.value : []))].flat();
  // A correlation of 1 is a random walk, which can be fixed but not estimated.
  const slack = ['correlation', 'yearCorrelation'].includes(String(path.at(-1))) ? 1e-3 + 1e-12 : 0;
  const outside = values.find((value) => value < lower - slack || value > upper + slack);
  const allowed = upper === Infinity ? `at least ${lower}` : `from ${slack ? -1 : lower} to ${slack ? 1 : upper}`;
  check.require(outside === undefined, path, `${outside} is not possible here: it must be ${allowed}.`);
  if (path.at(-1) === 'sd' && path.at(-2) === 'deviations')
    check.require(!values.includes(0), path, 'must be above 0. For no deviations, remove them.');
}

function checkEstimation(spec: Spec, check: Checker, entry: Detailed): void {
  const { number, path } = entry;
  const { value, min, max, prior } = number;
  if (value === undefined) {
    check.require(
      !number.estimate,
      [...path, 'estimate'],
      'a parameter without a `value` cannot be estimated. Estimate a `times` or `plus` on it.',
    );
    return check.unused(
      number,
      ['phase', 'prior', 'scale', 'softBounds'],
      path,
      'on a parameter without a `value` of its own',
    );
  }
  const { lower, upper } = domainOf(spec, entry);
  if (
    isEstimated(number) &&
    check.require(lower < upper, path, `min (${lower}) must be under max (${upper}). To fix it, give a bare value.`)
  ) {
    const inside = value >= (min ?? -Infinity) && value <= (max ?? Infinity);
    check.require(inside, path, `starts at ${value}, outside its bounds of ${lower} and ${upper}.`);
    check.require(number.scale !== 'log' || value > 0, path, 'must start above 0 to be searched on a log scale.');
  }
  const bounded = Number.isFinite(lower) && Number.isFinite(upper);
  if (number.softBounds || prior?.distribution.endsWith('beta'))
    check.require(bounded, path, 'a beta prior or soft bounds need `min` and `max`.');
  if (prior?.distribution === 'beta' && bounded) {
    const { lower: from = lower, upper: to = upper } = prior;
    check.require(from <= lower && to >= upper, [...path, 'prior'], `must span the bounds, ${lower} to ${upper}.`);
    const room = (prior.mean - from) * (to - prior.mean);
    check.require(
      room > prior.sd ** 2,
      [...path, 'prior'],
      `no beta distribution from ${from} to ${to} has this mean and sd. Lower the sd, or widen the bounds.`,
    );
  }
  if (prior?.distribution === 'lognormal' || prior?.distribution === 'gamma') {
    const least = ('shift' in prior ? prior.shift : 0) ?? 0;
    check.require(value > least, path, `must be above ${least} to have this ${prior.distribution} prior.`);
  }
}

/** Numbers that are read once for all years. */
const timeless =
  /\.(deviations\.(sd|correlation|innovationCorrelation)|trend\.\w+|cycle\.plus\.\d+|initialF(\.bySeason\.\d+|\.multiplier|\.total)?|initialDeviations\.\d+|prehistoric\.logRecruits)$|\.compensation\.|^processVariance|\.(age|length|survival)Deviations\.|\.fishing\.deviations\./;

function checkVariation(spec: Spec, check: Checker, { number, name, path }: Detailed): void {
  const { series, blocks = [], environment, deviations, min, max } = number;
  const years = range(spec.years.first, spec.years.last);
  if (timeless.test(name))
    check.unused(
      number,
      ['series', 'blocks', 'cycle', 'trend', 'environment', 'deviations'],
      path,
      'here, as this parameter is the same in all years',
    );
  checkSeries(spec, check, { name: series, path: [...path, 'series'], years });
  checkSeries(spec, check, { name: environment?.covariate, path: [...path, 'environment', 'covariate'], years });
  blocks.forEach((block, place) => {
    const at = [...path, 'blocks', place];
    check.oneOf(block, ['value', 'plus', 'timesExp', 'step', 'plusLogit'], at);
    check.ordered(block, at);
    check.require(
      blocks.findIndex(({ from }) => from === block.from) === place,
      at,
      `another block starts in ${block.from} too.`,
    );
  });
  if (deviations) {
    if (!deviations.standardised)
      check.unused(
        deviations,
        ['innovationCorrelation', 'correlationTerm', 'logSdTerm', 'unitVarianceWeight'],
        [...path, 'deviations'],
        'unless they are standardised',
      );
    checkDeviationYears(spec, check, deviations, [...path, 'deviations']);
    checkSeries(spec, check, { name: deviations.values, path: [...path, 'deviations', 'values'] });
  }
  const addsToLogit = blocks.some(({ plusLogit }) => plusLogit !== undefined);
  if (addsToLogit || number.trend?.bounded || environment?.link === 'bounded' || deviations?.link === 'bounded') {
    check.require(min !== undefined && max !== undefined, path, 'a bounded link needs `min` and `max`.');
  }
}

/** Each `sameAs` within a number, its own and those of its modifiers. */
function tiesWithin(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, child]) => (key === 'sameAs' ? String(child) : tiesWithin(child)));
}

function checkTies(check: Checker, placed: PlacedNumber[], detailed: Detailed[]): void {
  const find = numberFinder(placed);
  const settled = new Set<PlacedNumber>();
  const leadsBack = (entry: PlacedNumber | undefined, trail: PlacedNumber[]): boolean => {
    if (!entry || settled.has(entry)) return false;
    if (trail.includes(entry) || trail.length > 100) return true;
    const loops = tiesWithin(entry.number).some((tie) => leadsBack(find(tie), [...trail, entry]));
    if (!loops) settled.add(entry);
    return loops;
  };
  const used = new Set<PlacedNumber | undefined>();
  for (const entry of detailed) {
    const { sameAs } = entry.number;
    if (sameAs === undefined) continue;
    const path = [...entry.path, 'sameAs'];
    used.add(find(sameAs));
    if (find(sameAs))
      check.require(
        !leadsBack(entry, []),
        path,
        `"${sameAs}" leads back to itself. Give one parameter of the circle a value.`,
      );
    else
      check.require(
        false,
        path,
        `no parameter is called "${sameAs}".${suggest(
          sameAs,
          placed.map(({ name }) => name.replace(/^parameters\./, '')),
        )}`,
      );
  }
  for (const entry of placed) {
    if (entry.path.length === 2 && entry.path[0] === 'parameters' && !used.has(entry))
      check.warn(entry.path, 'no `sameAs` names this parameter, so it affects nothing.');
  }
}

export function checkNumbers(spec: Spec, check: Checker): void {
  const placed = placedNumbers(spec);
  const detailed = placed.filter((entry): entry is Detailed => isNumberDetails(entry.number));
  for (const entry of placed) checkRange(spec, check, entry);
  for (const entry of detailed) {
    if (check.oneOf(entry.number, ['value', 'series', 'sameAs'], entry.path)) checkEstimation(spec, check, entry);
    checkVariation(spec, check, entry);
  }
  const names = new Set<string>();
  for (const { name, path, number } of detailed) {
    check.require(
      !isEstimated(number) || !names.has(name),
      path,
      `two estimated parameters would both be called ${name}. Remove or merge one.`,
    );
    names.add(name);
  }
  checkTies(check, placed, detailed);
}
