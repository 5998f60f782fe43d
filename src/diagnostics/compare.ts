/** Sensitivity runs side by side. */
import { buildModel } from '../model/model.js';
import { outcomeOf, trendsOf, valuesOf } from './outcomes.js';
import { prepareDeriver, quantityLabels, type QuantityName } from './quantities.js';
import type { ComparedRun, Comparison } from './results.js';
import type { FittedSpec } from './task.js';

type Named = FittedSpec & { name: string };

function comparedRun({ name, spec, fit }: Named, warnings: string[]): ComparedRun {
  const values = valuesOf(fit);
  const deriver = prepareDeriver(buildModel(spec), values);
  warnings.push(...deriver.warnings.map((warning) => `${name}: ${warning}`));
  if (!fit.converged) warnings.push(`${name} did not converge.`);
  return {
    name,
    ...outcomeOf(fit),
    parameterCount: fit.parameters.filter(({ status }) => status !== 'held').length,
    components: fit.components,
    parameters: fit.parameters.flatMap(({ name, role, value }) => (role === 'number' ? { name, value } : [])),
    quantities: Object.entries(deriver.derive(values).quantities).map(([name, value]) => {
      return { name, label: quantityLabels[name as QuantityName], value };
    }),
    trends: trendsOf(fit),
  };
}

/** The observations with the weights and errors that the likelihood gives them. */
function likelihoodOf({ spec }: FittedSpec): unknown {
  const weights = buildModel(spec).datasets.map(({ kind, fleet, observed, pattern, settings, rows, table }) => {
    const rowWeights = rows.map((row) => spec.data[table][row].weight ?? 1);
    return JSON.stringify([kind, fleet, observed, pattern, settings.distribution, settings.weight ?? 1, rowWeights]);
  });
  return weights.sort();
}

/** What must be the same in two runs for some of their results to be compared. */
const premises: [(run: FittedSpec) => unknown, string][] = [
  [likelihoodOf, 'has other data or weights than %, so their objectives cannot be compared.'],
  [({ spec }) => spec.units, 'has other units than %, so only their ratios can be compared.'],
  [({ spec }) => spec.reporting, 'defines F otherwise than % does.'],
  [({ spec }) => spec.years.last, 'ends in another year than %, so their final values are of different years.'],
];

/** The first run is the base. */
export function compareRuns(runs: readonly Named[]): Comparison {
  const warnings = premises.flatMap(([premiseOf, consequence]) => {
    const keys = runs.map((run) => JSON.stringify(premiseOf(run)));
    const differing = runs.filter((_, place) => keys[place] !== keys[0]);
    return differing.map(({ name }) => `${name} ${consequence.replace('%', () => runs[0].name)}`);
  });
  const { units, reporting } = runs[0].spec;
  return { units, reporting, runs: runs.map((run) => comparedRun(run, warnings)), warnings };
}
