import { groupBy, total } from '../../../numerics/lists.js';
import type { ErrorSettings } from '../../observation.js';
import type { Spec } from '../../spec.js';
import { releasesFish, seasonDurations } from '../../structure.js';
import type { CompositionTable, Moment, ObservationRow, ObservationTable, Row, Tables } from '../../tables.js';
import { checkSeasons } from '../axes.js';
import type { Checker, Path } from '../checker.js';
import { checkGroup, checkHasLengths, checkHasWeightAtLength } from '../schedules.js';

function checkMoment(
  spec: Spec,
  check: Checker,
  moment: Moment,
  { path, earliest = spec.years.first }: { path: Path; earliest?: number },
): void {
  const { first, last } = spec.years;
  check.require(
    moment.year >= earliest && moment.year <= last,
    [...path, 'year'],
    `year ${moment.year} is outside the model's years, ${first} to ${last}.`,
  );
  checkSeasons(spec, check, moment.season === undefined ? [] : [moment.season], [...path, 'season']);
  check.oneOf(moment, ['season', 'month'], path, { optional: true });
  const [duration, second] = seasonDurations(spec);
  const end = second === undefined ? 1 + 12 * duration : Infinity;
  check.require(
    (moment.month ?? 1) <= end,
    [...path, 'month'],
    `is after the end of the model's year, at month ${end}.`,
  );
}

function checkCanWeigh(spec: Spec, check: Checker, path: Path): void {
  const stocks = Object.keys(spec.stocks).filter((stock) => !spec.stocks[stock].sampleWeight);
  checkHasWeightAtLength(spec, check, path, stocks);
}

function checkMeasurement(
  check: Checker,
  row: Row<'indices'>,
  { path, settings = {}, closes = false }: { path: Path; settings?: ErrorSettings; closes?: boolean },
): void {
  check.oneOf(row, ['sd', 'cv'], path, { optional: true });
  if (row.weight === 0 || closes) return;
  const hasError =
    (row.sd ?? row.cv ?? settings.sd ?? settings.cv ?? settings.extraSd ?? settings.processVarianceWeight) !==
    undefined;
  check.require(
    hasError,
    path,
    "has no `sd` or `cv`. Give one here, or one for all rows under the fleet's `observations`.",
  );
  const remedy = 'Remove the row, give it a weight of 0';
  if (settings.distribution !== 'normal') {
    check.require(
      row.value > 0,
      [...path, 'value'],
      `a lognormal error cannot give ${row.value}. ${remedy}, or use \`distribution: normal\`.`,
    );
  } else {
    check.require(
      row.value !== 0 || (row.sd ?? (row.cv === undefined ? settings.sd : undefined)) !== undefined,
      path,
      `a value of 0 needs an \`sd\`, not a \`cv\`. ${remedy}, or give an sd.`,
    );
  }
}

/** Catch and effort are amounts over time, taken by a fleet that fishes then. */
function checkFished(spec: Spec, check: Checker, row: Row<'effort'>, path: Path): void {
  const fleet = spec.fleets[row.fleet];
  check.require(
    fleet.type !== 'survey',
    [...path, 'fleet'],
    `fleet "${row.fleet}" is a survey, which has no catch or effort.`,
  );
  check.unused(row, ['month'], path, 'on an amount over a season or a year');
  if (row.value === 0 || row.weight === 0 || row.span !== undefined || row.year < spec.years.first) return;
  const { from = -Infinity, to = Infinity } = fleet.fishing ?? {};
  const works =
    row.year >= from && row.year <= to && (row.season === undefined || (fleet.seasons?.includes(row.season) ?? true));
  check.require(
    works,
    path,
    `fleet "${row.fleet}" does not fish at this time. Check its \`seasons\`, and the \`from\` and \`to\` of its fishing.`,
  );
}

function checkCatch(
  spec: Spec,
  check: Checker,
  row: Row<'catches'>,
  { path, atSameTime }: { path: Path; atSameTime: Row<'catches'>[] },
): void {
  const fleet = spec.fleets[row.fleet];
  const closes = row.span === undefined && atSameTime.every(({ value }) => value === 0);
  checkFished(spec, check, row, path);
  checkMeasurement(check, row, { path, settings: fleet.observations[row.quantity], closes });
  check.require(
    !row.unit.startsWith('fraction') || row.value <= 1,
    [...path, 'value'],
    `a fraction cannot be ${row.value}. Give it from 0 to 1.`,
  );
  if (fleet.fishing?.method === 'catch' && row.value > 0 && row.span === undefined && row.year >= spec.years.first) {
    const amounts = atSameTime.filter(({ unit }) => !unit.startsWith('fraction'));
    check.require(
      amounts.length === 0 || amounts.some(({ value }) => value > 0),
      path,
      `fleet "${row.fleet}" has a catch of 0 at this time, so its F is 0 and it has no fraction of ${row.quantity}. Remove this row, or give the catch as numbers or weight.`,
    );
  }
  if (row.value === 0 || row.weight === 0) return;
  checkQuantity(spec, check, row, path);
  if (row.year < spec.years.first) {
    check.require(
      fleet.initialF !== undefined || spec.initial.fishing === 'first-year',
      path,
      `this is a catch of the initial equilibrium, so fleet "${row.fleet}" needs an \`initialF\`.`,
    );
  }
}

function checkQuantity(
  spec: Spec,
  check: Checker,
  { fleet, quantity }: Pick<Row<'catches'>, 'fleet' | 'quantity'>,
  path: Path,
): void {
  const own = spec.fleets[fleet];
  const { retention = own.type === 'bycatch' ? 0 : 1 } = own;
  if (quantity === 'landings')
    check.require(
      retention !== 0,
      path,
      `fleet "${fleet}" keeps no fish, so it has no landings. Set the quantity to discards or kill, or give it a \`retention\`.`,
    );
  if (quantity.endsWith('iscards'))
    check.require(
      releasesFish(own),
      path,
      `fleet "${fleet}" releases no fish, so it has no discards. Give it a \`retention\` or a \`sizeLimit\`.`,
    );
}

function checkComposition(spec: Spec, check: Checker, row: Row<CompositionTable>, path: Path): void {
  const { bins, counts, groups } = row;
  check.rising(bins, [...path, 'bins']);
  check.count(counts, [...path, 'counts'], {
    needed: bins.length * (groups?.length ?? 1),
    of: groups ? 'bin of each group' : 'bin',
  });
  check.require(total(counts) > 0, path, 'holds no fish: every count is 0. Remove the sample.');
  check.require(counts.length > 1, path, 'has a single bin, so it says nothing. List the empty bins too.');
  groups?.forEach((group, place) => checkGroup(spec, check, group, [...path, 'groups', place]));
}

/** The logistic-normal compares the filled bins of a sample with one another. */
function warnOfLoneBins(spec: Spec, check: Checker, table: CompositionTable): void {
  const lone = [...spec.data[table].entries()].filter(([, row]) => {
    const observations = spec.fleets[row.fleet]?.observations ?? {};
    const shared = observations[table as 'ageCompositions'];
    const { distribution } =
      'method' in row
        ? { ...observations.sizeCompositions?.[String(row.method)] }
        : { ...shared, ...shared?.byQuantity?.[row.quantity] };
    return distribution === 'logistic-normal' && row.weight !== 0 && row.counts.filter(Boolean).length === 1;
  });
  for (const [fleet, own] of groupBy(lone, ([, row]) => row.fleet)) {
    const message = `has all its fish in one bin, so it tells the logistic-normal nothing. Fleet "${fleet}" has ${own.length} of these. For small samples, use the Dirichlet-multinomial.`;
    check.warn(['data', table, own[0][0]], message);
  }
}

function checkSizeComposition(spec: Spec, check: Checker, row: Row<'sizeCompositions'>, path: Path): void {
  const methods = spec.fleets[row.fleet].observations.sizeCompositions ?? {};
  if (
    !check.known(row.method, [...path, 'method'], {
      noun: `for fleet "${row.fleet}", size composition method`,
      valid: Object.keys(methods),
    })
  )
    return;
  const { binsOf, countsOf } = methods[row.method];
  if (binsOf === 'weight' || countsOf === 'weight') checkCanWeigh(spec, check, path);
}

function checkSizeAtAge(spec: Spec, check: Checker, row: Row<'sizesAtAge'>, path: Path): void {
  const bins = spec.fleets[row.fleet].observations.sizesAtAge?.ageBins;
  const isBin =
    bins?.includes(row.age) ?? (Number.isInteger(row.age) && row.age >= spec.ages.first && row.age <= spec.ages.last);
  check.require(isBin, [...path, 'age'], `${row.age} is not one of the model's ages, or of the fleet's \`ageBins\`.`);
  checkGroup(spec, check, row.group, [...path, 'group']);
  if (row.measure === 'weight') checkCanWeigh(spec, check, path);
}

/** The columns that tell a table's rows apart. Repeated samples are allowed, if they differ at all. */
function identityOf(table: keyof Tables, row: object): string {
  const repeatable = table.endsWith('Compositions') || table === 'meanSizes' || table === 'sizesAtAge';
  const [value, sd, cv, weight, unit, plusGroup] = Array<undefined>(6);
  return JSON.stringify(repeatable ? row : { ...row, value, sd, cv, weight, unit, plusGroup });
}

function checkDuplicates(check: Checker, table: keyof Tables, rows: object[]): void {
  const remedy =
    table === 'catches'
      ? 'Remove one of the two, or tell them apart by `quantity`: a row without one is landings.'
      : 'Remove one of the two.';
  for (const places of groupBy(rows.keys(), (place) => identityOf(table, rows[place])).values()) {
    for (const place of places.slice(1))
      check.require(false, ['data', table, place], `repeats an earlier row. ${remedy}`);
  }
}

export function checkTables(spec: Spec, check: Checker): void {
  const { data } = spec;
  const timeOf = (row: ObservationRow): string => `${row.year} ${row.season} ${row.fleet}`;
  const catchesAt = groupBy(
    data.catches.filter((row) => row.span === undefined),
    timeOf,
  );
  const settingsOf = (row: ObservationRow): Spec['fleets'][string]['observations'] =>
    spec.fleets[row.fleet].observations;
  const lengthsChecked = new Set<string>();
  const needsLengths = (path: Path): void => {
    if (!lengthsChecked.has(String(path[1]))) checkHasLengths(spec, check, path);
    lengthsChecked.add(String(path[1]));
  };

  function each<Table extends ObservationTable>(table: Table, checkRow: (row: Row<Table>, path: Path) => void): void {
    (data[table] as Row<Table>[]).forEach((row, place) => {
      const path = ['data', table, place];
      checkMoment(spec, check, row, {
        path,
        earliest: spec.years.first - Number(table === 'catches' && row.span === undefined),
      });
      check.known(row.span, [...path, 'span'], { noun: 'span', valid: Object.keys(spec.spans ?? {}) });
      if ('ageingError' in row)
        check.known(row.ageingError, [...path, 'ageingError'], {
          noun: 'ageing error',
          valid: Object.keys(spec.ageingErrors ?? {}),
        });
      if ('counts' in row) checkComposition(spec, check, row, path);
      if (check.known(row.fleet, [...path, 'fleet'], { noun: 'fleet', valid: Object.keys(spec.fleets) }))
        checkRow(row, path);
    });
  }

  each('catches', (row, path) => checkCatch(spec, check, row, { path, atSameTime: catchesAt.get(timeOf(row)) ?? [] }));
  each('effort', (row, path) => {
    checkFished(spec, check, row, path);
    checkMeasurement(check, row, { path, settings: settingsOf(row).effort });
  });
  each('indices', (row, path) => checkMeasurement(check, row, { path, settings: settingsOf(row).index }));
  each('catchesAtAge', (row, path) => {
    checkFished(spec, check, row, path);
    if (row.value === 0 || row.weight === 0) return;
    checkQuantity(spec, check, row, path);
    const wholeYear = catchesAt.get(timeOf({ ...row, season: undefined }));
    const isClosed = [wholeYear, catchesAt.get(timeOf(row))].some((all) => all?.every(({ value }) => value === 0));
    check.require(!isClosed || row.span, path, `fleet "${row.fleet}" is closed at this time, by a catch of 0.`);
  });
  each('indicesAtAge', (row, path) => checkQuantity(spec, check, row, path));
  each('ageCompositions', (row, path) => {
    if ((row.lengthFrom ?? row.lengthTo) !== undefined) needsLengths(path);
    check.require(
      (row.lengthFrom ?? -Infinity) < (row.lengthTo ?? Infinity),
      path,
      '`lengthFrom` must be under `lengthTo`.',
    );
  });
  each('stockCompositions', () => {});
  each('lengthCompositions', (_, path) => needsLengths(path));
  each('sizeCompositions', (row, path) => {
    needsLengths(path);
    checkSizeComposition(spec, check, row, path);
  });
  each('meanSizes', (row, path) => {
    if (row.measure === 'length') needsLengths(path);
    checkMeasurement(check, row, { path, settings: settingsOf(row).meanSizes });
  });
  each('sizesAtAge', (row, path) => {
    needsLengths(path);
    checkSizeAtAge(spec, check, row, path);
  });

  for (const table of ['ageCompositions', 'lengthCompositions', 'sizeCompositions', 'stockCompositions'] as const)
    warnOfLoneBins(spec, check, table);
  for (const table of Object.keys(data) as (keyof Tables)[]) checkDuplicates(check, table, data[table]);
  for (const table of ['series', 'valuesAtAge'] as const) {
    data[table].forEach(({ season }, place) =>
      checkSeasons(spec, check, season === undefined ? [] : [season], ['data', table, place, 'season']),
    );
  }
  for (const [name, span] of Object.entries(spec.spans ?? {})) {
    const path = ['spans', name];
    if (!Array.isArray(span)) {
      if (check.ordered(span, path))
        for (const year of [span.from, span.to]) checkMoment(spec, check, { year }, { path });
      continue;
    }
    span.forEach((moment, place) => checkMoment(spec, check, moment, { path: [...path, place] }));
    check.require(total(span.map(({ share }) => share)) > 0, path, 'needs a share above 0.');
  }
}
