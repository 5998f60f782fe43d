import { options } from '../../options/index.js';
import type { Data } from '../../parse/data.js';
import type { Benchmarks, Forecast, Projection } from '../../parse/forecast.js';
import { codeOf, Sheet } from './sheet.js';

const { forecast: table } = options;

function putBenchmarks(sheet: Sheet, benchmarks: Benchmarks, { fleets }: Data): void {
  const { biology, selectivity, relativeF, distribution, curve } = benchmarks.years;
  sheet.choose(table.benchmarks, benchmarks.kind);
  sheet.choose(table.msy, benchmarks.msy);
  if (benchmarks.msy === 'economic') {
    sheet.choose(table.msyUnits, benchmarks.msyUnits);
    sheet.list(
      'fleet cost_per_F price_per_mt adjust_F',
      fleets.flatMap(({ type }, fleet) => (type === 'fishery' ? [[fleet + 1, 0, 1, 1]] : [])),
    );
  }
  sheet.put(benchmarks.sprTarget, 'SPR target');
  sheet.put(benchmarks.biomassTarget, 'Biomass target');
  sheet.put(
    [biology, selectivity, relativeF, distribution, curve],
    'Bmark_years: first and last of bio, selex, relF, recr_dist, SRparm',
  );
  sheet.choose(table.benchmarkRelativeF, benchmarks.relativeF);
}

function putRule(sheet: Sheet, { kind, top, bottom, cutoff, buffers }: Projection['controlRule']): void {
  sheet.choose(table.controlRule, kind);
  sheet.put(top, 'Control rule inflection for constant F');
  sheet.put(cutoff > 0 ? -(bottom || 1e-12) : bottom, 'Control rule level for no F');
  if (cutoff > 0) sheet.put(cutoff, 'level below which F is nil');
  sheet.put(buffers.length > 1 ? -1 : buffers[0].value, 'Buffer (-1 to list by year)');
  if (buffers.length > 1)
    sheet.list(
      'year buffer',
      buffers.map(({ year, value }) => [year, value]),
    );
}

function putLimits(sheet: Sheet, { relativeF, shareBasis, caps, groups, shares, catches }: Projection): void {
  sheet.choose(table.relativeF, relativeF ? 'listed' : 'recent');
  sheet.choose(table.catchBasis, shareBasis);
  if (relativeF)
    sheet.list(
      'seas fleet relF',
      relativeF.map(({ season, fleet, value }) => [season + 1, fleet + 1, value]),
    );
  for (const kind of ['fleet', 'area'])
    sheet.list(
      `${kind} max_catch`,
      caps.filter(({ of }) => of === kind).map(({ index, value }) => [index + 1, value]),
    );
  sheet.list(
    'fleet allocation_group',
    groups.flatMap((fleets, group) => fleets.map((fleet) => [fleet + 1, group + 1])),
  );
  if (groups.length > 0)
    sheet.list(
      'year shares',
      shares.map(({ year, values }) => [year, values]),
      { width: 1 + groups.length },
    );
  sheet.put(-1, 'basis for input Fcast catch: -1=read basis with each obs');
  sheet.list(
    'year seas fleet catch(or_F) basis',
    catches.map((row) => [row.year, row.season + 1, row.fleet + 1, row.value, codeOf(table.catchBasis, row.basis)]),
  );
}

export function forecastText({ benchmarks, projection }: Required<Forecast>, data: Data): string {
  const sheet = new Sheet('forecast file');
  const { years, biologyYears, controlRule, recruitment } = projection;
  putBenchmarks(sheet, benchmarks, data);
  sheet.choose(table.forecastF, projection.f);
  sheet.put(Math.max(1, projection.lastYear - data.lastYear), 'N forecast years');
  sheet.put(projection.fMultiplier, 'Fmult (only used for Do_Forecast==5)');
  sheet.put(-12345, 'code to invoke the list of forecast averages');
  const averages = [
    ...biologyYears,
    ...(['selectivity', 'relativeF', 'recruitment'] as const).map((kind) => ({ kind, years: years[kind] })),
  ];
  sheet.list(
    'type method first_year last_year',
    averages.flatMap(({ kind, years: own }) => (own ? [[codeOf(table.averaged, kind), 1, own]] : [])),
  );
  putRule(sheet, controlRule);
  sheet.put(projection.passes, 'N forecast loops');
  sheet.put(projection.firstDeviatedPass, 'First forecast loop with stochastic recruitment');
  sheet.choose(table.recruitment, recruitment.basis);
  sheet.put(recruitment.multiplier, 'multiplier on base recruitment');
  sheet.choose(table.ruleAnchor, controlRule.anchor);
  sheet.put(projection.firstSharedYear, 'FirstYear for caps and allocations');
  sheet.put(0, 'stddev of log(realized catch/target catch) in forecast');
  sheet.put(0, 'Do West Coast gfish rebuilder output');
  sheet.put(-1, 'Rebuilder: first year catch could have been set to zero');
  sheet.put(-1, 'Rebuilder: year for current age structure');
  putLimits(sheet, projection);
  sheet.put(999, 'verify end of input');
  return sheet.text;
}
