import { endToEnd, range, total } from '../../numerics/lists.js';
import type { Moment, ObservationRow } from '../../spec/tables.js';
import { constant, mul, reshape, segmentSum, type Tensor } from '../../tensor/index.js';
import { seasonsOf } from '../parameters/fisheries.js';
import { seasonOfMonth } from '../parameters/layout.js';
import type { Structure } from '../parameters/structure.js';

/** One season, or one instant, of the time that an observation covers. Seasons count from 0. */
export interface Term {
  /** The observation that it adds to. */
  row: number;
  year: number;
  season: number;
  /** The part of the season that has passed. Left out for the whole season. */
  timing?: number;
  /** The share of its year or season in the observation's span. */
  share: number;
  /** This season's part of the time that the year or season lasts. */
  part: number;
}

/** The years or seasons that a row covers, with shares that add to 1. */
export function momentsOf({ spec }: Structure, row: ObservationRow): (Moment & { share: number })[] {
  const { year, season, month } = row;
  if (row.span === undefined) return [{ year, season, month, share: 1 }];
  const span = spec.spans?.[row.span] ?? [];
  const moments = Array.isArray(span)
    ? span
    : range(span.from, span.to).map((each) => ({ year: each, season, month, share: 1 }));
  const whole = total(moments.map(({ share }) => share));
  return moments.map((moment) => ({ ...moment, share: moment.share / whole }));
}

/** A year or season of the row at some place. */
type Time = Moment & { share: number; place: number };

/** The `momentsOf` several rows in turn. */
export function timesOf(structure: Structure, rows: readonly ObservationRow[]): Time[] {
  return endToEnd(
    rows.map((row, place) =>
      momentsOf(structure, row).map(({ year, season, month, share }) => ({ year, season, month, share, place })),
    ),
  );
}

/** Gives the seasons or instant of a fleet's moment. A whole year is the seasons in which the fleet works. */
function termsIn({ spec, layout }: Structure, fleet: string): (moment: Moment, row: number, share: number) => Term[] {
  const seasons = seasonsOf(layout, spec.fleets[fleet]);
  const duration = total(seasons.map((season) => layout.durations[season]));
  return ({ year, season, month }, row, share) => {
    if (month !== undefined) return [{ row, year, share, part: 1, ...seasonOfMonth(layout, month) }];
    if (season !== undefined) return [{ row, year, season: season - 1, share, part: 1 }];
    return seasons.map((own) => ({ row, year, season: own, share, part: layout.durations[own] / duration }));
  };
}

/** The rows are one fleet's. */
export function termsOf(structure: Structure, rows: readonly ObservationRow[]): Term[] {
  const termsAt = termsIn(structure, rows[0].fleet);
  return endToEnd(timesOf(structure, rows).map((time) => termsAt(time, time.place, time.share)));
}

/** The terms of a fleet's times, each of which is a row of its own. */
export function termsApart(structure: Structure, fleet: string, times: readonly Moment[]): Term[] {
  const termsAt = termsIn(structure, fleet);
  return endToEnd(times.map((time, row) => termsAt(time, row, 1)));
}

/** Predicts each time of the rows' spans as a row of its own, and takes their means: [row, ...]. */
export function spanAverages<Row extends ObservationRow>(
  structure: Structure,
  rows: readonly Row[],
  predict: (rows: Row[]) => Tensor,
): Tensor {
  const times = timesOf(structure, rows);
  const apart = predict(
    times.map(({ place, year, season, month }) => ({ ...rows[place], year, season, month, span: undefined })),
  );
  const shares = reshape(
    constant(times.map(({ share }) => share)),
    apart.shape.map((length, axis) => (axis === 0 ? length : 1)),
  );
  return segmentSum(
    mul(apart, shares),
    times.map(({ place }) => place),
    rows.length,
  );
}
