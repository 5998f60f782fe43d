/** The valid models that lead from one model to another. */
import { buildModel } from '../../model/model.js';
import { groupBy } from '../../numerics/lists.js';
import { parseSpec } from '../../spec/parse.js';
import { formatProblem, InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { keysOfBoth, withPart, type Change, type Ends } from './change.js';
import { dataChanges, yearsChange } from './data-changes.js';
import { modelChanges } from './model-changes.js';

export interface Step extends Pick<Change, 'kind' | 'name' | 'keys'> {
  /** The changes that could not stand apart, and why. */
  joined?: { names: string[]; reason: string };
  /** Without settings of advice. */
  spec: Spec;
}

const applied = (spec: Spec, changes: Change[]): Spec => changes.reduce((partial, { apply }) => apply(partial), spec);

/** Changes of one name as one. */
function byName(changes: Change[]): Change[] {
  return [...groupBy(changes, ({ name }) => name).values()].map((same) => ({
    ...same[0],
    bond: same.find(({ bond }) => bond)?.bond,
    keys: [...new Set(same.flatMap(({ keys }) => keys))],
    apply: (spec) => applied(spec, same),
  }));
}

/** A parameter, ageing error, span or input that only one of the two models has is there just while something names it. */
function withDefinitions(spec: Spec, { old, now }: Ends): Spec {
  const { parameters, ageingErrors, spans, data } = spec;
  const text = JSON.stringify(
    [
      { ...spec, parameters: undefined, ageingErrors: undefined, spans: undefined },
      ...[now.parameters, now.ageingErrors, parameters, ageingErrors, spans].map((all) => Object.values(all ?? {})),
    ],
    (key, value: unknown) => (value === data.series || value === data.valuesAtAge ? key : value),
  );
  const isNamed = (name: string): boolean =>
    [name, `parameters.${name}`].some((form) => text.includes(JSON.stringify(form)));

  let whole = spec;
  for (const section of ['parameters', 'ageingErrors', 'spans'] as const) {
    for (const name of keysOfBoth(old[section], now[section])) {
      const [before, after] = [old[section]?.[name], now[section]?.[name]];
      if (before === undefined || after === undefined)
        whole = withPart(whole, [section, name], isNamed(name) ? (before ?? after) : undefined);
    }
  }
  for (const table of ['series', 'valuesAtAge'] as const) {
    const own = new Set(data[table].map(({ name }) => name));
    const lacking = [...groupBy<{ name: string }, string>(now.data[table], ({ name }) => name)].flatMap(
      ([name, rows]) => (!own.has(name) && isNamed(name) ? rows : []),
    );
    whole = withPart(whole, ['data', table], [...data[table], ...lacking]);
  }
  return whole;
}

/** A valid model, or why it is none. */
function validated(spec: Spec): Spec | string {
  try {
    const parsed = parseSpec(spec);
    buildModel(parsed);
    return parsed;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return formatProblem(error.problems[0]);
  }
}

/** The first of some changes, with as few of the others as make a valid model. All of them together do. */
function fewestWith(own: Change[], pending: Change[], isValid: (changes: Change[]) => boolean): Change[] {
  let needed = pending;
  for (let count = Infinity; needed.length < count;) {
    count = needed.length;
    for (const change of needed.filter((other) => !own.includes(other)).reverse()) {
      const fewer = needed.filter((other) => other !== change && !(other.bond && other.bond === change.bond));
      if (isValid(fewer)) needed = fewer;
    }
  }
  return needed;
}

function nameOf([{ name }, ...others]: Change[]): string {
  if (others.length === 0) return name;
  return others.length === 1 ? `${name} + ${others[0].name}` : `${name} + ${others.length} more changes`;
}

/**
 * The years with their catches, each source of data, each change of structure, and then the weights. The last step is the
 * new model. `carried` is the old one with its blocks and deviations run on to the new last year.
 */
export function stepsBetween(given: Ends, carried: Omit<Spec, 'data'>): Step[] {
  const bare = <Model>(spec: Model): Model => ({ ...spec, referencePoints: undefined, projections: undefined });
  const ends = { ...given, old: bare(given.old), now: bare(given.now) };
  const years = yearsChange(ends, bare(carried));
  const data = byName(dataChanges({ ...ends, old: applied(ends.old, years) }));
  let pending = [...years, ...data, ...byName(modelChanges({ ...ends, old: applied(ends.old, [...years, ...data]) }))];
  if (pending.length === 0) return [{ kind: 'structure', name: 'Starting values alone', keys: [], spec: ends.now }];

  const steps: Step[] = [];
  let current = ends.old;
  const modelWith = (changes: Change[]): Spec | string =>
    changes.length === pending.length ? ends.now : validated(withDefinitions(applied(current, changes), ends));
  while (pending.length > 0) {
    const [{ kind, bond }] = pending;
    const own = pending.filter((change, place) => place === 0 || (bond && change.bond === bond));
    const alone = modelWith(own);
    const isValid = (changes: Change[]): boolean => typeof modelWith(changes) !== 'string';
    const changes = typeof alone === 'string' ? fewestWith(own, pending, isValid) : own;
    const reason = typeof alone === 'string' ? `Alone, the first is no valid model: ${alone}` : (bond ?? '');
    steps.push({
      kind,
      name: nameOf(changes),
      keys: [...new Set(changes.flatMap(({ keys }) => keys))],
      joined: changes.length > 1 ? { names: changes.map(({ name }) => name), reason } : undefined,
      spec: (typeof alone === 'string' ? modelWith(changes) : alone) as Spec,
    });
    current = applied(current, changes);
    pending = pending.filter((change) => !changes.includes(change));
  }
  return steps;
}
