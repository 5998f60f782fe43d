/** The spreads and yearly bands of the replicates that a bootstrap keeps. */
import { baseWarnings, batchWarnings, heldIn, outcomeOf } from '../outcomes.js';
import { prepareDeriver } from '../quantities.js';
import { statusTrendNames, type BootstrapResult, type Spread, type Uncertainty } from '../results.js';
import type { FittedSpec, Replicates } from '../task.js';
import { gapWarnings, spreadOf, uncertaintyOf, type Realisation, type Reference } from '../uncertainty.js';
import type { BootstrapDesign } from './bootstrap-settings.js';
import type { BootstrapRefit, BootstrapSettings } from './bootstrap.js';
import { holdingModel, truthOf } from './input-plan.js';
import { brokenRules, rulesOf } from './replicate-rules.js';
import { sampleSizeWarnings, shrinkageWarnings } from './resample.js';

function statusTrendsOf(kept: readonly Realisation[], base: Reference): BootstrapResult['statusTrends'] {
  const bands = statusTrendNames.map((name) => [
    name,
    base.years.flatMap((year, place) => {
      const draws = Float64Array.from(kept, ({ status }) => status?.[name][place] ?? NaN);
      return draws.some(Number.isFinite) ? { year, ...spreadOf(draws, base.status?.[name][place] ?? NaN) } : [];
    }),
  ]);
  return base.status && Object.fromEntries(bands);
}

/** With fewer replicates a median says too little. */
const fewestForCentre = 10;

/** How far the replicates' median lies from the estimate, in their sd or in a larger standard error. */
function shiftOf({ estimate, median, sd }: Spread, standardError = 0): number {
  return sd > 0 ? Math.abs(median - estimate) / Math.max(sd, standardError) : 0;
}

/** Replicates that centre far from the estimate do not describe its error. The parameter that moves most often shows why. */
function centreWarnings(
  { fit }: FittedSpec,
  { quantities, parameters }: Uncertainty,
  { resample, inputs }: BootstrapSettings,
): string[] {
  const final = quantities.find(({ name }) => name === 'finalSpawningOutput');
  if (!final || shiftOf(final) <= 1) return [];
  const { estimate, median } = final;
  const errors = new Map(fit.parameters.map(({ name, standardError }) => [name, standardError]));
  const [furthest] = [...parameters].sort(
    (one, other) => shiftOf(other, errors.get(other.name)) - shiftOf(one, errors.get(one.name)),
  );
  const [from, to] = [furthest.estimate, furthest.median].map((value) => Number(value.toPrecision(3)));
  const sentences = [
    `The replicates' median final SSB is ${Math.round(100 * Math.abs(median / estimate - 1))}% ${median < estimate ? 'below' : 'above'} the run's own, which is more than their sd.`,
    `The parameter that moves most for its error is ${furthest.name}, from ${from} to ${to}.`,
    inputs.length > 0 && "Check that the drawn inputs centre on the run's.",
    resample === undefined &&
      "Simulated data lack the misfit that holds the run's estimates against its priors and penalties. Profile that parameter, as it may have a better optimum, and for intervals about the estimate use --resample observed.",
  ];
  return [sentences.filter(Boolean).join(' ')];
}

/** Throws an `InputError` at once if a rule does not suit the run, and gives what summarises its batch. */
export function prepareSummary(
  assessment: FittedSpec,
  settings: BootstrapSettings,
  design: BootstrapDesign = {},
): (batch: Replicates<BootstrapRefit>) => BootstrapResult {
  const { spec, fit } = assessment;
  const model = holdingModel(spec, settings.inputs);
  const values = truthOf(model, fit);
  const held = [heldIn(fit), ...settings.inputs.map(({ target }) => target.members)].flatMap(Object.keys);
  const rules = rulesOf(assessment, { model, base: values, held }, design.keep);
  return (batch) => {
    const deriver = prepareDeriver(model, values, { yearlyStatus: true });
    const names = model.parameters.map(({ name }) => name);
    const base = { ...deriver.derive(values), values, names, years: model.layout.years };
    const broken = brokenRules(rules, batch.finished);
    const kept = batch.finished.filter((_, place) => broken[place] === undefined);
    const leftOut = rules.map(({ rule }) => batch.finished.filter((_, place) => broken[place] === rule));
    const uncertainty = uncertaintyOf(kept, base, spreadOf);
    const count = batch.finished.length + batch.failures.length;
    const which = design.keep ? 'meet every rule' : 'converged';
    return {
      complete: batch.failures.length === 0 && kept.length > 0,
      seed: settings.seed,
      design,
      warnings: [
        ...baseWarnings(fit),
        ...batchWarnings(batch, 'replicates'),
        ...(kept.length < count ? [`The intervals are over the ${kept.length} that ${which}.`] : []),
        ...rules.flatMap(({ explain }, place) => (leftOut[place].length > 0 && explain?.(leftOut[place])) || []),
        ...(settings.resample === 'observed'
          ? [...sampleSizeWarnings(model, settings), ...shrinkageWarnings(model, values, settings)]
          : []),
        ...deriver.warnings,
        ...gapWarnings(kept),
        ...(kept.length < fewestForCentre ? [] : centreWarnings(assessment, uncertainty, settings)),
      ],
      failures: batch.failures,
      rules: rules.map(({ rule }, place) => ({ rule, leftOut: leftOut[place].length })),
      ...uncertainty,
      statusTrends: statusTrendsOf(kept, base),
      replicates: batch.finished.map((refit, place) => ({
        replicate: refit.replicate,
        ...outcomeOf(refit),
        leftOutBy: broken[place],
        inputs: refit.inputs,
        quantities: refit.quantities,
      })),
    };
  };
}
