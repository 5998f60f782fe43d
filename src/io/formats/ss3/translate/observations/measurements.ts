import { errorObjective } from '../../../../../model/observations/errors.js';
import type { CatchSettings } from '../../../../../spec/observation.js';
import { constant, knownValues } from '../../../../../tensor/index.js';
import { options } from '../../options/index.js';
import { ageingErrorName } from './ageing-errors.js';
import { unless } from '../arithmetic.js';
import { sexNames, type Context, type FleetInput } from '../context.js';
import { adjustment, logSdTerm, quantityOf, usedRows } from './rows.js';
import { discards } from '../fleets/selectivity.js';

const { data: table } = options;

type Settings = NonNullable<FleetInput['observations']>;

/** SS3's least standard error or CV. */
const smallestError = 0.001;
/** What SS3 predicts for the discards of a season without catch. */
const whenClosed = -1;

/** Adds a fleet's discards to the table of catches, and returns their settings. */
export function translateDiscards(context: Context, fleet: number): Settings['discards'] {
  const { model, calendar, findings } = context;
  const { name, type, catchUnits } = model.data.fleets[fleet];
  const setup = model.data.discards.setups.get(fleet);
  const rows = usedRows(context, {
    kind: 'discards',
    fleet,
    rows: model.data.discards.rows,
    shareOf: ({ error }) => error,
    momentOf: (row) => calendar.season(row.year, calendar.seasonOf(row)),
  });
  if (!setup || rows.length === 0) return undefined;
  if (!discards(context, fleet) && type !== 'predator')
    findings.error(setup.place, `"${name}" has discards, but no retention in the control file.`);
  const weight = context.phases.lambda('discards', { fleet });
  const open = new Set(
    model.data.catches
      .filter((row) => row.fleet === fleet && row.value > 0)
      .map(({ year, season }) => `${year} ${season}`),
  );
  const unit =
    setup.units === 'numbers'
      ? 'numbers'
      : type === 'predator'
        ? 'weight'
        : setup.units === 'fraction'
          ? (`fraction-of-${catchUnits}` as const)
          : catchUnits;
  const isTruncated = setup.distribution === 'truncatedNormal';
  const isRelative = setup.distribution === 'normalCv' || setup.distribution === 'studentT' || isTruncated;
  const settings: CatchSettings = {
    distribution: setup.distribution === 'lognormal' ? undefined : 'normal',
    degreesOfFreedom: setup.distribution === 'studentT' ? setup.degreesOfFreedom : undefined,
    truncation: isTruncated ? { min: 0, max: 1, subtracted: true } : undefined,
    logSdTerm: isTruncated ? false : logSdTerm(context),
    weight: unless(weight, 1),
  };
  if (isTruncated)
    findings.warn(
      setup.place,
      'as in SS3, the truncated normal subtracts the logarithm of the share from 0 to 1, which its density would add.',
    );
  const listed = context.tables.catches.length;
  for (const { row, fields, covered } of rows) {
    const closed = covered.filter(
      (other) => type !== 'predator' && !open.has(`${other.year} ${calendar.seasonOf(other)}`),
    );
    const error =
      (row.error || smallestError) * (isRelative ? row.value : 1) + (adjustment(context, 'discards', fleet) ?? 0);
    const measured = { ...fields, value: row.value, sd: Math.max(smallestError, error) };
    if (closed.length < covered.length) {
      context.tables.catches.push(context.at(row.place, { ...measured, quantity: 'discards', unit }));
      if (closed.length === 0) continue;
      settings.whenClosed = whenClosed;
      findings.warn(
        closed[0].place,
        `a super-period of the discards of "${name}" has a season without catch. As in SS3, -1 is predicted for that season, which lowers the mean. Leave the row out to avoid that.`,
      );
    } else if (weight > 0) {
      if (!settings.distribution || isTruncated) findings.use(table.impossibleDiscards, row.place);
      findings.warn(
        row.place,
        `"${name}" has discards in a season without catch. As in SS3, they only add a constant to the objective.`,
      );
      const paired = {
        observed: constant([row.value]),
        predicted: constant([whenClosed]),
        sd: constant([measured.sd]),
      };
      const [value] = knownValues(errorObjective(settings, [measured], paired))!;
      context.addConstant({ fleet, kind: 'discards', value });
    }
  }
  return context.tables.catches.length > listed ? settings : undefined;
}

/** Adds a fleet's mean lengths and weights to the table, and returns their settings. */
export function translateMeanSizes(context: Context, fleet: number): Settings['meanSizes'] {
  const { degreesOfFreedom, rows: all } = context.model.data.meanSizes;
  const rows = usedRows(context, { kind: 'sizes', fleet, rows: all });
  for (const { row, fields } of rows) {
    const cv = row.error + (adjustment(context, 'meanSize', fleet) ?? 0);
    const sd = row.value * (cv > 0 ? cv : smallestError);
    context.tables.meanSizes.push(
      context.at(row.place, { ...fields, quantity: quantityOf(context, row), measure: row.of, value: row.value, sd }),
    );
  }
  if (rows.length === 0) return undefined;
  return {
    distribution: 'normal',
    degreesOfFreedom,
    logSdTerm: logSdTerm(context),
    weight: unless(context.phases.lambda('meanSize', { fleet }), 1),
  };
}

/** Adds a fleet's mean sizes at age to the table, one row for each sex and age, and returns their settings. */
export function translateSizesAtAge(context: Context, fleet: number): Settings['sizesAtAge'] {
  const { ages, sexes } = context.model.data;
  const multiplier = adjustment(context, 'sizeAtAge', fleet) ?? 1;
  const shareOf = ({ sampleSize }: { sampleSize: number }) => sampleSize;
  const rows = multiplier > 0 ? usedRows(context, { kind: 'sizes', fleet, rows: ages.sizesAtAge, shareOf }) : [];
  for (const { row, fields } of rows) {
    const common = {
      ...fields,
      quantity: quantityOf(context, row),
      ageingError: ageingErrorName(row.ageingError),
      measure: row.of,
    };
    for (const [column, value] of row.values.entries()) {
      if (value <= 0 || row.counts[column] <= 0) continue;
      const group = sexes > 1 ? sexNames[Math.floor(column / ages.bins.length)] : undefined;
      const age = ages.bins[column % ages.bins.length];
      context.tables.sizesAtAge.push(
        context.at(row.place, { ...common, group, age, value, sampleSize: row.counts[column] }),
      );
    }
  }
  if (rows.length === 0) return undefined;
  return {
    ageBins: ages.bins,
    spanAveraged: rows.some(({ fields }) => fields.span) || undefined,
    sampleSizeMultiplier: unless(multiplier, 1),
    logSdTerm: logSdTerm(context),
    weight: unless(context.phases.lambda('sizeAtAge', { fleet }), 1),
  };
}
