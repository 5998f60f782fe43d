/** The values of a run that an analyst's text may cite, by name, as a reader should see them. */
import type { Advice } from '../../advice/committee/results.js';
import type { Equilibrium, Projections, ReferencePoints, Standing } from '../../advice/results.js';
import type { Estimate } from '../../estimate/index.js';
import { total } from '../../numerics/lists.js';
import { referenceNames } from '../../spec/advice.js';
import { intervalText } from '../intervals.js';
import { percent, ratio, rounded, slugOf, typeset, yearSpan } from '../page/words.js';
import type { Subject } from '../run/subject.js';

type Values = [name: string, text: string | undefined][];

/** A value, with its `.se` and 95% `.interval` if it has them. */
function estimated(
  name: string,
  value: number | undefined,
  standardError?: number,
  show: (value: number) => string = rounded,
): Values {
  if (value === undefined) return [];
  if (!(standardError! >= 0)) return [[name, show(value)]];
  return [
    [name, show(value)],
    [`${name}.se`, rounded(standardError)],
    [`${name}.interval`, intervalText({ value, standardError })],
  ];
}

function yearValues({ fit }: Subject): Values {
  const unfished = total(fit.virgin.map(({ spawningOutput }) => spawningOutput.value));
  const ofYear = (row: (typeof fit.totals)[number], suffix: string): Values => {
    const named: Record<string, Estimate> = {
      ssb: row.spawningOutput,
      recruits: row.recruits,
      biomass: row.biomass,
      f: row.fishingMortality,
    };
    const fleets = fit.fleets.filter(({ year }) => year === row.year);
    return [
      ...Object.entries(named).flatMap(([name, { value, standardError }]) =>
        estimated(name + suffix, value, standardError),
      ),
      [`depletion${suffix}`, percent(row.spawningOutput.value / unfished)],
      [`landings${suffix}`, rounded(total(fleets.map(({ landings }) => landings.weight)))],
      [`dead-discards${suffix}`, rounded(total(fleets.map(({ deadDiscards }) => deadDiscards.weight)))],
    ];
  };
  return [
    ['ssb-unfished', rounded(unfished)],
    ...ofYear(fit.totals[fit.totals.length - 1], ''),
    ...fit.totals.flatMap((row) => ofYear(row, `.${row.year}`)),
  ];
}

function standingValues(standing: Standing, suffix: string): Values {
  const numbers = {
    'f-current': 'fishingMortality',
    mfmt: 'threshold',
    msst: 'minimumStockSize',
    'ssb-target': 'target',
  } as const;
  const ratios = {
    'f-over-mfmt': 'fRatio',
    'ssb-over-msst': 'minimumRatio',
    'ssb-over-target': 'targetRatio',
  } as const;
  const { overfished, overfishing, minimumRatio, fRatio, standardErrors } = standing;
  return [
    ...Object.entries({ ...numbers, ...ratios }).flatMap(([name, key]) =>
      estimated(name + suffix, standing[key], standardErrors?.[key], name in ratios ? ratio : rounded),
    ),
    [`overfished${suffix}`, overfished ? 'overfished' : minimumRatio === undefined ? undefined : 'not overfished'],
    [
      `overfishing${suffix}`,
      overfishing ? 'undergoing overfishing' : fRatio === undefined ? undefined : 'not undergoing overfishing',
    ],
  ];
}

function pointValues(name: string, point: Equilibrium): Values {
  const keys = { f: 'fishingMortality', ssb: 'spawningOutput', landings: 'landings', yield: 'yield' } as const;
  return [
    ...Object.entries(keys).flatMap(([part, key]) =>
      estimated(`${name}.${part}`, point[key], point.standardErrors?.[key]),
    ),
    [`${name}.spr`, percent(point.spr)],
  ];
}

/** A reference point that was not reached has no values, so that text cannot pass the nearest point off as it. */
function benchmarkValues(points: ReferencePoints): Values {
  const { status } = points;
  return [
    ['benchmark', points[status.reference].label],
    ['f-current-years', yearSpan(status.years)],
    ...standingValues(status, ''),
    ...(status.pools.length > 1 ? status.pools.flatMap((pool) => standingValues(pool, `.${pool.pool}`)) : []),
    ...referenceNames.flatMap((name) =>
      points[name].outcome === 'reached' ? pointValues(slugOf(name.replace(/[A-Z]/, ' $&')), points[name]) : [],
    ),
  ];
}

/** Of the model's own scenario. Without a year they are those of its first, or of the first whose limits `advise` can set. */
function projectedValues({ scenarios: [{ years, rebuildYear }], rebuilding }: Projections, advice?: Advice): Values {
  const first = years.find(({ year }) => year === advice?.firstLimitYear) ?? years[0];
  return [
    ['first-projected-year', String(first.year)],
    ['rebuild-year', (advice ? advice.scenarios[0].rebuildYear : rebuildYear)?.toString()],
    ['generation-time', rounded(rebuilding.generationTime)],
    ...[first, ...years].flatMap((row, place) => {
      const suffix = place === 0 ? '' : `.${row.year}`;
      return [
        ...estimated(`ofl${suffix}`, row.overfishingLimit),
        ...estimated(`abc${suffix}`, row.acceptableCatch),
        ...estimated(`projected-ssb${suffix}`, row.spawningOutput),
        ...estimated(`projected-landings${suffix}`, row.landings),
      ];
    }),
  ];
}

export function valuesOf(subject: Subject): Map<string, string> {
  const { spec, fit, axes, results, referencePoints, projections, diagnostics } = subject;
  const rho = diagnostics.retro?.mohnsRho;
  const all: Values = [
    ['model', results.name],
    ['first-year', String(spec.years.first)],
    ['last-year', String(spec.years.last)],
    ['unit.ssb', axes.spawningOutput.unit],
    ['unit.weight', axes.landings.unit],
    ['unit.numbers', axes.recruits.unit],
    ['objective', typeset(fit.objective.toFixed(2))],
    ['largest-gradient', rounded(fit.maxGradient, 2)],
    ['parameters', rounded(fit.parameters.filter(({ status }) => status !== 'held').length)],
    ...yearValues(subject),
    ...(referencePoints.result ? benchmarkValues(referencePoints.result) : []),
    ...(projections.result ? projectedValues(projections.result, subject.advice) : []),
    ...estimated('mohns-rho.ssb', rho?.spawningOutput),
    ...estimated('mohns-rho.recruits', rho?.recruits),
    ...estimated('mohns-rho.f', rho?.fishingMortality),
    // A parameter may be negative, so it has no lognormal interval.
    ...fit.parameters.flatMap(({ name, value, standardError }) =>
      estimated(`parameter.${name}`, value, standardError).slice(0, 2),
    ),
  ];
  return new Map(all.filter((entry): entry is [string, string] => entry[1] !== undefined));
}
