/**
 * A run as the long table that `convert_output` of NOAA's R package stockplotr makes of other programs' output. Modules
 * and labels are those that it gives an SS3 model, as are the units: tonnes, and thousands of fish.
 */
import { unitsOf } from '../../../advice/reference-points/describe.js';
import type { Equilibrium } from '../../../advice/results.js';
import { dynamicsAt } from '../../../estimate/describe-fit.js';
import { recruitmentDeviations } from '../../../model/history/recruitment-deviations.js';
import { isLognormal } from '../../../model/observations/errors.js';
import { range } from '../../../numerics/lists.js';
import type { ErrorSettings } from '../../../spec/observation.js';
import type { Row } from '../../../spec/tables.js';
import { knownValues } from '../../../tensor/index.js';
import { formatCsv } from '../../csv/write.js';
import type { Run } from '../../run/run.js';
import { ageModules } from './at-age.js';
import { partOf, rowsAt, scaled, type Cells, type Source } from './rows.js';

const columns =
  `label estimate year fleet sex area growth_pattern uncertainty module_name uncertainty_label time era month
  season subseason birthseas initial likelihood platoon age bio_pattern settlement morph beg_mid type factor part kind
  nsim bin age_a length_bins count block`.split(/\s+/);

function benchmarkRows({ points, factors: { weight, numbers, spawn } }: Source): Cells[] {
  if (!points) return [];
  const { unfished, msy, spr } = points;
  const of = (point: Equilibrium, key: keyof NonNullable<Equilibrium['standardErrors']>, factor = 1): Cells =>
    scaled({ value: point[key], standardError: point.standardErrors?.[key] }, factor);
  return rowsAt(
    {},
    {
      spawning_biomass_unfished: of(unfished, 'spawningOutput', spawn),
      biomass_unfished: of(unfished, 'biomass', weight),
      recruitment_unfished: of(unfished, 'recruits', numbers),
      ...(msy.outcome === 'reached' && {
        spawning_biomass_msy: of(msy, 'spawningOutput', spawn),
        biomass_msy: of(msy, 'biomass', weight),
        fishing_mortality_msy: of(msy, 'fishingMortality'),
        spawning_potential_ratio_msy: of(msy, 'spr'),
        catch_msy: of(msy, 'landings', weight),
        dead_catch_msy: scaled(msy.landings + msy.deadDiscards, weight),
      }),
      ...(spr.outcome === 'reached' && {
        spawning_biomass_spawning_potential_ratio: of(spr, 'spawningOutput', spawn),
        fishing_mortality_spawning_potential_ratio: of(spr, 'fishingMortality'),
        dead_catch_spawning_potential_ratio: scaled(spr.landings + spr.deadDiscards, weight),
      }),
    },
  );
}

function totalRows({ fit, projections, factors: { weight, numbers, spawn } }: Source): Cells[] {
  const projected = projections?.scenarios[0].years ?? [];
  const common = (row: (typeof fit.totals | typeof projected)[number]): Record<string, Cells> => ({
    spawning_biomass: scaled(row.spawningOutput, spawn),
    recruitment: scaled(row.recruits, numbers),
    biomass: scaled(row.biomass, weight),
    fishing_mortality: scaled(row.fishingMortality),
  });
  return [
    ...fit.totals.flatMap((row) => rowsAt({ year: row.year }, common(row))),
    ...projected.flatMap((row) =>
      rowsAt(
        { year: row.year, era: 'fore' },
        {
          ...common(row),
          catch: scaled(row.landings + row.deadDiscards, weight),
          catch_retained: scaled(row.landings, weight),
          catch_ofl: scaled(row.overfishingLimit, weight),
        },
      ),
    ),
  ];
}

function recruitmentRows({ fit, dynamics: { scope }, factors }: Source): Cells[] {
  const { layout, registry } = scope;
  const deviations = layout.pools.flatMap((name, pool) =>
    registry.periods[pool].flatMap((period) => {
      const years = range(period.from, period.to);
      const values = knownValues(recruitmentDeviations(scope, pool, years)) as Float64Array;
      const offset = registry.holdings.get(period)?.offset;
      return years.flatMap((year, place) => {
        const standardError = offset === undefined ? undefined : fit.parameters[offset + place].standardError;
        const era = year < layout.years[0] ? 'early' : year > scope.spec.years.last ? 'fore' : 'time';
        const growth_pattern = layout.pools.length > 1 ? name : undefined;
        return rowsAt(
          { year, era, growth_pattern },
          { recruitment_deviations: scaled({ value: values[place], standardError }) },
        );
      });
    }),
  );
  const totals = fit.totals.flatMap(({ year, spawningOutput, recruits }) =>
    rowsAt(
      { year },
      {
        spawning_biomass: scaled(spawningOutput.value, factors.spawn),
        predicted_recruitment: scaled(recruits.value, factors.numbers),
      },
    ),
  );
  return [...totals, ...deviations];
}

/** Observed and predicted values. A lognormal error is given as its CV. */
function fittedRows({ spec, fit, model, factors }: Source, wanted: string, name: string): Cells[] {
  return fit.datasets.flatMap(({ kind, fleet, table, rows, predicted, sd }, dataset) => {
    if (kind !== wanted || !sd) return [];
    const settings = model.datasets[dataset].settings as ErrorSettings;
    return rows.flatMap((position, place) => {
      const { year, season, month, value, unit } = spec.data[table][position] as Row<'indices'> &
        Partial<Row<'catches'>>;
      const factor = unit === 'weight' || unit === 'numbers' ? factors[unit] : 1;
      const error = isLognormal(settings)
        ? { uncertainty: Math.sqrt(Math.expm1(sd[place] ** 2)), uncertainty_label: 'cv' }
        : { uncertainty: sd[place] * factor, uncertainty_label: 'se' };
      const suffix = kind === 'landings' ? `_${unit}` : '';
      return rowsAt(
        { year, season, month, fleet, type: unit },
        {
          [`${name}_observed${suffix}`]: { ...scaled(value, factor), ...error },
          [`${name}_predicted${suffix}`]: scaled(predicted[place], factor),
        },
      );
    });
  });
}

export function stockplotrCsv({ spec, fit }: Run, advice: Pick<Source, 'model' | 'points' | 'projections'>): string {
  const units = unitsOf(spec);
  const factors = {
    weight: units.tonnes,
    numbers: { fish: 1e-3, thousands: 1, millions: 1e3 }[spec.units.numbers],
    spawn: units.spawn === units.weight ? units.tonnes : 1,
  };
  const source: Source = { spec, fit, ...advice, factors, dynamics: dynamicsAt(spec, fit) };
  // Where a label is in several modules, stockplotr takes the first unless it is told otherwise.
  const modules: Record<string, Cells[]> = {
    DERIVED_QUANTITIES: [...totalRows(source), ...benchmarkRows(source)],
    TIME_SERIES: fit.timeSeries.flatMap((row) =>
      rowsAt(
        { year: row.year, ...partOf(row) },
        {
          biomass: scaled(row.biomass, factors.weight),
          spawning_biomass: scaled(row.spawningOutput, factors.spawn),
          recruitment: scaled(row.recruits, factors.numbers),
        },
      ),
    ),
    SPAWN_RECRUIT: recruitmentRows(source),
    CATCH: [
      ...fittedRows(source, 'landings', 'landings'),
      ...fit.fleets.flatMap(({ fleet, year, apicalF, landings }) =>
        rowsAt(
          { year, fleet },
          {
            catch_weight: scaled(landings.weight, factors.weight),
            catch_numbers: scaled(landings.numbers, factors.numbers),
            fishing_mortality: scaled(apicalF),
          },
        ),
      ),
    ],
    DISCARD_OUTPUT: fittedRows(source, 'discards', 'discard'),
    INDEX_2: fittedRows(source, 'index', 'index'),
    ...ageModules(source),
    PARAMETERS: fit.parameters.map((row) => ({
      label: row.name,
      ...scaled(row),
      initial: row.start,
      year: row.year,
      fleet: row.fleet,
    })),
  };
  const rows = Object.entries(modules).flatMap(([module_name, own]) => own.map((row) => ({ module_name, ...row })));
  return formatCsv(rows, columns, 'NA');
}
