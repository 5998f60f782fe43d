import { remember, total } from '../numerics/lists.js';
import { pick } from '../numerics/tensor-algebra.js';
import type { Spec } from '../spec/spec.js';
import { hasNumberStates, isRecruitWalk } from '../spec/states.js';
import type { Tables } from '../spec/tables.js';
import { addN, constant, gather, knownValues, mul, slice, type Tensor } from '../tensor/index.js';
import { growthFollowsNumbers } from './biology/growth/by-cohort.js';
import { historyOf, type History } from './history/history.js';
import { initialPenalty } from './history/initial-state.js';
import { seedNumbers, survivalPenalties } from './history/number-states.js';
import { priorOnFPenalty } from './history/fishing/prior-on-f.js';
import { deviationSettings } from './history/recruitment-deviations.js';
import { deviationSumPenalty, recruitmentPenalty } from './history/recruitment-penalty.js';
import { catchDatasets } from './observations/catches.js';
import { compositionDatasets } from './observations/compositions/compositions.js';
import type { Comparison, Dataset } from './observations/dataset.js';
import { effortDatasets } from './observations/effort.js';
import { indexDatasets } from './observations/indices.js';
import { meanSizeDatasets, sizeAtAgeDatasets } from './observations/mean-sizes.js';
import { atAgeDatasets } from './observations/numbers-at-age.js';
import { tagDatasets } from './observations/tags/tags.js';
import { deviationPenalty } from './parameters/deviations.js';
import { gridPenalty } from './parameters/grid-deviations.js';
import { priorPenalties } from './parameters/priors.js';
import type { Parameter } from './parameters/registry.js';
import { scopeOf, type Scope } from './parameters/scope.js';
import type { Seed } from './parameters/states.js';
import { structureOf, type Structure } from './parameters/structure.js';

/** A spec made ready to trace. */
export interface Model extends Structure {
  parameters: Parameter[];
  datasets: Dataset[];
  /** The datasets' observations, end to end. */
  observed: Float64Array;
}

const observationKinds = [
  catchDatasets,
  effortDatasets,
  indexDatasets,
  atAgeDatasets,
  compositionDatasets,
  meanSizeDatasets,
  sizeAtAgeDatasets,
  tagDatasets,
];

const seeds = new WeakMap<Spec, Seed>();

/** For a replicate of some data, row for row, the `original` says which tails of its compositions are pooled. */
export function buildModel(spec: Spec, { original = spec.data }: { original?: Tables } = {}): Model {
  return modelOf(spec, original, hasNumberStates(spec) ? remember(seeds, spec, () => seedOf(spec)) : undefined);
}

function modelOf(spec: Spec, original: Tables, seed?: Seed): Model {
  const structure = structureOf(spec, seed);
  const datasets = observationKinds.flatMap((kind) => kind(structure, original));
  const observed = Float64Array.from(datasets.flatMap((dataset) => dataset.observed));
  return { ...structure, parameters: structure.registry.parameters, datasets, observed };
}

/** States start where the model would put the fish without any deviations. */
function seedOf(spec: Spec): Seed {
  const startsOf = ({ parameters }: Model): Tensor => constant(parameters.map(({ start }) => start));
  const numbersIn = ({ history }: Dynamics): Float64Array => seedNumbers(history.scope, history.carried!);
  const plain = modelOf(spec, spec.data);
  const walks = Object.values(spec.recruitment).map((pool) => isRecruitWalk(spec, pool));
  if (!walks.includes(true)) return { numbers: numbersIn(traceDynamics(plain, startsOf(plain))) };

  const unit = traceModel(plain, startsOf(plain));
  const logRecruits = logCatchRatio(plain, unit.comparisons);
  const isSolved = plain.fisheries.some(({ sources }) => sources.includes('solved'));
  if (!isSolved && !walks.includes(false))
    return { logRecruits, numbers: numbersIn(unit).map((fish) => fish * Math.exp(logRecruits)) };
  // An F that is solved from the catch was at its limit, so the stock must be larger than that catch suggests.
  const seed = { logRecruits: logRecruits + (isSolved ? 2 : 0) };
  const scaled = modelOf(spec, spec.data, seed);
  return { ...seed, numbers: numbersIn(traceDynamics(scaled, startsOf(scaled))) };
}

/** The mean log of the observed catches over those predicted. */
function logCatchRatio({ spec, datasets }: Model, comparisons: Comparison[]): number {
  const ratios = datasets.flatMap(({ table, rows }, place) => {
    if (table !== 'catches' && table !== 'catchesAtAge') return [];
    const predicted = knownValues(comparisons[place].predicted)!;
    return rows.flatMap((position, entry) => {
      const row = spec.data[table][position];
      return 'unit' in row && row.unit.startsWith('fraction') ? [] : Math.log(row.value / predicted[entry]);
    });
  });
  const usable = ratios.filter(Number.isFinite);
  return total(usable) / Math.max(1, usable.length);
}

/** The population under one vector of parameter values. */
export interface Dynamics {
  scope: Scope;
  history: History;
  /** Each dataset's observations. */
  observations: Tensor[];
}

/**
 * Records the fitted years. `values` are the parameters on their natural scale. `observed` may stand in for
 * `model.observed`, so that one compiled objective serves many simulated data sets.
 */
export function traceDynamics(model: Model, values: Tensor, observed: Tensor = constant(model.observed)): Dynamics {
  const catchPlaces = new Map<number, number>();
  let offset = 0;
  const observations = model.datasets.map((dataset) => {
    if (dataset.table === 'catches') dataset.rows.forEach((row, place) => catchPlaces.set(row, offset + place));
    offset += dataset.observed.length;
    return slice(observed, 0, offset - dataset.observed.length, dataset.observed.length);
  });
  const history = historyOf(scopeOf(model, values), (rows) =>
    gather(
      observed,
      rows.map((row) => catchPlaces.get(row) ?? NaN),
    ),
  );
  return { scope: history.scope, observations, history };
}

/** A scope in which the conditions of any year can be asked for. The years are stepped only if growth needs them. */
export function fittedScope(model: Model, values: Tensor): Scope {
  return growthFollowsNumbers(model.spec) ? traceDynamics(model, values).scope : scopeOf(model, values);
}

/** One part of the objective. */
export interface Component {
  /** A kind of data, or `recruitment`, `deviationSum`, `initialRecruitment`, `deviations`, `priors`, `priorOnF` or `softBounds`. */
  kind: string;
  /** The fleet, the pool or the number that it belongs to. */
  name?: string;
  /** For size compositions. */
  method?: string;
  value: Tensor;
}

export interface Evaluation extends Dynamics {
  /** The negative log posterior, up to a constant (Porch, eq. 24). */
  objective: Tensor;
  components: Component[];
  /** One for each of the model's datasets. */
  comparisons: Comparison[];
}

function penaltiesOf({ scope, history }: Dynamics, comparisons: Comparison[]): Component[] {
  const ofPools = scope.layout.pools.flatMap((name, pool): Component[] => {
    const settings = deviationSettings(scope, pool);
    const summed = deviationSumPenalty(history, pool);
    const initial = initialPenalty(scope, pool);
    return [
      ...(settings ? [{ kind: 'recruitment', name, value: recruitmentPenalty(history, pool, settings) }] : []),
      ...(summed ? [{ kind: 'deviationSum', name, value: summed }] : []),
      ...(initial ? [{ kind: 'initialRecruitment', name, value: initial }] : []),
    ];
  });
  const ofNumbers = scope.registry.numbers.flatMap(({ name, number: { deviations } }) =>
    deviations ? [{ kind: 'deviations', name, value: deviationPenalty(scope, deviations) }] : [],
  );
  const ofGrids = [...scope.registry.grids.values()].map((grid) => ({
    kind: 'deviations',
    name: grid.name,
    value: gridPenalty(scope, grid),
  }));
  const priors = Object.entries(priorPenalties(scope)).map(([kind, value]) => ({ kind, value }));
  const onCatchability = comparisons.flatMap(({ prior }) =>
    prior ? [{ kind: 'priors', value: mul(scope.spec.priorWeight, prior) }] : [],
  );
  const constants = Object.entries(scope.spec.fleets).flatMap(([name, { observations }]) =>
    Object.entries(observations.constants ?? {}).map(([kind, value]) => ({ kind, name, value: constant(value) })),
  );
  const onF = priorOnFPenalty(scope, history);
  return [
    ...ofPools,
    ...ofNumbers,
    ...ofGrids,
    ...survivalPenalties(scope, history.carried).map((penalty) => ({ kind: 'deviations', ...penalty })),
    ...priors,
    ...onCatchability,
    ...constants,
    ...(onF ? [{ kind: 'priorOnF', value: onF }] : []),
  ];
}

/** Records the fitted years, the predictions and the objective. */
export function traceModel(model: Model, values: Tensor, observed?: Tensor): Evaluation {
  const dynamics = traceDynamics(model, values, observed);
  const { scope, history, observations } = dynamics;
  const compared = new Map<number, Comparison>();
  const compare = (place: number): Comparison =>
    remember(compared, place, () => model.datasets[place].compare(scope, history, observations[place], catchabilityOf));
  function catchabilityOf(fleet: string): Tensor {
    const place = model.datasets.findLastIndex(
      (one) => one.fleet === fleet && ['indices', 'effort'].includes(one.table),
    );
    return pick(compare(place).catchability!, 0);
  }
  const comparisons = model.datasets.map((_, place) => compare(place));
  const components = [
    ...model.datasets.map(({ kind, fleet, method }, place) => ({
      kind,
      name: fleet,
      method,
      value: comparisons[place].objective,
    })),
    ...penaltiesOf(dynamics, comparisons),
  ];
  return { ...dynamics, comparisons, components, objective: addN(components.map(({ value }) => value)) };
}
