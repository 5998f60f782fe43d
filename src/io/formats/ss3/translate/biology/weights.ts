import { range } from '../../../../../numerics/lists.js';
import type { AgeSchedule } from '../../../../../spec/schedule.js';
import { options } from '../../options/index.js';
import type { WeightRow } from '../../parse/weights.js';
import { sexNames, type Context, type Morph, type StockInput } from '../context.js';
import { bySettlement, settlementName } from './spawning.js';

const { control: table } = options;

/** What the fleet column of wtatage.ss means below 1. */
const sources = { fecundity: -2, start: 0 };

interface Source {
  name: string;
  source: number;
}

/** Which of SS3's morphs a row goes to. It is the one that the row names only if there is a morph for each birth season. */
function slotOfRow(
  { model: { data, control } }: Context,
  { sex, pattern, birthSeason }: WeightRow,
): number | undefined {
  const { patterns } = control.structure;
  const seasons = data.seasonMonths.length;
  const isRead = sex < data.sexes && pattern < patterns && birthSeason < seasons;
  return isRead ? (sex * patterns + pattern) * seasons + birthSeason : undefined;
}

/** The columns of a row that goes to a slot. */
function slotName({ model }: Context, slot: number): string {
  const [seasons, { patterns }] = [model.data.seasonMonths.length, model.control.structure];
  const group = Math.floor(slot / seasons);
  const columns = [
    `sex ${Math.floor(group / patterns) + 1}`,
    patterns > 1 && `pattern ${(group % patterns) + 1}`,
    seasons > 1 && `birth season ${(slot % seasons) + 1}`,
  ];
  return columns.filter(Boolean).join(', ');
}

function slotOfMorph({ model }: Context, { sex, pattern, platoon }: Morph, time: number): number {
  const { patterns, settlementTimes, platoons } = model.control.structure;
  return ((sex * patterns + pattern) * settlementTimes.length + time) * platoons.shares.length + platoon;
}

/** The rows that give a slot's values from one source, by year and season; a later row overrides an earlier one. */
function rowsByTime(context: Context, slot: number, source: number): Map<string, WeightRow> {
  const { model } = context;
  const byTime = new Map<string, WeightRow>();
  for (const row of model.weights!) {
    if (slotOfRow(context, row) !== slot) continue;
    if (row.source !== source && !(row.fillsFleets && row.source < source)) continue;
    for (const year of range(row.year, row.fillsYears ? model.forecast.lastYear : row.year))
      byTime.set(`${year} ${row.season}`, row);
  }
  return byTime;
}

/** Adds one source's values to the table of values at age, leaving out the years in which they do not change. */
function addTable(context: Context, slot: number, { name: tableName, source }: Source): AgeSchedule {
  const { data, forecast, control } = context.model;
  const byTime = rowsByTime(context, slot, source);
  const spawningSeason = context.calendar.timeOf(data.spawningMonth).season;
  const isSeasonal = data.seasonMonths.length > 1 && source !== sources.fecundity;
  for (const season of isSeasonal ? data.seasonMonths.keys() : [spawningSeason]) {
    let previous: string | undefined;
    for (const year of range(data.firstYear, forecast.lastYear)) {
      const row = byTime.get(`${year} ${season}`);
      if (!row && year <= data.lastYear) {
        const message = `wtatage.ss has no row for fleet ${source} in ${year}, season ${season + 1}, ${slotName(context, slot)}.`;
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

/** A morph's values from one source. It takes those of its first settlement time for any at which it does not settle. */
function tabled(context: Context, morph: Morph, { name, source }: Source): AgeSchedule {
  const { settlements, settlementTimes } = context.model.control.structure;
  const times = [...new Set(settlements.filter(({ pattern }) => pattern === morph.pattern).map(({ time }) => time))];
  const own = context.morphs.length > 1 ? `${name}-${morph.name}` : name;
  const tables = times.map((time) =>
    addTable(context, slotOfMorph(context, morph, time), {
      name: times.length > 1 ? `${own}-${settlementName(settlementTimes[time])}` : own,
      source,
    }),
  );
  if (tables.length <= 1) return tables[0] ?? 0;
  return bySettlement(context, (_, time) => tables[Math.max(0, times.indexOf(time))]);
}

/** A stock's weights and fecundity from wtatage.ss. */
export function tabledWeights(context: Context, morph: Morph): Pick<StockInput, 'weight' | 'fecundity'> {
  const { model, morphs, findings } = context;
  const slots = morphs.length * model.control.structure.settlementTimes.length;
  const stray = model.weights!.find((row) => (slotOfRow(context, row) ?? 0) >= slots);
  if (stray) findings.use(table.weightTableWithMorphs, stray.place);
  return {
    weight: tabled(context, morph, { name: 'weight', source: sources.start }),
    fecundity:
      morph.sex === 0 ? { age: tabled(context, morph, { name: 'fecundity', source: sources.fecundity }) } : undefined,
  };
}

/** The weight of a fleet's fish, by stock, if it comes from wtatage.ss and the fleet weighs any. */
export function fleetWeights(context: Context, fleet: number): Record<string, AgeSchedule> | undefined {
  const { model, morphs, findings } = context;
  const { weights, data, control } = model;
  const { type, place } = data.fleets[fleet];
  const isOfWeight = data.indices.setups.get(fleet)?.units === 'weight';
  if (!weights || (type === 'survey' && !isOfWeight)) return undefined;
  const source = { name: `weight-${context.fleetName(fleet)}`, source: fleet + 1 };
  const weighsIndex = isOfWeight && data.indices.rows.some((row) => row.fleet === fleet);
  if (!weighsIndex || morphs.length * control.structure.settlementTimes.length === data.sexes)
    return Object.fromEntries(morphs.map((morph) => [morph.name, tabled(context, morph, source)]));

  if (type !== 'survey') findings.use(table.weightTableWithMorphs, place);
  else
    findings.warn(
      place,
      'as in SS3, this index weighs all females as the first morph of wtatage.ss, and all males as the second.',
    );
  const bySex = range(0, data.sexes - 1).map((sex) =>
    addTable(context, sex, { ...source, name: `${source.name}-${sexNames[sex]}` }),
  );
  return Object.fromEntries(morphs.map(({ name, sex }) => [name, bySex[sex]]));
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
