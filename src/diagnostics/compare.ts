/** Sensitivity runs side by side. */
import { isRandomEffect } from '../estimate/results.js';
import { buildModel, type Model } from '../model/model.js';
import { informationCriteria, likelihoodOf } from './aic.js';
import { benchmarksInWords, comparedAdvice, settingsFor, type SharedSettings } from './compare-advice.js';
import { outcomeOf, trendsOf, valuesOf } from './outcomes.js';
import { prepareDeriver, quantityLabels, type QuantityName } from './quantities.js';
import type { ComparedRun, Comparison } from './results.js';
import type { FittedSpec } from './task.js';

type Named = FittedSpec & { name: string; model: Model };

function comparedRun(
  { name, spec, fit, model }: Named,
  { shared, base, warnings }: { shared: SharedSettings; base?: ComparedRun; warnings: string[] },
): ComparedRun {
  const values = valuesOf(fit);
  const { settings, isWhole } = settingsFor(spec, shared);
  const deriver = prepareDeriver(
    { ...model, spec: { ...model.spec, referencePoints: settings.referencePoints } },
    values,
  );
  const own = [...deriver.warnings];
  const advice =
    own.length > 0
      ? undefined
      : comparedAdvice(model, fit, { settings, year: base?.advice?.limits.year, warnings: own });
  if (base && !isWhole)
    own.push(
      `The settings of ${base.name} do not suit its years or fleets. It has the same reference point and rules, with its own years, fleets and known catches.`,
    );
  warnings.push(...own.map((warning) => `${name}: ${warning}`));
  if (!fit.converged) warnings.push(`${name} did not converge.`);
  const randomEffectCount = fit.parameters.filter(isRandomEffect).length;
  return {
    name,
    ...outcomeOf(fit),
    advice,
    parameterCount: fit.parameters.filter(({ status }) => status !== 'held').length,
    ...(randomEffectCount > 0 && { randomEffectCount }),
    components: fit.components,
    parameters: fit.parameters.flatMap(({ name, role, value }) => (role === 'number' ? { name, value } : [])),
    quantities: Object.entries(deriver.derive(values).quantities).map(([name, value]) => {
      return { name, label: quantityLabels[name as QuantityName], value };
    }),
    trends: trendsOf(fit),
  };
}

/** Runs of format version 1 have another name for the same unit of SS3's eggs. */
function unitsOf({ spec: { units } }: FittedSpec): unknown {
  return { ...units, spawn: units.spawn === 'thousands × fecundity' ? 'fecundity units' : units.spawn };
}

/** What must be the same in two runs for some of their results to be compared. */
const premises: [(run: Named) => unknown, string][] = [
  [({ model }) => likelihoodOf(model), 'has other data or weights than %, so their objectives cannot be compared.'],
  [unitsOf, 'has other units than %, so only their ratios can be compared.'],
  [({ spec }) => spec.reporting, 'defines F otherwise than % does.'],
  [({ spec }) => spec.years.last, 'ends in another year than %, so their final values are of different years.'],
];

/** The first run is the base. */
export function compareRuns(given: readonly Omit<Named, 'model'>[], shared: SharedSettings): Comparison {
  const runs = given.map((run) => ({ ...run, model: buildModel(run.spec) }));
  const warnings = premises.flatMap(([premiseOf, consequence]) => {
    const keys = runs.map((run) => JSON.stringify(premiseOf(run)));
    const differing = runs.filter((_, place) => keys[place] !== keys[0]);
    return differing.map(({ name }) => `${name} ${consequence.replace('%', () => runs[0].name)}`);
  });
  const { units, reporting } = runs[0].spec;
  const base = comparedRun(runs[0], { shared, warnings });
  const compared = [base, ...runs.slice(1).map((run) => comparedRun(run, { shared, base, warnings }))];
  const { values, note: withoutAic } = informationCriteria(runs);
  const least = Math.min(...values.map((value = Infinity) => value));
  values.forEach((aic, place) => aic === undefined || Object.assign(compared[place], { aic, deltaAic: aic - least }));
  return { units, reporting, benchmarks: benchmarksInWords(compared, shared), withoutAic, runs: compared, warnings };
}
