/** Finds the options that are followed alone but not together. */
import { options } from '../options/index.js';
import { varies } from '../parse/parameters.js';
import { changeYears } from './changes.js';
import type { Context } from './context.js';

const { control: table } = options;

function noteStaleSurvival(context: Context): void {
  const { data, control } = context.model;
  const { logR0, shape } = control.recruitment;
  if (control.fishing.method !== 'pope' || data.seasonMonths.length === 1) return;
  const mortality = control.biology.morphs.flat().flatMap((morph) => morph.mortality);
  const newCurves = changeYears(context, [logR0, ...shape]);
  if (changeYears(context, mortality).some((year) => newCurves.includes(year)))
    context.findings.use(table.staleSurvival, logR0.place);
}

function noteUnweightedRegime({ model, phases, findings }: Context): void {
  const { regime, deviations } = model.control.recruitment;
  if (varies(regime) && deviations.kind !== 'none' && phases.lambda('recruitment') === 0 && phases.lambda('regime') > 0)
    findings.use(table.unweightedRegime, regime.place);
}

function noteEarlyIndices({ model: { data, control }, findings }: Context): void {
  const { kind, early } = control.recruitment.deviations;
  const ofDeviations = ['recruitmentMultiplier', 'recruitmentDeviation', 'spawnTimesMultiplier'];
  const row = data.indices.rows.find(
    ({ fleet, year, used }) =>
      used && year < early.firstYear && ofDeviations.includes(data.indices.setups.get(fleet)?.units ?? ''),
  );
  if (row && kind !== 'none') findings.use(table.indexBeforeDeviations, row.place);
}

function noteKBeforeSettlement({ model: { control }, findings }: Context): void {
  const { form, kAges, youngAge, place } = control.biology.growth;
  const changesAtOne = (form !== 'kRising' && kAges.includes(0)) || (form !== 'kFalling' && kAges.includes(1));
  if (changesAtOne && youngAge < 1 && control.structure.settlementTimes.some(({ age }) => age > 0))
    findings.use(table.kBeforeSettlement, place);
}

function noteConsumptionInAreas({ model: { data }, findings }: Context): void {
  const row = data.discards.rows.find(({ fleet, used }) => used && data.fleets[fleet].type === 'predator');
  if (row && data.areas > 1) findings.use(table.consumptionInAreas, row.place);
}

export function noteCombinations(context: Context): void {
  noteConsumptionInAreas(context);
  noteKBeforeSettlement(context);
  noteStaleSurvival(context);
  noteUnweightedRegime(context);
  noteEarlyIndices(context);
}
