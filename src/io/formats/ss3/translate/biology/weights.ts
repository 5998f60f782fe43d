import { range } from '../../../../../numerics/lists.js';
import type { AgeSchedule } from '../../../../../spec/schedule.js';
import { options } from '../../options/index.js';
import type { WeightRow } from '../../parse/weights.js';
import { type Context, type Morph, type StockInput } from '../context.js';

const { control: table } = options;

/** What the fleet column of wtatage.ss means below 1. */
const sources = { fecundity: -2, start: 0 };

/** The rows that give a morph's values from one source, by year and season; a later row overrides an earlier one. */
function rowsByTime({ model }: Context, morph: Morph, source: number): Map<string, WeightRow> {
  const byTime = new Map<string, WeightRow>();
  for (const row of model.weights!) {
    if (row.sex !== morph.sex || row.pattern !== morph.pattern || row.birthSeason !== 0) continue;
    if (row.source !== source && !(row.fillsFleets && row.source < source)) continue;
    for (const year of range(row.year, row.fillsYears ? model.forecast.lastYear : row.year))
      byTime.set(`${year} ${row.season}`, row);
  }
  return byTime;
}

/** Adds one source's values to the table of values at age, leaving out the years in which they do not change. */
function addTable(context: Context, morph: Morph, { name, source }: { name: string; source: number }): AgeSchedule {
  const { data, forecast, control } = context.model;
  const byTime = rowsByTime(context, morph, source);
  const tableName = context.morphs.length > 1 ? `${name}-${morph.name}` : name;
  const spawningSeason = context.calendar.timeOf(data.spawningMonth).season;
  const isSeasonal = data.seasonMonths.length > 1 && source !== sources.fecundity;
  for (const season of isSeasonal ? data.seasonMonths.keys() : [spawningSeason]) {
    let previous: string | undefined;
    for (const year of range(data.firstYear, forecast.lastYear)) {
      const row = byTime.get(`${year} ${season}`);
      if (!row && year <= data.lastYear) {
        const message = `wtatage.ss has no row for fleet ${source} in ${year}, season ${season + 1}, sex ${morph.sex + 1}.`;
        context.findings.error(control.structure.usesWeightTable!, message);
        break;
      }
      if (!row || row.values.join() === previous) continue;
      previous = row.values.join();
      for (const [age, value] of row.values.entries()) {
        context.tables.valuesAtAge.push(
          context.at(row.place, { name: tableName, year, season: isSeasonal ? season + 1 : undefined, age, value }),
        );
      }
    }
  }
  return { table: tableName };
}

/** A stock's weights and fecundity from wtatage.ss. */
export function tabledWeights(context: Context, morph: Morph): Pick<StockInput, 'weight' | 'fecundity'> {
  const { data, control } = context.model;
  const { usesWeightTable, settlementTimes, platoons } = control.structure;
  if (
    platoons.shares.length > 1 ||
    settlementTimes.length > 1 ||
    (data.seasonMonths.length > 1 && context.morphs.length > 1)
  ) {
    context.findings.use(table.weightTableWithMorphs, usesWeightTable!);
  }

  return {
    weight: addTable(context, morph, { name: 'weight', source: sources.start }),
    fecundity:
      morph.sex === 0 ? { age: addTable(context, morph, { name: 'fecundity', source: sources.fecundity }) } : undefined,
  };
}

/** The weight of a fleet's fish, by stock, if it comes from wtatage.ss and the fleet weighs any. */
export function fleetWeights(context: Context, fleet: number): Record<string, AgeSchedule> | undefined {
  const { weights, data } = context.model;
  if (!weights || (data.fleets[fleet].type === 'survey' && data.indices.setups.get(fleet)?.units !== 'weight'))
    return undefined;
  const source = { name: `weight-${context.fleetName(fleet)}`, source: fleet + 1 };
  return Object.fromEntries(context.morphs.map((morph) => [morph.name, addTable(context, morph, source)]));
}

/** Whether the model needs growth and length bins. With wtatage.ss, it does only if something depends on length. */
export function usesLengths({ model }: Context): boolean {
  const { data, control, weights } = model;
  const samples = [
    data.lengths.rows,
    data.meanSizes.rows,
    data.ages.sizesAtAge,
    ...data.sizeMethods.map(({ rows }) => rows),
  ];
  return (
    !weights ||
    ['lorenzen', 'lorenzenMean', 'maturityLinked'].includes(control.biology.mortality.form) ||
    control.selectivity.length.some(({ pattern, retention }) => pattern !== 'all' || retention.length > 0) ||
    samples.flat().some(({ used }) => used) ||
    data.ages.rows.some(({ used, lengthRange: [low, high] }) => used && (low > 1 || high > 0))
  );
}
