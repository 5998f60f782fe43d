/** Finds the first step of the model, in the order of cause and effect, that gives NaN or infinity. */
import { lengthAtAge } from '../model/biology/growth/lengths.js';
import { conditionsOf, type SeasonConditions } from '../model/conditions.js';
import { curvesOf } from '../model/equilibrium/unfished.js';
import { takeAtAge } from '../model/gear/take.js';
import { biomass, spawningOutput } from '../model/history/totals.js';
import { traceModel, type Evaluation, type Model } from '../model/model.js';
import type { When } from '../model/schedules/at-age.js';
import { pick } from '../numerics/tensor-algebra.js';
import { InputError, type Problem } from '../spec/problems.js';
import type { ObservationRow } from '../spec/tables.js';
import { constant, knownValues, log, type Tensor } from '../tensor/index.js';

interface Step {
  what: string;
  path: Problem['path'];
  values: Tensor | undefined;
}

const remedy = 'Check the parameters that it depends on, and their bounds.';

function isBad(values: Tensor | undefined): boolean {
  return values !== undefined && !knownValues(values)?.every(Number.isFinite);
}

function* biologySteps({ scope }: Evaluation, conditions: SeasonConditions, when: When): Generator<Step> {
  for (const [place, [name, stock]] of Object.entries(scope.spec.stocks).entries()) {
    const step = (what: string, key: string, values?: Tensor): Step => ({
      what: `The ${what} of stock "${name}" in ${when.year}`,
      path: ['stocks', name, ...(key in stock ? [key] : [])],
      values,
    });
    const own = (all?: Tensor): Tensor | undefined => all && pick(all, place);
    if (stock.growth) yield step('growth', 'growth', lengthAtAge(scope, stock, { ...when, timing: 0 }).mean);
    yield step('natural mortality', 'naturalMortality', own(conditions.naturalMortality()));
    yield step('weight', 'weight', own(conditions.weight()));
    yield step('maturity or fecundity', 'maturity', own(conditions.eggs()));
    yield step('movement', 'movement', own(conditions.transfers('start')));
    yield step('movement', 'movement', own(conditions.transfers('end')));
    yield step('sex change', 'sexChange', own(conditions.sexChanges()));
  }
}

function* gearSteps({ scope }: Evaluation, when: When): Generator<Step> {
  const processes = [
    ['selectivity', 'catch'],
    ['retention', 'landings'],
    ['release mortality', 'kill'],
  ] as const;
  for (const [name, fleet] of Object.entries(scope.spec.fleets)) {
    for (const [process, quantity] of processes) {
      const values = takeAtAge(scope, { fleet, quantity, at: { ...when, timing: 0.5 } }, 'numbers');
      yield { what: `The ${process} of fleet "${name}" in ${when.year}`, path: ['fleets', name], values };
    }
  }
}

function* processSteps(evaluation: Evaluation): Generator<Step> {
  const { scope, history } = evaluation;
  for (const year of scope.layout.years) {
    for (const [season, conditions] of conditionsOf(scope, year).entries()) {
      yield* biologySteps(evaluation, conditions, { year, season });
      yield* gearSteps(evaluation, { year, season });
    }
  }
  const virgin = curvesOf(scope);
  for (const [pool, name] of scope.layout.pools.entries()) {
    const values = log(pick(virgin.spawn, pool));
    yield { what: `The log of the unfished spawning output of "${name}"`, path: ['recruitment', name], values };
  }
  yield { what: 'The initial population', path: ['initial'], values: history.initial.population.numbers };
  for (const [place, { year, records }] of history.years.entries()) {
    for (const [season, record] of records.entries()) {
      for (const { settled: values } of record.yearClasses)
        yield { what: `Recruitment in ${year}`, path: ['recruitment'], values };
      for (const [fishery, { name }] of scope.fisheries.entries()) {
        const values = pick(history.rates(season, fishery), place);
        yield { what: `The F of fleet "${name}" in ${year}`, path: ['fleets', name], values };
      }
      yield { what: `The population in ${year}`, path: undefined, values: record.numbers };
    }
  }
}

/** The first row of a dataset whose prediction or sd no likelihood can take. */
function badRow(model: Model, { comparisons }: Evaluation, place: number): Problem {
  const { table, rows, fleet, kind } = model.datasets[place];
  if (table === 'tagReleases') {
    const message =
      'The recaptures of tags have no finite likelihood. Check that the model has fish of the age, habitat and group of each release';
    return { message, path: ['data', table] };
  }
  const all: ObservationRow[] = model.spec.data[table];
  const predicted = knownValues(comparisons[place].predicted) ?? new Float64Array();
  const sd = comparisons[place].sd && knownValues(comparisons[place].sd);
  let end = 0;
  const entries = rows.map((row, position) => {
    const observation = all[row];
    const values = predicted.subarray(end, (end += 'counts' in observation ? observation.counts.length : 1));
    const isFitted = observation.weight !== 0 && !('value' in observation && observation.value === 0);
    return { row, values, isFitted, year: observation.year, sd: sd?.[position] ?? 1 };
  });
  const faults: [(entry: (typeof entries)[number]) => boolean, string][] = [
    [({ values }) => !values.every(Number.isFinite), 'has no finite prediction'],
    [({ sd }) => !(sd > 0 && sd < Infinity), 'has no positive sd'],
    [
      ({ values }) => values.some((value) => value <= 0),
      'has a prediction of 0 or less, which its likelihood cannot take (no fish are where it fishes, or none are selected or kept)',
    ],
  ];
  for (const [test, fault] of faults) {
    const entry = entries.find((each) => each.isFitted && test(each));
    if (entry)
      return {
        message: `The row of ${table} for fleet "${fleet}" in ${entry.year} ${fault}`,
        path: ['data', table, entry.row],
      };
  }
  return { message: `The likelihood of the ${kind} of fleet "${fleet}" is not finite`, path: ['fleets', fleet] };
}

function firstFault(model: Model, evaluation: Evaluation): Problem | undefined {
  for (const { what, path, values } of processSteps(evaluation)) {
    if (isBad(values)) return { message: `${what} is not finite`, path };
  }
  const place = evaluation.components.findIndex(({ value }) => isBad(value));
  if (place < 0) return undefined;
  if (place < model.datasets.length) return badRow(model, evaluation, place);
  const { kind, name } = evaluation.components[place];
  return { message: `The "${kind}" part of the objective${name === undefined ? '' : `, for ${name},`} is not finite` };
}

/** Refuses a population that is not finite, which an objective that hardly depends on it may not have shown. */
export function checkFinite(model: Model, evaluation: Evaluation): void {
  const { scope, history } = evaluation;
  const fault = [spawningOutput(scope, history), biomass(history)].some(isBad) && firstFault(model, evaluation);
  if (fault) throw new InputError({ ...fault, message: `${fault.message}. ${remedy}` });
}

/** Why the objective is not finite at these values, or else its slope against the parameters at `unsloped`. */
export function explainNotFinite(model: Model, values: Float64Array, unsloped: readonly number[]): Problem {
  const fault = firstFault(model, traceModel(model, constant(values)));
  if (fault) return { ...fault, message: `${fault.message} at the starting values. ${remedy}` };
  const names = unsloped.slice(0, 5).map((place) => `${model.parameters[place].name} (${values[place]})`);
  return {
    message: `The objective has no finite slope at the starting values of ${names.join(', ')}. Start from others.`,
  };
}
