/** Holds a model, at BAM's estimates, to BAM's population, predictions and likelihood. */
import { spawningOutput } from '../../../../model/history/totals.js';
import { traceModel, type Evaluation, type Model } from '../../../../model/model.js';
import { groupBy, total } from '../../../../numerics/lists.js';
import { constant, knownValues, type Tensor } from '../../../../tensor/index.js';
import { rounded } from '../find/matching.js';
import type { Term, Translation } from '../find/translation.js';
import type { Entry } from '../parse/output.js';

/** As a share of a series, and in a proportion or a term of the objective. */
const tolerances = { series: 1e-4, proportion: 2e-5, term: 0.01 };

const valuesOf = (tensor: Tensor): Float64Array => knownValues(tensor)!;

/** A term's tolerance, with the half of its seventh digit that the file has lost. */
export const termTolerance = (value: number): number => tolerances.term + 5e-7 * Math.abs(value);

function compare(
  translation: Translation,
  entry: Entry,
  {
    ours,
    theirs,
    where,
    floor = 0,
  }: { ours: Float64Array; theirs: number[]; where: (place: number) => string; floor?: number },
): void {
  const place = theirs.findIndex(
    (value, at) => !(Math.abs(ours[at] - value) <= tolerances.series * Math.abs(value) + floor),
  );
  if (place >= 0)
    translation.fail(
      entry,
      `${where(place)} is ${rounded(theirs[place])}, and at BAM's estimates it is ${rounded(ours[place])} here.`,
    );
}

function comparePopulation(translation: Translation, { scope, history }: Evaluation): void {
  const { output, years, ages } = translation;
  const inCell = (place: number): string =>
    `in ${years[Math.floor(place / ages.length)]} at age ${ages[place % ages.length]}`;
  const inYear = (place: number): string => `in ${years[place]}`;
  const numbers = valuesOf(history.numbers(0));
  for (const [matrix, ours] of [
    [translation.mortality, valuesOf(history.mortality(0).total)],
    [translation.numbers, numbers],
  ] as const)
    compare(translation, matrix, { ours, theirs: matrix.rows.flat(), where: inCell });
  const series = {
    SSB: valuesOf(spawningOutput(scope, history)),
    recruits: numbers.filter((_, place) => place % ages.length === 0),
  };
  for (const [name, ours] of Object.entries(series)) {
    const column = output.series.find((each) => each.name === name);
    if (column) compare(translation, column, { ours, theirs: column.values, where: inYear });
  }
}

function compareTerm(translation: Translation, ours: number, terms: Term[]): void {
  const [theirs, excess] = [total(terms.map(({ value }) => value)), total(terms.map((term) => term.constant))];
  if (Math.abs(ours - excess - theirs) <= termTolerance(theirs)) return;
  translation.fail(
    terms[0].entry,
    `adds ${rounded(theirs)} to BAM's objective, and at BAM's estimates it adds ${rounded(ours - excess)} here.`,
  );
}

/** Notes each difference as a fault. */
export function proveAgreement(translation: Translation, model: Model): void {
  const evaluation = traceModel(model, constant(model.parameters.map(({ start }) => start)));
  const { expectations, penalties } = translation;
  comparePopulation(translation, evaluation);
  for (const { entry, fleet, kind, predicted, years, term } of expectations) {
    const comparison =
      evaluation.comparisons[model.datasets.findIndex((dataset) => dataset.fleet === fleet && dataset.kind === kind)];
    const floor = kind.endsWith('Compositions') ? tolerances.proportion : 0;
    compare(translation, entry, {
      ours: valuesOf(comparison.predicted),
      theirs: predicted,
      where: (place) => `in ${years[place]}`,
      floor,
    });
    if (term) compareTerm(translation, valuesOf(comparison.objective)[0], [term]);
  }
  for (const [kind, terms] of groupBy(penalties, (penalty) => penalty.kind)) {
    const own = evaluation.components.filter((component) => component.kind === kind);
    if (kind !== 'priors') compareTerm(translation, total(own.map(({ value }) => valuesOf(value)[0])), terms);
  }
  for (const term of translation.unclaimed) {
    if (
      term.name !== 'lk.priors' &&
      !(Math.abs(term.values[0]) <= tolerances.term) &&
      translation.weightOf(term.name) !== 0
    )
      translation.fail(term, `is ${term.values[0]}, and no part of the model here gives it.`);
  }
}
