import { groupBy, range } from '../../../../../numerics/lists.js';
import { labelsOf } from '../../labels.js';
import { options } from '../../options/index.js';
import { seasonalEffects, type Biology } from '../../parse/biology.js';
import type { Fishing } from '../../parse/fishing.js';
import type { Model } from '../../parse/model.js';
import type { Recruitment } from '../../parse/recruitment.js';
import { allParameters } from '../../translate/phases.js';
import { ControlSheet } from './parameters.js';
import { codeOf, Sheet } from './sheet.js';

const { control: table } = options;

function putStructure(sheet: Sheet, model: Model): void {
  const { usesWeightTable, patterns, platoons, distribution, settlements, settlementTimes, movements, firstMovingAge } =
    model.control.structure;
  sheet.put(usesWeightTable !== undefined, '0 means do not read wtatage.ss; 1 means read and use wtatage.ss');
  sheet.put(patterns, 'N_Growth_Patterns');
  sheet.put(platoons.shares.length, 'N_platoons_Within_GrowthPattern');
  if (platoons.shares.length > 1) sheet.put([platoons.ratio, platoons.shares], 'platoon sd ratio, and shares');
  sheet.choose(table.recruitDistribution, distribution);
  sheet.put(1, 'not yet implemented');
  sheet.put(settlements.length, 'number of recruitment settlement assignments');
  sheet.put(0, 'unused option');
  sheet.heading('GPattern month area age');
  for (const { pattern, time, area } of settlements)
    sheet.put([pattern + 1, settlementTimes[time].month, area + 1, settlementTimes[time].age]);
  if (model.data.areas > 1) sheet.put(movements.length, 'N_movement_definitions');
  if (movements.length > 0) sheet.put(firstMovingAge, 'first age that moves');
  for (const { season, pattern, from, to, ages } of movements)
    sheet.put([season + 1, pattern + 1, from + 1, to + 1, ages], 'seas GP source dest age1 age2');
  const blocks = allParameters(model).flatMap((parameter) => parameter.blocks ?? []);
  const designs = range(1, Math.max(0, ...blocks.map(({ design }) => design!))).map(
    (design) => blocks.find((one) => one.design === design)!.years,
  );
  sheet.put(designs.length, 'Nblock_Patterns');
  sheet.put(
    designs.map(({ length }) => length),
    'blocks_per_pattern',
  );
  const isOpen = (year: number) => year === model.forecast.lastYear && year > model.data.lastYear;
  for (const years of designs)
    sheet.put(
      years.map(([from, to]) => [from, isOpen(to) ? -2 : to]),
      'begin and end years of blocks (-2 is the end of the forecast)',
    );
  sheet.choose(table.boundsCheck, 'warn');
  sheet.put([1, 1, 1, 1, 1], 'autogen: read each time-varying parameter line');
}

function putBiology(sheet: ControlSheet, biology: Biology): void {
  const { mortality, growth, reproduction, sexChange } = biology;
  sheet.choose(table.naturalMortality, mortality.form);
  if (mortality.form === 'breakpoints') sheet.put(mortality.ages.length, 'N_breakpoints');
  if (mortality.form === 'maturityLinked') sheet.put(3, 'M has a logistic curve of its own');
  sheet.put(mortality.ages, 'ages of M');
  for (const row of mortality.atAge) sheet.put(row, 'M at age');
  sheet.choose(table.growth, growth.form);
  sheet.put(growth.youngAge, 'Age(post-settlement) for L1');
  sheet.put(growth.oldAge, 'Age(post-settlement) for L2 (999 to use as Linf)');
  sheet.put(growth.plusGroupDecay, 'exponential decay for growth above maxage');
  sheet.put(0, 'placeholder for future growth feature');
  if (growth.kAges.length > 0)
    sheet.put([growth.kAges.length, growth.kAges], 'number of K multipliers, and their ages');
  sheet.put(growth.addedSd, 'SD_add_to_LAA');
  sheet.choose(table.growthSpread, growth.spread);
  sheet.choose(table.maturity, reproduction.maturity);
  for (const row of reproduction.table) sheet.put(row);
  sheet.put(reproduction.firstMatureAge, 'First_Mature_Age');
  sheet.choose(table.fecundity, reproduction.fecundity);
  sheet.choose(table.sexChange, sexChange?.direction ?? 'none');
  if (sexChange) {
    sheet.put(
      `${sexChange.season === undefined ? -1 : sexChange.season + 1}.${sexChange.firstAge}`,
      'Hermaphro_season.first_age',
    );
    sheet.put(sexChange.maleShareInSpawn, 'fraction_of_maleSSB_added_to_total_SSB');
  }
  sheet.choose(table.offsets, biology.offsets);
  sheet.long('growth_parms', biology.parameters);
  sheet.put(
    seasonalEffects.map((effect) => effect in biology.seasonalEffects),
    'seasonal_effects_on_biology_parms',
  );
  sheet.short('seasonal_effects', biology.seasonal);
}

function putRecruitment(sheet: ControlSheet, recruitment: Recruitment): void {
  const { kind, early, main, late, lateWeight, rampYears, maxBias, min, max, givenYears, cycle } =
    recruitment.deviations;
  sheet.choose(table.stockRecruit, recruitment.curve);
  sheet.put(recruitment.initialFromCurve, '0/1 to use steepness in initial equ recruitment calculation');
  sheet.put(0, 'future feature');
  sheet.long('spawner-recruitment', recruitment.parameters);
  sheet.choose(table.recruitmentDeviations, kind);
  sheet.put(main.firstYear, 'first year of main recr_devs');
  sheet.put(late.firstYear - 1, 'last year of main recr_devs');
  sheet.put(main.phase, 'recdev phase');
  sheet.put(1, '(0/1) to read 13 advanced options');
  sheet.put(early.values.length > 0 ? early.firstYear : 0, 'recdev_early_start');
  sheet.put(early.phase, 'recdev_early_phase');
  sheet.put(late.phase, 'forecast_recruitment phase (incl. late recr)');
  sheet.put(lateWeight, 'lambda for Fcast_recr_like occurring before endyr+1');
  ['last_yr_nobias', 'first_yr_fullbias', 'last_yr_fullbias', 'end_yr_for_ramp'].forEach((name, at) =>
    sheet.put(rampYears[at], `${name}_adj_in_MPD`),
  );
  sheet.put(maxBias, 'max_bias_adj_in_MPD');
  sheet.put(cycle.length, 'period of cycles in recruitment');
  sheet.put(min, 'min rec_dev');
  sheet.put(max, 'max rec_dev');
  sheet.put(givenYears.length, 'read_recdevs');
  sheet.long('recruitment cycle', cycle);
  const values = [early, main, late].flatMap((period) => period.values);
  for (const year of givenYears) sheet.put([year, values[year - early.firstYear]]);
}

function putFishing(sheet: ControlSheet, { ballpark, method, maxF, tuningSteps, rates, initial }: Fishing): void {
  sheet.put(ballpark?.value ?? 0.3, 'F ballpark value');
  sheet.put(ballpark?.year ?? -1, 'F ballpark year (negative to disable)');
  sheet.choose(table.fMethod, method);
  sheet.put(maxF, 'max F');
  const byFleet = [...groupBy(rates, (rate) => rate.catch.fleet)];
  const details = byFleet.flatMap(([, own]) => own.filter(({ phase }) => phase !== own[0].phase || phase < 0));
  if (method === 'byFleet')
    sheet.list(
      'fleet initial_F phase',
      byFleet.map(([fleet, [{ phase }]]) => [fleet + 1, 0.05, phase]),
      { end: details.length > 0 ? -9998 : -9999 },
    );
  if (method !== 'pope') sheet.put(tuningSteps, 'N iterations for tuning in hybrid mode');
  if (method === 'byFleet' && details.length > 0)
    sheet.list(
      'fleet year seas F se phase',
      details.map(({ catch: row, value, phase }) => [row.fleet + 1, row.year, row.season + 1, value, row.error, phase]),
    );
  sheet.short(
    'initial_F_parms',
    initial.map(({ parameter }) => parameter),
  );
}

function putSelectivity(sheet: ControlSheet, { data, control: { selectivity } }: Model): void {
  const codes = {
    length: selectivity.length.map(({ pattern }) => codeOf(table.lengthSelectivity, pattern)),
    age: selectivity.age.map(
      ({ pattern, firstAge }) => codeOf(table.ageSelectivity, pattern) + 100 * Math.ceil(firstAge),
    ),
  };
  for (const axis of ['length', 'age'] as const) {
    sheet.heading(`${axis}_selex_patterns: Pattern Discard Male Special`);
    selectivity[axis].forEach(({ discarding, retentionOf, sexOffset, special }, fleet) => {
      const discard = retentionOf === undefined ? codeOf(table.discarding, discarding) : -1 - retentionOf;
      sheet.put(
        [codes[axis][fleet], discard, codeOf(table.selectivityBySex, sexOffset), special],
        `${fleet + 1} ${data.fleets[fleet].name}`,
      );
    });
  }
  sheet.long('selex parameters', selectivity.parameters);
  sheet.put(selectivity.grids.length > 0, 'use 2D_AR1 selectivity (0/1)');
  for (const { fleet, years, bins, sds, correlations, axis, phase, before, after } of selectivity.grids) {
    const beyond = [before, after].map((rule) => codeOf(table.beyondDeviations, rule));
    sheet.heading('fleet ymin ymax amin amax sigma_amax use_rho len1/age2 devphase before_range after_range');
    sheet.put([
      fleet + 1,
      years,
      bins,
      bins[0] + sds.length - 1,
      correlations.length > 0,
      axis === 'length' ? 1 : 2,
      phase,
      beyond,
    ]);
    sheet.short('2D_AR1 parameters', [...sds, ...correlations]);
  }
  if (selectivity.grids.length > 0) sheet.put([-9999, Array<number>(10).fill(0)], 'terminator');
}

export function controlText(model: Model): string {
  const { control } = model;
  const sheet = new ControlSheet(labelsOf(model));
  putStructure(sheet, model);
  putBiology(sheet, control.biology);
  putRecruitment(sheet, control.recruitment);
  putFishing(sheet, control.fishing);
  sheet.list(
    'fleet link link_info extra_se biasadj float',
    [...control.catchability.byFleet].map(([fleet, { link, linkInfo, addedSd, biasAdjusted, analytic }]) => [
      fleet + 1,
      codeOf(table.catchabilityLink, link),
      linkInfo,
      addedSd !== undefined,
      biasAdjusted,
      analytic,
    ]),
  );
  sheet.long('Q_parms', control.catchability.parameters);
  putSelectivity(sheet, model);
  sheet.put(model.data.tags !== undefined, 'TG_custom: 0=no read; 1=read');
  sheet.long('tag parameters', Object.values(control.tags).flat());
  sheet.list(
    'factor fleet value',
    control.varianceAdjustments.map(({ kind, fleet, value }) => [
      codeOf(table.varianceAdjustment, kind),
      fleet + 1,
      value,
    ]),
  );
  sheet.put(1, 'maxlambdaphase');
  sheet.put(control.logSdWeight.value, 'sd_offset');
  sheet.list(
    'like_comp fleet phase value sizefreq_method',
    control.lambdas.map((row) => [
      codeOf(table.lambda, row.component),
      row.fleet + 1,
      row.phase,
      row.value,
      row.sizeMethod + 1,
    ]),
  );
  sheet.put(0, '(0/1/2) read specs for more stddev reporting');
  sheet.put(999, 'end of file');
  return sheet.text;
}
