/** A model as it would have been written some years earlier. */
import { total } from '../../numerics/lists.js';
import type { YearRange } from '../../spec/fields.js';
import { gridsOf, survivalGrid } from '../../spec/grids.js';
import { isNumberDetails } from '../../spec/number.js';
import { movedRamp } from '../../spec/ramp.js';
import type { Pool } from '../../spec/recruitment.js';
import type { Spec } from '../../spec/spec.js';
import { isRecruitWalk } from '../../spec/states.js';
import { firstCatchYear, fishingOf, followsCatches } from '../../spec/structure.js';
import type { ObservationRow, ObservationTable, Tables } from '../../spec/tables.js';
import { placedNumbers } from '../../spec/walk.js';

/** A hindcast's year ahead keeps its F, and the deviations that are integrated, which their processes forecast. */
function cutGrids(spec: Spec, { last, end }: { last: number; end: number }): void {
  for (const [name, stock] of Object.entries(spec.stocks)) {
    const grid = survivalGrid(spec, name);
    if (!grid) continue;
    const to = grid.settings.integrated ? end : last;
    if (grid.years[0] > to) delete stock.survivalDeviations;
    else grid.settings.to = Math.min(to, grid.settings.to ?? to);
  }
  for (const { settings, path, years, of } of gridsOf(spec)) {
    if (of === 'fishing') {
      if (years[0] > end) spec.fleets[path[1]].fishing = { method: 'effort', effort: 0 };
      continue;
    }
    const to = settings.integrated ? end : last;
    if (years[0] > to) delete (spec.fleets[path[1]].selectivity as Record<string, unknown>)[path[3]];
    settings.to = Math.min(to, settings.to ?? to);
    const cut = years.filter((year) => year > to);
    for (const year of cut) delete settings.values?.[year];
    settings.countedYears &&= Math.min(settings.countedYears, years.length - cut.length);
  }
}

/** A year without rows of recaptures would count as one in which no tag came back. */
function cutTags(spec: Spec, last: number): void {
  const { tagReleases } = spec.data;
  if (tagReleases.every(({ year }) => year > last)) return void delete spec.tags;
  spec.tags = { ...spec.tags, to: Math.min(last, spec.tags?.to ?? last) };
  for (const { name, year } of tagReleases) if (year > last) delete spec.tags.byRelease?.[name];
}

/** Drops the forms of a schedule that start after the last year, but for its first. */
function cutSchedules(node: unknown, last: number): void {
  if (typeof node !== 'object' || node === null) return;
  const { fromYear = {} } = node as { fromYear?: Record<string, unknown> };
  for (const year of Object.keys(fromYear).slice(1)) if (Number(year) > last) delete fromYear[year];
  for (const child of Object.values(node)) cutSchedules(child, last);
}

/** `last` is the last year that is fitted, and `end` the last that is run. */
function cutNumbers(spec: Spec, { last, end }: { last: number; end: number }): void {
  const before = placedNumbers(spec);
  for (const { number, path } of before) {
    if (!isNumberDetails(number)) continue;
    const ofFishing = path[0] === 'fleets' && path[2] === 'fishing';
    const { blocks, deviations } = number;
    if (blocks) number.blocks = blocks.filter(({ from }) => from <= (ofFishing ? end : last));
    if (deviations && (deviations.from ?? -Infinity) > end) delete number.deviations;
    else if (deviations?.to !== undefined) deviations.to = Math.min(end, deviations.to);
  }

  cutSchedules([spec.stocks, spec.fleets], last);
  cutGrids(spec, { last, end });
  cutTags(spec, last);

  // A number that went with its block may still be named by a `sameAs`, which also looks under `parameters`.
  const after = placedNumbers(spec);
  const kept = new Set(after.map(({ name }) => name));
  const tiesOf = (node: unknown): string[] =>
    typeof node === 'object' && node !== null
      ? Object.entries(node).flatMap(([key, child]) => (key === 'sameAs' ? [child] : tiesOf(child)))
      : [];
  const tied = new Set(after.flatMap(({ number }) => tiesOf(number)));
  for (const tie of tied) {
    const lost = kept.has(tie) ? undefined : before.find(({ name }) => name === tie);
    if (!lost) continue;
    spec.parameters = { ...spec.parameters, [tie]: lost.number };
    for (const further of tiesOf(lost.number)) tied.add(further);
  }
}

function cutRecruitment(pool: Pool, { last, peeled }: { last: number; peeled: number }): void {
  if (pool.prehistoric) pool.prehistoric.until = Math.min(last, pool.prehistoric.until);
  if (pool.recent && pool.recent.from > last) delete pool.recent;
  const { deviations } = pool;
  if (!deviations) return;
  const { periods, from = -Infinity, to = last, biasCorrection } = deviations;
  if ((periods?.[0].from ?? from) > last) return void delete pool.deviations;
  if (!periods) deviations.to = Math.min(last, to);
  deviations.periods = periods?.flatMap((run) => (run.from > last ? [] : { ...run, to: Math.min(last, run.to) }));
  // A penalty on the latest deviations stays on the latest.
  for (const years of deviations.shrinkage ?? []) {
    const shift = years.from > from ? Math.max(0, years.to - last) : 0;
    Object.assign(years, { from: years.from - shift, to: years.to - shift });
  }
  if (typeof biasCorrection === 'string') return;
  biasCorrection.years = movedRamp(biasCorrection.years, -peeled);
}

/** A fleet starts with its first catch row. One whose rows are all cut off must not fish from the first year. */
function closeLateFleets(spec: Spec, last: number): void {
  for (const [name, fleet] of Object.entries(spec.fleets)) {
    const fishing = fishingOf(fleet);
    const first = firstCatchYear(spec, name) ?? last;
    if (!fishing || !followsCatches(fishing) || first <= last) continue;
    fleet.fishing = { ...fishing, from: fishing.from ?? first };
  }
}

function cutSpans(spans: NonNullable<Spec['spans']>, last: number): void {
  for (const [name, span] of Object.entries(spans)) {
    const cut = Array.isArray(span)
      ? span.filter(({ year }) => year <= last)
      : { ...span, to: Math.min(last, span.to) };
    if (Array.isArray(cut) ? total(cut.map(({ share }) => share)) > 0 : cut.from <= last) spans[name] = cut;
    else delete spans[name];
  }
}

/** Each range of years in the settings of advice ends as long before the last year as it did. */
function moveRanges(node: unknown, { years, peeled }: { years: Spec['years']; peeled: number }): void {
  if (typeof node !== 'object' || node === null) return;
  const { from, to } = node as Partial<YearRange>;
  if (typeof from === 'number' && typeof to === 'number') {
    const moved = (year: number): number => (to > years.last ? Math.max(years.first, year - peeled) : year);
    Object.assign(node, { from: moved(from), to: moved(to) });
  }
  for (const child of Object.values(node)) moveRanges(child, { years, peeled });
}

/** A row over a span stays while any of its span does. Inputs stay in full if none of theirs would be left. */
function cutTables(spec: Spec, lastOf: (table: keyof Tables) => number): void {
  const { series, valuesAtAge, ...observations } = spec.data;
  const cutInputs = <Input extends { name: string; year?: number }>(rows: Input[], last: number): Input[] => {
    const isKept = ({ year = last }: Input): boolean => year <= last;
    const remaining = new Set(rows.filter(isKept).map(({ name }) => name));
    return rows.filter((row) => isKept(row) || !remaining.has(row.name));
  };
  const cutRows = (rows: ObservationRow[], last: number): ObservationRow[] =>
    rows.flatMap((row) => {
      if (row.span === undefined) return row.year <= last ? row : [];
      return spec.spans?.[row.span] ? { ...row, year: Math.min(last, row.year) } : [];
    });
  Object.assign(
    spec.data,
    { series: cutInputs(series, lastOf('series')), valuesAtAge: cutInputs(valuesAtAge, lastOf('valuesAtAge')) },
    ...Object.entries(observations).map(([table, rows]) => ({
      [table]: cutRows(rows as ObservationRow[], lastOf(table as ObservationTable)),
    })),
  );
}

/** Tables that drive the fishing of a year, or that a hindcast predicts. */
const neededAhead = new Set<keyof Tables>([
  'catches',
  'catchesAtAge',
  'effort',
  'indices',
  'indicesAtAge',
  'series',
  'valuesAtAge',
]);

/**
 * The model without its last `peeled` years. With `ahead` it runs on for one more, with that year's fishing and index
 * rows but none of its other data, penalised recruitment deviations or new blocks. Projections, which belong to the whole model, are left out.
 */
export function peelSpec(whole: Spec, peeled: number, { ahead = false } = {}): Spec {
  // Through JSON, so that no two places share one object, as they may after a YAML alias.
  const spec: Spec = JSON.parse(JSON.stringify({ ...whole, projections: undefined }));
  const last = whole.years.last - peeled;
  const end = ahead ? last + 1 : last;
  closeLateFleets(spec, end);
  cutNumbers(spec, { last, end });
  for (const pool of Object.values(spec.recruitment))
    cutRecruitment(pool, { last: pool.deviations?.integrated || isRecruitWalk(spec, pool) ? end : last, peeled });
  cutSpans(spec.spans ?? {}, last);
  cutTables(spec, (table) => (neededAhead.has(table) ? end : last));
  if (spec.priorOnF && spec.priorOnF.year <= whole.years.last) spec.priorOnF.year = Math.min(last, spec.priorOnF.year);
  spec.years.last = end;
  moveRanges(spec.referencePoints, { years: spec.years, peeled });
  return spec;
}
