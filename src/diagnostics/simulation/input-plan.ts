/** What each drawn input acts on, and the one model in which a refit can hold them all. */
import { buildModel, type Model } from '../../model/model.js';
import type { Parameter } from '../../model/parameters/registry.js';
import { randomStream } from '../../numerics/random.js';
import type { Bounds } from '../../numerics/sampler/unbounded.js';
import { isEstimated, isNumberDetails, type NumberDetails } from '../../spec/number.js';
import { InputError } from '../../spec/problems.js';
import { ageSchedule } from '../../spec/schedule.js';
import type { Spec } from '../../spec/spec.js';
import { numberFinder, placedNumbers } from '../../spec/walk.js';
import { estimatesOf } from '../outcomes.js';
import type { Base, FittedSpec } from '../task.js';
import { boundsOf, findVariedParameter, type VariedParameter } from '../varied-parameter.js';
import { withParameters } from '../vary.js';
import { requireRows } from './chosen-rows.js';
import { drawWithin, type Distribution } from './drawn-inputs.js';
import { requireRescalable } from './scaled-data.js';

export interface DrawnInput {
  /** Has no members if it is not a number of the model. */
  target: VariedParameter;
  /** The parameter whose prior it is the centre of. */
  priorOf?: string;
  distribution: Distribution;
  /** Of the draw, which may be a factor. */
  bounds: Bounds;
}

type Aim = Omit<DrawnInput, 'bounds'> & Partial<Pick<DrawnInput, 'bounds'>>;

const centreKey = (name: string): string => `priorOf.${name}`;

/** The entry of `parameters` that multiplies an M which is not given as values. */
const mortalityFactor = 'factorOnM';

function withMortalityFactor(spec: Spec): Spec {
  const stocks = Object.entries(spec.stocks).map(([name, stock]) => {
    const part = { weight: { sameAs: mortalityFactor }, schedule: stock.naturalMortality };
    return [name, { ...stock, naturalMortality: { mixtureOf: [part] } }];
  });
  return { ...spec, parameters: { ...spec.parameters, [mortalityFactor]: 1 }, stocks: Object.fromEntries(stocks) };
}

/** As `findVariedParameter`. A factor can also act on a fixed M that comes from a table, a series or a curve. */
function targetOf(assessment: FittedSpec, name: string, { relative }: Distribution): VariedParameter {
  try {
    return findVariedParameter(assessment, name);
  } catch (error) {
    const { spec } = assessment;
    const isFixed = !placedNumbers(spec).some(
      ({ path, number }) => path[2] === 'naturalMortality' && isNumberDetails(number) && isEstimated(number),
    );
    const isSchedule = Object.values(spec.stocks).every(
      (stock) => ageSchedule.safeParse(stock.naturalMortality).success,
    );
    if (name !== 'M' || !isFixed || !isSchedule) throw error;
    if (!relative)
      throw new InputError('M is not given as values, so only a factor on it can be drawn. Add "relative: true".');
    return { name, value: 1, members: { [`parameters.${mortalityFactor}`]: 1 } };
  }
}

const namesOf = (aims: readonly Aim[]): string[] => aims.flatMap(({ target }) => Object.keys(target.members));

function numberNamed(spec: Spec, name: string): NumberDetails | undefined {
  const { number } = numberFinder(placedNumbers(spec))(name) ?? {};
  return isNumberDetails(number) ? number : undefined;
}

/** The model with the drawn numbers among its parameters. */
export function holdingModel(given: Spec, inputs: readonly Aim[]): Model {
  const spec = namesOf(inputs).includes(`parameters.${mortalityFactor}`) ? withMortalityFactor(given) : given;
  const holding = withParameters(spec, namesOf(inputs));
  if (!holding) {
    const { target } = inputs.find((input) => !withParameters(spec, namesOf([input]))) ?? inputs[0];
    throw new InputError(
      `"${target.name}" is a setting, and cannot be drawn. Only a parameter that could be estimated can.`,
    );
  }
  for (const { target, priorOf } of inputs) {
    if (priorOf === undefined) continue;
    holding.parameters = { ...holding.parameters, [centreKey(priorOf)]: { value: target.value, estimate: true } };
    numberNamed(holding, priorOf)!.priorCentre = centreKey(priorOf);
  }
  return buildModel(holding);
}

/** The base run's value of each parameter of that model. */
export function truthOf(model: Model, optimum: Base['optimum']): Float64Array {
  const estimates = estimatesOf(optimum);
  return Float64Array.from(model.parameters, ({ name, start }) => estimates[name] ?? start);
}

/** The mean or median of a parameter's prior, within the limits at which that is still a distribution. */
function centreOf({ spec, fit }: FittedSpec, { name, members }: VariedParameter): Omit<Aim, 'distribution'> {
  const number = Object.keys(members).length === 1 ? numberNamed(spec, name) : undefined;
  const prior = number && isEstimated(number) ? number.prior : undefined;
  if (!prior || !('mean' in prior || 'median' in prior)) {
    throw new InputError(
      `"${name}" is not one estimated parameter whose prior has a mean or a median. Without "moves: prior" it is held at its draw.`,
    );
  }
  let { lower = -Infinity, upper = Infinity }: Partial<Parameter> =
    fit.parameters.find((one) => one.name === name) ?? {};
  const shift = prior.distribution === 'lognormal' ? (prior.shift ?? 0) : 0;
  if (prior.distribution === 'lognormal' || prior.distribution === 'gamma') lower = Math.max(lower, shift + 1e-12);
  if (prior.distribution === 'beta') {
    const span = { lower, upper, ...prior };
    const [middle, reach] = [
      (span.lower + span.upper) / 2,
      Math.sqrt((span.upper - span.lower) ** 2 / 4 - prior.sd ** 2),
    ];
    [lower, upper] = [Math.max(lower, middle - reach), Math.min(upper, middle + reach)];
  }
  const value = 'mean' in prior ? prior.mean : prior.median + shift;
  const target = { name: `${name}.prior`, value, members: { [`parameters.${centreKey(name)}`]: value } };
  return { target, priorOf: name, bounds: { lower, upper } };
}

function aimOf(assessment: FittedSpec, name: string, distribution: Distribution): Aim {
  const { assumed, also = [], scales = [], moves } = distribution;
  scales.forEach((chosen, place) => {
    const path = ['inputs', name, 'scales', place];
    if (requireRows(assessment.spec, chosen, path).some((row) => 'counts' in row))
      throw new InputError({ path, message: 'chooses compositions, which have no value to scale.' });
  });
  if (assumed !== undefined) return { target: { name, value: assumed, members: {} }, distribution };
  const [own, ...others] = [name, ...also].map((each) => targetOf(assessment, each, distribution));
  const target = { ...own, members: Object.assign({}, own.members, ...others.map(({ members }) => members)) };
  if (own.value === 0 && (distribution.relative || also.length + scales.length > 0))
    throw new InputError(`"${own.name}" is 0 in the run, so nothing can be in proportion to it.`);
  return moves === 'prior' ? { ...centreOf(assessment, target), distribution } : { target, distribution };
}

function bounded(aim: Aim, parameters: readonly Parameter[]): DrawnInput {
  const { target, distribution } = aim;
  const own = aim.bounds ?? boundsOf(target, parameters);
  const unit = distribution.relative ? target.value : 1;
  const [lower, upper] = [own.lower / unit, own.upper / unit].sort((one, other) => one - other);
  // Data stay above 0, as a catch of 0 is a closure.
  const bounds = {
    lower: distribution.scales?.length && target.value / unit > 0 ? Math.max(lower, 1e-12) : lower,
    upper,
  };
  if (drawWithin(distribution, bounds, randomStream(0)) !== undefined) return { ...aim, bounds };
  const cause = `its distribution lies outside its own limits, or its bounds of ${bounds.lower} and ${bounds.upper}`;
  throw new InputError(`"${target.name}" cannot be drawn: ${cause}.`);
}

/** Gives a problem that has no place that of an input. */
function about<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ path: ['inputs', name], ...problem })));
  }
}

export function planInputs(assessment: FittedSpec, given: Readonly<Record<string, Distribution>> = {}): DrawnInput[] {
  const names = Object.keys(given);
  const aims = names.map((name) => about(name, () => aimOf(assessment, name, given[name])));
  const drawn = [...namesOf(aims), ...aims.flatMap(({ priorOf }) => priorOf ?? [])];
  const twice = drawn.find((name, place) => drawn.indexOf(name) < place);
  if (twice) throw new InputError(`"${twice}" is drawn under two names. Keep one.`);
  const model = holdingModel(assessment.spec, aims);
  return aims.map((aim, place) =>
    about(names[place], () => {
      requireRescalable(model, aim);
      return bounded(aim, model.parameters);
    }),
  );
}

/** An input's value in a replicate. Each has a stream of its own, so adding one leaves the others' draws alone. */
export function drawInput({ target, distribution, bounds }: DrawnInput, seed: number, replicate: number): number {
  const draw = drawWithin(distribution, bounds, randomStream(seed, `${replicate}/${target.name}`)) ?? NaN;
  return distribution.relative ? draw * target.value : draw;
}
