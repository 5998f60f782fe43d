/** Which replicates of a bootstrap count. The rules act on finished refits, so changing them fits nothing again. */
import { convergedGradient } from '../../estimate/verdict.js';
import type { Model } from '../../model/model.js';
import type { Parameter } from '../../model/parameters/registry.js';
import { InputError, suggest } from '../../spec/problems.js';
import { quantityLabels, type QuantityName } from '../quantities.js';
import type { Outcome } from '../results.js';
import type { FittedSpec } from '../task.js';
import type { Realisation } from '../uncertainty.js';
import { findVariedParameter } from '../varied-parameter.js';
import type { KeepRules } from './bootstrap-settings.js';

type Refit = Outcome & Realisation;

export interface ReplicateRule {
  /** What it asks, in words. */
  rule: string;
  /** `peers` are the refits that converged. */
  test(peers: readonly Refit[]): (refit: Refit) => boolean;
  /** Says more of the refits that it left out. */
  explain?(refits: readonly Refit[]): string;
}

const share = (fraction: number): string => `${Number((100 * fraction).toPrecision(5))}%`;

function measureOf(
  assessment: FittedSpec,
  { parameters }: Model,
  given: string,
): { label: string; of(refit: Realisation): number } {
  if (Object.hasOwn(quantityLabels, given)) {
    const name = given as QuantityName;
    return { label: quantityLabels[name], of: ({ quantities }) => quantities[name] ?? NaN };
  }
  try {
    const { name } = findVariedParameter(assessment, given);
    const place = parameters.findIndex((parameter) => parameter.name === name);
    if (place >= 0) return { label: name, of: ({ values }) => values[place] };
    throw new InputError(`"${name}" is not one parameter that is estimated or drawn, so no rule can be about it.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const hint = /Did you mean/.test(error.message) ? '' : suggest(given, Object.keys(quantityLabels));
    throw new InputError({ path: ['keep', 'within', given], message: error.message + hint });
  }
}

function limitRules(assessment: FittedSpec, model: Model, within: KeepRules['within'] = {}): ReplicateRule[] {
  return Object.entries(within).flatMap(([name, { min = -Infinity, max = Infinity, central }]) => {
    const { label, of } = measureOf(assessment, model, name);
    const between = (lower: number, upper: number) => (refit: Refit) => of(refit) >= lower && of(refit) <= upper;
    const words = [min > -Infinity && `at least ${min}`, max < Infinity && `at most ${max}`].filter(Boolean);
    const rules: ReplicateRule[] = [];
    if (words.length > 0) rules.push({ rule: `${label} is ${words.join(' and ')}`, test: () => between(min, max) });
    if (central === undefined) return rules;
    function test(peers: readonly Refit[]): (refit: Refit) => boolean {
      const values = peers.map(of).filter(Number.isFinite);
      if (values.length === 0) return () => false;
      // Whole replicates are cut from each end, so that a small batch does not always lose two.
      const cut = Math.floor((values.length * (1 - central!)) / 2 + 1e-9);
      values.sort((one, other) => one - other);
      return between(values[cut], values[values.length - 1 - cut]);
    }
    return [...rules, { rule: `${label} is in the central ${share(central)}`, test }];
  });
}

/** An estimate that the base run itself has so near a bound is exempt, or no replicate might be left. */
function boundRule(
  { parameters }: Model,
  { base, held }: { base: Float64Array; held: string[] },
  margin: number,
): ReplicateRule {
  const isNear = ({ lower, upper }: Parameter, value: number): boolean =>
    upper - lower < Infinity && Math.min(value - lower, upper - value) < margin * (upper - lower);
  const places = [...parameters.keys()].filter(
    (place) => parameters[place].role === 'number' && !held.includes(parameters[place].name),
  );
  const exempt = places.filter((place) => isNear(parameters[place], base[place]));
  const watched = places.filter((place) => !exempt.includes(place));
  const but = exempt.length > 0 ? `, but for the ${exempt.length} that the base run has there` : '';
  return {
    rule: `No estimate is within ${share(margin)} of its range from a bound${but}`,
    test: () => (refit) => !watched.some((place) => isNear(parameters[place], refit.values[place])),
    explain(refits) {
      const counts = watched.map(
        (place) => refits.filter(({ values }) => isNear(parameters[place], values[place])).length,
      );
      const most = Math.max(...counts);
      return `The estimate that is most often near a bound is ${parameters[watched[counts.indexOf(most)]].name}, in ${most} of the ${refits.length} left out for that.`;
    },
  };
}

/** The first is that of convergence. `base` has the base run's values of the model's parameters. */
export function rulesOf(
  assessment: FittedSpec,
  { model, ...values }: { model: Model; base: Float64Array; held: string[] },
  { maxGradient, within, fromBounds }: KeepRules = {},
): ReplicateRule[] {
  return [
    {
      rule: `The largest gradient is under ${maxGradient ?? convergedGradient}`,
      test: () => (refit) => (maxGradient === undefined ? refit.converged : refit.maxGradient < maxGradient),
    },
    ...limitRules(assessment, model, within),
    ...(fromBounds === undefined ? [] : [boundRule(model, values, fromBounds)]),
  ];
}

/** For each refit, the first rule that it breaks, if it breaks any. */
export function brokenRules(rules: readonly ReplicateRule[], refits: readonly Refit[]): (string | undefined)[] {
  const peers = refits.filter(rules[0].test(refits));
  const tests = rules.map(({ test }) => test(peers));
  return refits.map((refit) => rules[tests.findIndex((test) => !test(refit))]?.rule);
}
