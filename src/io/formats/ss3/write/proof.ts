import { recruitsByYear, spawningOutput } from '../../../../model/history/totals.js';
import { traceModel, type Model } from '../../../../model/model.js';
import { total } from '../../../../numerics/lists.js';
import { constant, knownValues } from '../../../../tensor/index.js';
import { fleetLabel } from './restate/fleets/fleets.js';

/** What a model gives at some values. Terms of the objective are by their kind, and for data by fleet too. */
export interface Outcome {
  objective: number;
  terms: Map<string, { kind: string; value: number }>;
  /** Spawning output and recruits, by their names and years. */
  series: Map<string, number>;
  parameters: number;
}

/** The most by which two models that are the same may differ: in a term of the objective, and as a share of a series. */
export interface Tolerance {
  term: number;
  series: number;
}

export function outcomeOf(model: Model, values: Float64Array): Outcome {
  const { scope, history, components } = traceModel(model, constant(values));
  const terms: Outcome['terms'] = new Map();
  for (const { kind: given, name = '', value } of components) {
    const kind = given === 'catch' ? 'landings' : given;
    const isOfFleet = Object.hasOwn(model.spec.fleets, name) && kind !== 'recruitment';
    const key = isOfFleet ? `${kind} of ${fleetLabel(name)}` : kind;
    terms.set(key, { kind, value: (terms.get(key)?.value ?? 0) + knownValues(value)![0] });
  }
  const { years } = model.layout;
  const series = Object.entries({
    'spawning output': spawningOutput(scope, history),
    recruitment: recruitsByYear(history),
  }).flatMap(([name, tensor]) => {
    const all = knownValues(tensor)!;
    const width = all.length / years.length;
    return years.map(
      (year, place) => [`${name} in ${year}`, total(all.slice(place * width, (place + 1) * width))] as const,
    );
  });
  const objective = total([...terms.values()].map(({ value }) => value));
  return {
    objective,
    terms,
    series: new Map(series),
    parameters: model.parameters.filter(({ lower, upper }) => lower < upper).length,
  };
}

/** The first thing in which an export differs from its model, but for the kinds of term that are excused. */
export function firstDifference(
  ours: Outcome,
  theirs: Outcome,
  tolerance: Tolerance,
  excused: string[],
): string | undefined {
  const words = (name: string, one: number, other: number) =>
    `${name} is ${Number(one.toPrecision(8))} here and would be ${Number(other.toPrecision(8))} in SS3`;
  for (const [name, value] of ours.series) {
    const other = theirs.series.get(name)!;
    if (!(Math.abs(value - other) <= tolerance.series * Math.abs(value))) return words(name, value, other);
  }
  for (const [name, { kind }] of new Map([...ours.terms, ...theirs.terms])) {
    const [value, other] = [ours, theirs].map(({ terms }) => terms.get(name)?.value ?? 0);
    if (!excused.includes(kind) && !(Math.abs(value - other) <= tolerance.term))
      return words(`the objective's term for ${name}`, value, other);
  }
  return ours.parameters === theirs.parameters
    ? undefined
    : words('the number of estimated parameters', ours.parameters, theirs.parameters);
}

/** How much more some kinds of term come to in one outcome than in another. */
export function excessOf(one: Outcome, other: Outcome, kinds: string[]): number {
  const [more, less] = [one, other].map(({ terms }) =>
    total([...terms.values()].map(({ kind, value }) => (kinds.includes(kind) ? value : 0))),
  );
  return more - less;
}
