/** What the model gives at the estimates, as plain data. */
import { apicalF, catchOf } from '../model/history/totals.js';
import { buildModel, traceDynamics, traceModel, type Dynamics, type Evaluation, type Model } from '../model/model.js';
import { expectedFields, type ExpectedField } from '../model/observations/dataset.js';
import { sumInto } from '../numerics/tensor-algebra.js';
import type { Quantity } from '../spec/observation.js';
import type { Spec } from '../spec/spec.js';
import { constant, knownValues, reshape, sum, transpose, type Tensor } from '../tensor/index.js';
import { checkFinite } from './not-finite.js';
import {
  isRandomEffect,
  type Amount,
  type DatasetFit,
  type Fit,
  type FleetYear,
  type NumbersAtAge,
  type Optimum,
} from './results.js';
import { seriesOf, type SeriesJacobian } from './series.js';

function listOf(values: Tensor): number[] {
  return Array.from(knownValues(values) as Float64Array);
}

function fleetsOf({ scope, history }: Evaluation): FleetYear[] {
  return scope.fisheries.flatMap(({ name }, fishery) => {
    const amounts = (quantity: Quantity): Amount[] => {
      const [numbers, weight] = (['numbers', 'weight'] as const).map((unit) =>
        listOf(sum(catchOf(scope, history, { fishery, quantity, unit }), [1, 2])),
      );
      return numbers.map((count, year) => ({ numbers: count, weight: weight[year] }));
    };
    const rates = listOf(apicalF(scope, history, fishery));
    const [landings, discards, deadDiscards] = (['landings', 'discards', 'deadDiscards'] as const).map(amounts);
    return scope.layout.years.map((year, place) => ({
      fleet: name,
      year,
      apicalF: rates[place],
      landings: landings[place],
      discards: discards[place],
      deadDiscards: deadDiscards[place],
    }));
  });
}

function numbersAtAgeOf({ scope, history }: Evaluation): NumbersAtAge {
  const { years, stocks, habitats, wholeAges: ages, cells, shape } = scope.layout;
  const byHabitat = reshape(transpose(history.numbers(0), [0, 1, 3, 2, 4]), [-1, shape[1] * shape[3]]);
  const bins = cells[0].flat().map(({ age }) => age - ages[0]);
  const numbers = listOf(sumInto(byHabitat, bins, ages.length));
  const places = years.flatMap((year) =>
    stocks.flatMap((stock) => habitats.map((habitat) => ({ year, stock, habitat }))),
  );
  return {
    ages,
    rows: places.map((place, row) => ({
      ...place,
      numbers: numbers.slice(row * ages.length, (row + 1) * ages.length),
    })),
  };
}

function datasetsOf({ datasets }: Model, { comparisons }: Evaluation): DatasetFit[] {
  return datasets.map(({ kind, fleet, method, table, rows }, place) => {
    const own = comparisons[place];
    return {
      kind,
      fleet,
      ...(method !== undefined && { method }),
      table,
      rows,
      ...(Object.fromEntries(
        expectedFields.flatMap((field) => (own[field] ? [[field, listOf(own[field])]] : [])),
      ) as Pick<DatasetFit, ExpectedField>),
    };
  });
}

/** The run of the model that gave a fit's parameters their results, until `dynamicsAt` takes it. */
let latest: { parameters: Optimum['parameters']; dynamics: Dynamics } | undefined;

/** The model at a fit's estimates. A fit that has just ended has run it already. */
export function dynamicsAt(spec: Spec, { parameters }: Optimum): Dynamics {
  const kept = latest?.parameters === parameters && latest.dynamics.scope.spec === spec ? latest.dynamics : undefined;
  latest = undefined;
  return kept ?? traceDynamics(buildModel(spec), constant(parameters.map(({ value }) => value)));
}

/** One run of the model on constants, which costs less than compiling it would. */
export function resultsOf(model: Model, optimum: Optimum, jacobianAt: SeriesJacobian): Fit {
  const values = Float64Array.from(optimum.parameters, ({ value }) => value);
  const evaluation = traceModel(model, constant(values));
  checkFinite(model, evaluation);
  latest = { parameters: optimum.parameters, dynamics: evaluation };
  const isUncertain = optimum.covariance !== undefined && values.length > 0;
  const components = evaluation.components.map(({ value, ...component }) => ({
    ...component,
    value: listOf(value)[0],
  }));
  if (optimum.parameters.some(isRandomEffect)) {
    components.push({ kind: 'laplace', value: optimum.objective - listOf(evaluation.objective)[0] });
  }
  return {
    ...optimum,
    components,
    ...seriesOf(evaluation, optimum, isUncertain ? jacobianAt(values) : undefined),
    fleets: fleetsOf(evaluation),
    numbersAtAge: numbersAtAgeOf(evaluation),
    datasets: datasetsOf(model, evaluation),
  };
}
