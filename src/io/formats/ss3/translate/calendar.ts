import type { Moment } from '../../../../spec/tables.js';
import type { Data } from '../parse/data.js';
import type { Observation } from '../parse/series.js';

/** A time of year, in SS3's steps. */
export interface TimeOfYear {
  season: number;
  subseason: number;
  /** The part of the season that has passed. */
  fraction: number;
}

/** Turns SS3's months into seasons and instants. */
export class Calendar {
  /** The length of each season, in years. */
  readonly durations: number[];
  /** When each season starts, in years. */
  readonly starts: number[];
  /** Under 1 if the model's one season is shorter than twelve months, and stands for a year. */
  readonly yearLength: number;
  /** SS3 gives all of a fleet's observations in one subseason the timing of the first that it reads. */
  private readonly firstMoments = new Map<string, Moment>();

  constructor(private readonly data: Data) {
    const total = data.seasonMonths.reduce((sum, months) => sum + months);
    this.yearLength = total < 11.9 ? total / 12 : 1;
    this.durations = data.seasonMonths.map((months) => (months / total) * this.yearLength);
    this.starts = this.durations.map((_, season) =>
      this.durations.slice(0, season).reduce((sum, part) => sum + part, 0),
    );
    const { indices, discards, meanSizes, lengths, ages, sizeMethods } = data;
    const inOrderRead = [indices, discards, meanSizes, lengths, ages, { rows: ages.sizesAtAge }, ...sizeMethods];
    for (const { rows } of inOrderRead) for (const row of rows) this.moment(row);
  }

  timeOf(month: number): TimeOfYear {
    const time = Math.max(0, month - 1) / 12;
    const season = this.starts.findLastIndex((start) => start <= time + 1e-9);
    const fraction = Math.max(0, (time - this.starts[season]) / this.durations[season]);
    return { season, fraction, subseason: Math.floor(fraction * this.data.subseasons + 1e-8) };
  }

  /** A whole season, as the spec names it. */
  season(year: number, season: number): Moment {
    return this.durations.length > 1 ? { year, season: season + 1 } : { year };
  }

  /** In a short year SS3 takes every observation to be of its middle. */
  private monthOf({ month }: Observation): number {
    return this.yearLength < 1 ? 1 + 6 * this.yearLength : Math.max(1, month % 1000);
  }

  seasonOf(row: Observation): number {
    return this.timeOf(this.monthOf(row)).season;
  }

  /** The season or the instant in which the population is sampled. */
  moment(row: Observation): Moment {
    const { year, month, fleet } = row;
    const isInstant = month > 999 || !this.data.fleets[fleet].samplesSeason;
    const { season, subseason } = this.timeOf(this.monthOf(row));
    const key = `${fleet} ${year} ${season} ${isInstant ? subseason : this.data.subseasons / 2}`;
    const own = isInstant ? { year, month: this.monthOf(row) } : this.season(year, season);
    if (!this.firstMoments.has(key)) this.firstMoments.set(key, own);
    return this.firstMoments.get(key)!;
  }
}
