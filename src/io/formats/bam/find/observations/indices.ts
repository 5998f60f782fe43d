/** Indices of abundance: their fish, their catchability and any random walk of it. */
import { range, runsOf } from '../../../../../numerics/lists.js';
import type { Deviations, ModelNumber } from '../../../../../spec/number.js';
import type { Column, Matrix } from '../../parse/output.js';
import { allWeights } from '../biology.js';
import { findErrors, type Series } from './errors.js';
import { byLikeness, inProportion, isNamesake, rounded, sumOfProducts } from '../matching.js';
import { isFree, plus } from '../parameters.js';
import { fleetFor, fleetPart, type Source } from './sources.js';
import type { Translation } from '../translation.js';

/** From the units in which BAM's catchability may be, such as thousands of pounds, to fish or pounds. */
const unitScales = [1, 1e3, 2204.62, 1e6, 2.20462, 1e-3];

function logCatchability(translation: Translation, series: Series, catchability: number): ModelNumber | undefined {
  const parameters = byLikeness(
    `q.${series.name}`,
    translation.parameters.filter((each) => isFree(each) || /q/.test(each.name)),
  );
  for (const parameter of parameters) {
    const scale = unitScales.find((each) => Math.abs(Math.log(catchability * each) - parameter.estimate) < 3e-5);
    if (scale) return plus(parameter, scale === 1 ? 0 : -rounded(Math.log(scale), 10));
  }
  return undefined;
}

/** A log catchability that starts at `first`: the same in all years, a parameter for each of a few blocks, or a walk. */
function catchabilityOf(translation: Translation, series: Series, first: number, changes?: Column): ModelNumber {
  const levelOf = (value: number): ModelNumber =>
    logCatchability(translation, series, value) ?? { value: rounded(Math.log(value)), phase: 1 };
  if (!changes) return levelOf(first);
  const values = series.places.map((place) => changes.values[place]);
  const runs = runsOf(values);
  if (runs.length > values.length / 2)
    return { value: 1, times: levelOf(first), deviations: walkOf(translation, series, changes) };
  const blocks = runs.slice(1).map(({ start }) => ({
    from: translation.years[series.places[start]],
    value: levelOf((first * values[start]) / values[0]),
  }));
  return { value: 1, times: levelOf(first), blocks };
}

/** The walk of a log catchability, whose penalty is Σ step²/2v. */
function walkOf(translation: Translation, series: Series, catchabilities: Column): Deviations {
  const { output, years, inputs } = translation;
  const places = range(series.places[0] + 1, series.places[series.places.length - 1]);
  const logs = places.map((place) => Math.log(catchabilities.values[place] / catchabilities.values[series.places[0]]));
  const steps = logs.map((value, place) => value - (logs[place - 1] ?? 0));
  const squares = sumOfProducts(steps, steps) / 2;
  const entry = [...translation.unclaimed].find(({ name }) => isNamesake(name, `${series.name}.RW`));
  const listed = byLikeness(
    series.name,
    [...output.columns('like'), ...inputs].filter(({ name }) => /RW.*var|var.*RW/i.test(name)),
  );
  const variance = entry && entry.values[0] > 0 ? rounded(squares / entry.values[0], 5) : listed[0]?.values[0];
  if (entry) translation.unclaimed.delete(entry);
  if (!(variance > 0))
    translation.fail(
      catchabilities,
      `changes by year, with no penalty that the file gives.${translation.needsDat('The variance of a random walk is')}`,
    );
  const sd = rounded(Math.sqrt(variance || 0.03), 10);
  const estimation = byLikeness(
    `q.RW.${series.name}`,
    output.columns('parm.tvec.cons').filter(({ name }) => /RW/.test(name)),
  )[0];
  const deviations: Deviations = {
    from: years[places[0]],
    to: years[places[places.length - 1]],
    sd,
    correlation: 1,
    link: 'additive',
    holdLast: true,
    phase: estimation && translation.estimationOf(estimation).phase,
  };
  translation.startFrom(
    deviations,
    `q_${fleetPart(series.name)}`,
    places.map((place) => years[place]),
    { estimates: logs },
  );
  translation.penalties.push({
    kind: 'deviations',
    entry: entry ?? catchabilities,
    value: squares / sd ** 2,
    constant: places.length * Math.log(sd),
  });
  return deviations;
}

export function findIndex(translation: Translation, all: Series, sources: Iterable<Source>): void {
  const { output, years } = translation;
  const series = { ...all, places: all.places.filter((place) => all.observed.values[place] > 0) };
  const { places, predicted, observed } = series;
  if (places.length === 0) return;
  const isChanging = ({ name, values }: Column): boolean =>
    name.startsWith('q.') &&
    places.every((place) => values[place] > 0) &&
    places.some((place) => values[place] !== values[places[0]]);
  const walks = [undefined, ...byLikeness(series.name, output.series.filter(isChanging))];
  const weighings = [undefined, ...byLikeness(series.name, allWeights(translation))];
  const listed = [...sources];
  // An index of spawning output is of all fish, as though each year's output were their weight.
  const everyAge = output.byYearAndAge({ ...observed, values: translation.ages.map(() => 1) })!;
  const eggs = { ...everyAge, rows: output.inYears('SSB').values.map((spawn) => [spawn]) };
  function* candidates(): Generator<Source & { weights?: Matrix; walk?: Column }> {
    for (const walk of walks) yield { selectivity: everyAge, numbers: years.map(() => [1]), weights: eggs, walk };
    for (const source of listed)
      for (const weights of weighings) for (const walk of walks) yield { ...source, weights, walk };
  }
  const found = inProportion(candidates, places, ({ numbers, selectivity, weights, walk }, place) => {
    const change = walk ? walk.values[place] / walk.values[places[0]] : 1;
    return (
      predicted.values[place] / (change * sumOfProducts(numbers[place], selectivity.rows[place], weights?.rows[place]))
    );
  });
  if (!found) return translation.fail(predicted, 'is not in proportion to the fish of any selectivity in the file.');

  const { selectivity, weights, walk, month } = found.candidate;
  const fleet = fleetFor(translation, observed, {
    selectivity,
    weights: weights === eggs ? undefined : weights,
    places,
    kind: 'index',
  });
  const logQ = catchabilityOf(translation, series, found.ratio, walk);
  const { cvs, settings: errors, term } = findErrors(translation, series, 1);
  const settings = {
    measure: weights && (weights === eggs ? 'spawn' : 'weight'),
    logCatchability: logQ,
    ...errors,
  } as const;
  fleet.spec.observations.index = settings;
  for (const place of places)
    translation.data.indices.push({
      fleet: fleet.name,
      year: years[place],
      month,
      value: observed.values[place],
      cv: cvs[place],
    });
  translation.expectations.push({
    entry: predicted,
    fleet: fleet.name,
    kind: 'index',
    predicted: places.map((place) => predicted.values[place]),
    years: places.map((place) => years[place]),
    term,
    settings,
  });
}
