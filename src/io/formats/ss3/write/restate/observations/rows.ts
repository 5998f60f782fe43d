import { seasonOfMonth } from '../../../../../../model/parameters/layout.js';
import { range, remember } from '../../../../../../numerics/lists.js';
import type { Quantity } from '../../../../../../spec/observation.js';
import { stocksOf } from '../../../../../../spec/structure.js';
import type { Moment } from '../../../../../../spec/tables.js';
import type { Fleet } from '../../../parse/dimensions.js';
import type { Observation, Partition } from '../../../parse/series.js';
import { samplesOf } from '../fleets/fleets.js';
import { place, Restating, tidy } from '../restating.js';

type Timed = Moment & { fleet: string; span?: string; weight?: number };

/** Dates observations as SS3 does. */
export class Dating {
  /** The month of a fleet's first sample of an instant in a year and season. */
  private readonly instants = new Map<string, number>();

  constructor(
    private readonly source: Restating,
    private readonly fleets: Fleet[],
  ) {
    for (const { fleet, year, month } of source.fleetNames.flatMap((name) => samplesOf(source, name))) {
      if (month !== undefined)
        remember(this.instants, `${fleet} ${year} ${seasonOfMonth(source.model.layout, month).season}`, () => month);
    }
  }

  /** SS3 gives a fleet's samples the timing of its discards or effort, so those take the month of a sample. */
  private at(
    row: Timed,
    { year, season, month }: Moment,
    isTotal: boolean,
  ): Omit<Observation, 'used' | 'marksSuperPeriod'> {
    const { source } = this;
    if ((season ?? month) === undefined && source.model.layout.durations.length > 1)
      source.refuse(row, 'season', 'an observation is of a season or a month');
    const fleet = source.fleetNames.indexOf(row.fleet);
    const within = (season ?? 1) - 1;
    const instant = month ?? (isTotal ? this.instants.get(`${row.fleet} ${year} ${within}`) : undefined);
    const marked = instant === undefined ? undefined : instant + (this.fleets[fleet].samplesSeason ? 1000 : 0);
    return { place, year, fleet, month: marked ?? source.monthOf(within, 0.5) };
  }

  /**
   * The rows that stand for one of the spec: itself as often as its weight says, or its span as a super-period. In
   * that, each row but the observed one has a `share`, which is its weight relative to the observed one's.
   */
  rowsOf(row: Timed, { isTotal = false } = {}): (Observation & { share?: number })[] {
    const { weight = 1, span: name } = row;
    if (!Number.isInteger(weight)) this.source.refuse(row, 'weight', 'a row counts a whole number of times');
    const own = { ...this.at(row, row, isTotal), used: weight > 0, marksSuperPeriod: false };
    const span = name === undefined ? [] : this.source.spec.spans![name];
    const times = Array.isArray(span) ? span : range(span.from, span.to).map((year) => ({ ...row, year, share: 1 }));
    if (times.length < 2) return Array<Observation>(Math.max(1, Math.round(weight))).fill(own);
    const rows = times.map((time) => this.at(row, time, isTotal));
    const observed = Math.max(
      0,
      rows.findIndex(({ year, month }) => year === own.year && month === own.month),
    );
    return rows.map((one, index) => ({
      ...one,
      used: own.used && index === observed,
      marksSuperPeriod: index === 0 || index === rows.length - 1,
      share: index === observed ? undefined : tidy(times[index].share / times[observed].share),
    }));
  }
}

export function partitionOf(source: Restating, row: { quantity: Quantity }): Partition {
  if (row.quantity === 'catch') return 'whole';
  if (row.quantity !== 'landings' && row.quantity !== 'discards')
    source.refuse(row, 'quantity', 'a sample is of the catch, the landings or the discards');
  return row.quantity === 'landings' ? 'retained' : 'discarded';
}

/** The sex that a group stands for. */
export function sexOf(source: Restating, row: object, group: string): 'female' | 'male' {
  const [own, females, males] = [group, 'female', 'male'].map((name) => stocksOf(source.spec, name).join());
  if (own !== females && own !== males) source.refuse(row, 'groups', 'a sample tells apart only the sexes');
  return own === males ? 'male' : 'female';
}

/** The settings of a fleet's errors, of which SS3 has only some. */
export const errorKeys = ['distribution', 'degreesOfFreedom', 'sd', 'cv', 'logSdTerm', 'weight'] as const;
