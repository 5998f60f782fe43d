import { range } from '../../../../numerics/lists.js';
import type { Listing } from '../parse-324/control.js';
import { countFisheries } from '../parse-324/data.js';
import type { Line } from '../parse-324/parameters.js';
import type { Data } from '../parse/data.js';
import type { Parameter } from '../parse/parameters.js';
import { groupsOf, labelOfF, ofDeviations, unused, type Group, type ParsedFiles, type Slot } from './groups.js';

/** A slot that takes values on 3.24's scale. */
function converted(slot: Slot, convert: (value: number) => number): Slot {
  return {
    marks: slot.marks,
    get value() {
      return NaN;
    },
    set value(value) {
      slot.value = convert(value);
    },
  };
}

/** 3.24 lists the deviations themselves, and 3.30 their ratios to their standard deviation. */
function ofPlainDeviations({ parameters }: { parameters: Parameter[] }, lines: Line[]): Slot[] {
  return lines.flatMap(({ place }) => {
    const parameter = parameters.find((candidate) => candidate.place === place);
    const sd = parameter?.deviations?.lines[0].value ?? NaN;
    return parameter ? ofDeviations(parameter).map((slot) => converted(slot, (value) => value / sd)) : [];
  });
}

/** Some releases list an F for every fishery and season, whether it had a catch or not. */
function everyF(rates: Slot[], data: Data): Slot[] {
  const byLabel = new Map(rates.map((slot) => [slot.marks?.[0], slot]));
  return range(0, countFisheries(data) - 1).flatMap((fleet) =>
    range(data.firstYear, data.lastYear).flatMap((year) =>
      data.seasonMonths.map((_, season) => byLabel.get(labelOfF(fleet, year, season)) ?? unused()),
    ),
  );
}

/** The groups of SS3 3.24, in its order. */
export function groupsOf324(files: ParsedFiles, listing: Listing): Group[] {
  const { control, data, forecast } = files;
  const later = groupsOf(files);
  const byPlace = new Map(later.flatMap(({ slots }) => slots.map((slot) => [slot.line?.place, slot])));
  const ofLines = (lines: Line[]) =>
    lines.map(({ place, convert }) => {
      const slot = byPlace.get(place) ?? unused();
      return convert ? converted(slot, convert) : slot;
    });
  // What 3.30 has as blocks of these is not labelled so in 3.24.
  const unmarked = (lines: Line[]) => ofLines(lines).map((slot) => Object.assign(slot, { marks: undefined }));
  const same = (label: string) => later.find(({ labels }) => labels.includes(label))!;
  const rates = same('f_rate');
  const errors = same('fcast_impl_error');
  const forecastYears = Array.from({ length: forecast.lastYear - data.lastYear }, (_, year) => year);
  return [
    same('dummy_parm'),
    { labels: ['mgparm'], slots: ofLines(listing.biology) },
    { labels: ['mgparm_dev'], slots: ofPlainDeviations(control.biology, listing.biology) },
    { labels: ['sr_parm', 'srparm'], slots: unmarked(listing.curve) },
    ...['recdev_cycle_parm', 'recdev_early', 'recdev1', 'fcast_recruitments'].map(same),
    { ...errors, slots: forecastYears.map((year) => errors.slots[year] ?? unused()) },
    { labels: ['init_f'], slots: ofLines(listing.initialF) },
    { ...rates, padded: rates.slots.length > 0 ? everyF(rates.slots, data) : undefined },
    { labels: ['q_parm'], slots: unmarked(listing.catchability) },
    { labels: ['selparm'], slots: ofLines(listing.selectivity) },
    { labels: ['selparm_dev'], slots: ofPlainDeviations(control.selectivity, listing.selectivity) },
    { labels: ['tg_parm'], slots: ofLines(listing.tags) },
  ];
}
