/** The fleets that take fish: which F, selectivity and weights give each series of landings or discards. */
import { range, runsOf, total } from '../../../../../numerics/lists.js';
import type { YearRange } from '../../../../../spec/fields.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { Column, Matrix } from '../../parse/output.js';
import { allWeights, type Biology } from '../biology.js';
import { findErrors, type Series } from '../observations/errors.js';
import { byLikeness, geometricMean, inProportion, isNear, rounded, sumOfProducts } from '../matching.js';
import { allSelectivities } from './selectivity.js';
import type { FleetInput, FoundFleet, Translation } from '../translation.js';

type Fishing = Extract<FleetInput['fishing'], { method: 'parameters' }>;

export interface FoundFishery {
  fleet: FoundFleet;
  series: Series;
  /** BAM's F by year, which for discards is that of the dead. */
  rates: number[];
  /** The places of the years whose F is a parameter. */
  free: number[];
  fishing: Fishing;
  /** From the series' units to fish or pounds. */
  scale: number;
  isWeighed: boolean;
}

/** The mean numbers of each year, which times F are the catch. */
export function meanNumbers({ numbers, mortality }: Translation): number[][] {
  return numbers.rows.map((row, year) =>
    row.map((fish, age) => (fish * -Math.expm1(-mortality.rows[year][age])) / mortality.rows[year][age]),
  );
}

/** The power of ten, or the same of tonnes in pounds, that a ratio of units is. */
function unitScale(ratio: number): number | undefined {
  return [1, 2.20462]
    .map((base) => base * 10 ** Math.round(Math.log10(ratio / base)))
    .find((scale) => isNear(ratio, scale, 2e-5));
}

/** The years in which a fleet has an F and no catch: each run is the geometric mean of other years, or else fixed. */
function yearsWithoutCatch(
  translation: Translation,
  { rates, free }: Pick<FoundFishery, 'rates' | 'free'>,
): Pick<Fishing, 'tied' | 'fixedYears'> {
  const { years } = translation;
  const apart = rates.map((rate, place) => (free.includes(place) ? 0 : rate));
  const windows = [...free.keys()].flatMap((from) =>
    range(from, free.length - 1).map((to) => free.slice(from, to + 1)),
  );
  const [tied, fixedYears]: [NonNullable<Fishing['tied']>, number[]] = [[], []];
  for (const { start, length } of runsOf(apart).filter((run) => apart[run.start] > 0)) {
    const error = (window: number[]): number =>
      Math.abs(geometricMean(window.map((place) => rates[place])) / apart[start] - 1);
    const [best] = windows.filter((window) => error(window) < 1e-6).sort((one, other) => error(one) - error(other));
    const own: YearRange = { from: years[start], to: years[start + length - 1] };
    if (best) tied.push({ ...own, meanOf: { from: years[best[0]], to: years[best[best.length - 1]] } });
    else fixedYears.push(...range(own.from, own.to));
  }
  return { tied: tied.length > 0 ? tied : undefined, fixedYears: fixedYears.length > 0 ? fixedYears : undefined };
}

function findFishery(
  translation: Translation,
  series: Series,
  fish: number[][],
  sources: { gears: Matrix[]; weights: Matrix[] },
): FoundFishery | undefined {
  const { output, years } = translation;
  const columns = byLikeness(
    series.name,
    output.series.filter(({ name }) => name.startsWith('F.')),
  );
  const caught = series.places.filter((place) => series.predicted.values[place] > 0);
  function* candidates(): Generator<{ column: Column; selectivity: Matrix; weights?: Matrix }> {
    for (const column of columns) {
      const weighings = [undefined, ...byLikeness(column.name, sources.weights)];
      for (const selectivity of byLikeness(column.name, sources.gears))
        for (const weights of weighings) yield { column, selectivity, weights };
    }
  }
  const found = inProportion(candidates, caught, ({ column, selectivity, weights }, place) => {
    const ratio =
      (column.values[place] * sumOfProducts(fish[place], selectivity.rows[place], weights?.rows[place])) /
      series.predicted.values[place];
    return unitScale(ratio) ?? NaN;
  });
  if (!found) return undefined;

  const { column, selectivity, weights } = found.candidate;
  const rates = column.values.map((rate) => rate || 0);
  const free = series.places.filter((place) => series.observed.values[place] > 0 && rates[place] > 0);
  const closed = series.places.filter((place) => !free.includes(place));
  for (const place of closed) rates[place] = 0;
  const fished = [...rates.keys()].filter((place) => rates[place] > 0);
  if (fished.length === 0) return undefined;
  const [from, to] = [years[fished[0]], years[fished[fished.length - 1]]];
  const fishing: Fishing = {
    method: 'parameters',
    from,
    to: to < years[years.length - 1] ? to : undefined,
    ...yearsWithoutCatch(translation, { rates, free }),
  };
  const ownWeights =
    weights ?? byLikeness(column.name, sources.weights).find(({ name }) => byLikeness(name, columns)[0] === column);
  const fleet = translation.addFleet(column.name.slice(2), {
    entry: series.observed,
    spec: { fishing, observations: {} },
    selectivity,
    weights: ownWeights,
  });
  for (const place of fished) fleet.used.add(place);
  return { fleet, series, rates, free, fishing, scale: found.ratio, isWeighed: weights !== undefined };
}

/** Z must be M and every fleet's F. One template leaves a fleet out, which is followed. */
function checkMortality(translation: Translation, fisheries: FoundFishery[], { naturalMortality }: Biology): void {
  const addsUp = (some: FoundFishery[]): boolean =>
    translation.mortality.rows.every((row, year) =>
      row.every((rate, age) =>
        isNear(
          naturalMortality[year][age] +
            total(some.map(({ rates, fleet }) => rates[year] && rates[year] * fleet.selectivity.rows[year][age])),
          rate,
          1e-5,
        ),
      ),
    );
  const omitted = addsUp(fisheries)
    ? undefined
    : fisheries.find((one) => addsUp(fisheries.filter((other) => other !== one)));
  if (!omitted) return;
  omitted.fishing.omittedFromZ = true;
  translation.warn(
    translation.mortality,
    `Z leaves out the F of fleet ${omitted.fleet.name}, so its catch kills no fish. This looks like a slip of the template, and is followed. To mend it, remove the fleet's \`omittedFromZ\`.`,
  );
}

export function findFisheries(translation: Translation, allSeries: Series[], biology: Biology): FoundFishery[] {
  const fish = meanNumbers(translation);
  const sources = { gears: allSelectivities(translation), weights: allWeights(translation) };
  const fisheries = allSeries.flatMap((series) => {
    const fishery = findFishery(translation, series, fish, sources);
    if (!fishery && series.observed.values.some((value) => value > 0))
      translation.fail(series.predicted, 'is not the catch of any F with any selectivity and weights of the file.');
    return fishery ?? [];
  });
  checkMortality(translation, fisheries, biology);
  return fisheries;
}

/** The share of released fish that died in each year, where the dead discards are some series of releases times a few such shares. */
function releaseMortalities({ output, inputs }: Translation, { series }: FoundFishery): number[] | undefined {
  const { places, observed } = series;
  const rates = [...output.columns('parms'), ...inputs].flatMap(({ name, values }) =>
    values.length === 1 && /mort|^$/i.test(name) && values[0] > 0 && values[0] < 1 ? values : [],
  );
  const candidates = [
    ...inputs.filter(({ values }) => values.length === places.length).map(({ values }) => values),
    ...output.series
      .filter(({ name }) => name.includes('release'))
      .map(({ values }) => places.map((place) => values[place])),
  ];
  for (const releases of candidates) {
    const shares = places.map((place, row) =>
      rates.find((rate) => isNear(rate * releases[row], observed.values[place])),
    );
    if (shares.includes(undefined) || runsOf(shares).length > Math.min(5, places.length / 2)) continue;
    return observed.values.map(
      (_, year) =>
        shares[
          Math.max(
            0,
            places.findLastIndex((place) => place <= year),
          )
        ]!,
    );
  }
  return undefined;
}

/** Finds BAM's mean log F and its deviations, and gives the F from which BAM started. An F at its bound is held there. */
function findEstimation(
  translation: Translation,
  { series, rates, free, fishing }: FoundFishery,
): { start: number; byYear: number[] } {
  const { output, years } = translation;
  const columns = byLikeness(
    `F.dev.${series.name}`,
    output.yearly('parm.tvec').filter(({ name }) => /F/.test(name)),
  );
  const found = inProportion(
    () => columns,
    free,
    ({ values }, place) => rates[place] / Math.exp(values[place]),
  );
  const mean = Math.log(found?.ratio ?? geometricMean(free.map((place) => rates[place])));
  const levels = translation.parameters.filter(
    (each) => !translation.restated.has(each) && Math.abs(each.estimate - mean) < 2e-5,
  );
  const [level] = byLikeness(`avg.F.${series.name}`, levels);
  if (level) translation.restated.add(level);
  if (found) {
    const { values } = found.candidate;
    const odd = free.find((place) => !isNear(found.ratio * Math.exp(values[place]), rates[place], 2e-5));
    if (odd !== undefined)
      translation.fail(found.candidate, `in ${years[odd]} does not give the F of ${series.name}, ${rates[odd]}.`);
    const { min = -Infinity, max = Infinity, phase } = translation.estimationOf(found.candidate);
    const bounded = free.flatMap((place) =>
      Math.min(values[place] - min, max - values[place]) < 0.01 ? years[place] : [],
    );
    fishing.phase = phase;
    if (bounded.length > 0) fishing.fixedYears = [...(fishing.fixedYears ?? []), ...bounded];
  }
  const start = Math.exp(level?.start ?? mean);
  const deviations =
    found && translation.startsOf({ ...found.candidate, name: `F.dev.${series.name}` }, series.places.length);
  return {
    start,
    byYear: years.map((_, place) => start * Math.exp(deviations?.[series.places.indexOf(place)] ?? NaN)),
  };
}

/**
 * Writes a fishery's F and catches. Discards are written as releases, with their mortality as a parameter, unless that
 * changes within years whose mean F is taken: BAM's means are of the F of the dead.
 */
export function writeFishery(translation: Translation, fishery: FoundFishery, keepsDeadF: boolean): void {
  const { years } = translation;
  const { fleet, series, rates, free, fishing, scale, isWeighed } = fishery;
  const isDiscarded = series.name.split('.').includes('D');
  const found = isDiscarded && !keepsDeadF ? releaseMortalities(translation, fishery) : undefined;
  const { initialF } = fleet.spec;
  const averaged = [
    ...(typeof initialF === 'object' && 'meanOf' in initialF ? [range(years[0], initialF.meanOf.to)] : []),
    years.slice(-translation.recentYears()),
    ...(fishing.tied ?? []).map(({ from, to, meanOf }) => [...range(from, to), ...range(meanOf.from, meanOf.to)]),
  ];
  const shares = averaged.every((some) => new Set(some.map((year) => found?.[year - years[0]])).size === 1)
    ? found
    : undefined;
  const shareIn = (place: number): number => shares?.[place] ?? 1;
  if (isDiscarded) {
    const blocks = runsOf(shares ?? [])
      .slice(1)
      .map(({ start }) => ({ from: years[start], value: shareIn(start) }));
    const releaseMortality: ModelNumber = blocks.length > 0 ? { value: shareIn(0), blocks } : shareIn(0);
    Object.assign(fleet.spec, { retention: 0, releaseMortality: shares && releaseMortality });
  }

  const { start, byYear } = findEstimation(translation, fishery);
  fishing.start = rounded(start / shareIn(0), 4);
  const estimates = rates.map((rate, place) => rate / shareIn(place) || NaN);
  const starts = years.map((year, place) =>
    fishing.fixedYears?.includes(year) ? estimates[place] : rounded(byYear[place] / shareIn(place), 4),
  );
  const highest = Math.max(fishing.start, ...[...estimates, ...starts].filter(Boolean));
  if (highest > 1) fishing.max = Math.ceil(5 * highest);
  translation.startFrom(fishing, `F_${fleet.name}`, years, { estimates, starts });

  const quantity = isDiscarded ? 'discards' : 'landings';
  const { cvs, settings, term } = findErrors(translation, series, scale / shareIn(free[0]));
  fleet.spec.observations[quantity] = settings;
  const unit = isWeighed ? 'weight' : 'numbers';
  const listed = range(fishing.from! - years[0], (fishing.to ?? years[years.length - 1]) - years[0]).filter(
    (place) => free.includes(place) || rates[place] === 0,
  );
  const inOurUnits = ({ values }: Column, place: number): number =>
    rates[place] > 0 ? (values[place] * scale) / shareIn(place) : 0;
  for (const place of listed)
    translation.data.catches.push({
      fleet: fleet.name,
      year: years[place],
      quantity,
      unit,
      value: rounded(inOurUnits(series.observed, place), 8),
      cv: cvs[place] || cvs[free[0]],
    });
  translation.expectations.push({
    entry: series.predicted,
    fleet: fleet.name,
    kind: quantity,
    predicted: listed.map((place) => inOurUnits(series.predicted, place)),
    years: listed.map((place) => years[place]),
    term,
    settings,
  });
}
