import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Data } from './data.js';
import { warnOfLeftOut } from './left-out.js';
import {
  ParameterSection,
  parseShortLine,
  type Parameter,
  type ParameterLine,
  type SectionContext,
} from './parameters.js';
import type { Reader, Row } from './reader.js';
import type { Catch } from './series.js';

const { control: table } = options;

/** The phase of an F that is solved from the catch to the end. */
export const hybridPhase = 99;

/** The F behind one catch above zero. */
export interface FishingRate {
  catch: Catch;
  value: number;
  /** Negative for a fixed F. Before this phase, F is solved from the catch. */
  phase: number;
}

export interface Fishing {
  place: Place;
  ballpark?: { place: Place; value: number; year: number };
  method: NameOf<typeof table.fMethod>;
  maxF: number;
  /** SS3's count of the passes that solve F from the catch. */
  tuningSteps: number;
  /** By fleet, year and season. */
  rates: FishingRate[];
  /** By season, then fleet. */
  initial: { catch: Catch; parameter: ParameterLine }[];
}

export interface Catchability {
  place: Place;
  link: NameOf<typeof table.catchabilityLink>;
  /** The fleet that is mirrored, from 1, or a setting of a special index. */
  linkInfo: number;
  biasAdjusted: boolean;
  analytic: boolean;
  /** ln q, or q itself under normal error. */
  base: Parameter;
  /** The offset, the power, or both in that order. */
  extra: Parameter[];
  addedSd?: Parameter;
}

export function parseFishing(reader: Reader, data: Data): Fishing {
  const [value, year] = reader.numbers(2, 'the ballpark F and its year');
  const ballpark = year >= data.firstYear ? { place: reader.place, value, year } : undefined;
  const method = reader.choice(table.fMethod);
  const place = reader.place;
  const maxF = reader.number('the highest F', { min: 1e-6, max: method === 'pope' ? 0.999 : Infinity });
  const taken = data.catches.filter(
    ({ fleet, value }) => value > 0 && ['fishery', 'bycatch'].includes(data.fleets[fleet].type),
  );
  const { starts, tuningSteps, details } = parseMethod(reader, method, data);
  const rates = taken
    .filter(({ year }) => year >= data.firstYear)
    .map((row) => {
      const { value, phase } = starts[row.fleet];
      return { catch: row, value, phase: data.fleets[row.fleet].type === 'bycatch' ? 1 : phase || hybridPhase };
    });
  const idle = details.filter((detail) => !applyDetail(rates, detail) && detail.values[0] > 0 && detail.values[3] > 0);
  warnOfLeftOut(reader.findings, idle, 'an F needs a catch of that fleet in that year and season. Check all three.');
  const bycatch = data.fleets.find(({ type }) => type === 'bycatch');
  if (bycatch && (method === 'hybrid' || method === 'pope')) {
    reader.findings.error(place, `bycatch fleet "${bycatch.name}" needs F method 2 or 4.`);
  }
  const initial = taken
    .filter(({ year }) => year < data.firstYear)
    .sort((a, b) => a.season - b.season)
    .map((row) => ({
      catch: row,
      parameter: parseShortLine(reader, `the initial F of ${data.fleets[row.fleet].name}`),
    }));
  return { place, ballpark, method, maxF, tuningSteps, rates, initial };
}

function parseMethod(reader: Reader, method: Fishing['method'], { fleets }: Data) {
  const starts = fleets.map(() => ({ value: 0.05, phase: hybridPhase }));
  const steps = () => reader.count('tuning steps', { min: 1, max: 20 });
  if (method === 'parameters') {
    starts.fill({ value: reader.number('the starting F'), phase: reader.integer('the phase of F') });
    const details = reader.repeat(reader.count('detailed F rows', { min: -1 }), () => reader.row(6, 'a detailed F'));
    return { starts, tuningSteps: 4, details };
  }
  if (method !== 'byFleet') return { starts, tuningSteps: method === 'hybrid' ? steps() : 0, details: [] };
  let hasDetails = false;
  const ends = (fleet: number) => ((hasDetails = fleet === -9998), fleet < 0);
  for (const { values, place } of reader.list(3, 'F by fleet', ends)) {
    starts[reader.index(values[0], 'the fleet', fleets.length, place)] = {
      value: values[1],
      phase: Math.trunc(values[2]),
    };
  }
  return {
    starts,
    tuningSteps: steps(),
    details: hasDetails ? reader.list(6, 'detailed F', (fleet) => fleet < 0) : [],
  };
}

/**
 * A negative year reaches to the last. As in SS3, the phase and standard error apply to all the year's seasons. Gives
 * whether any rate took the value.
 */
function applyDetail(rates: FishingRate[], { values: [fleet, year, season, value, error, phase] }: Row): boolean {
  let isTaken = false;
  for (const rate of rates) {
    if (rate.catch.fleet !== fleet - 1 || (year > 0 ? rate.catch.year !== year : rate.catch.year < -year)) continue;
    if (rate.catch.season === season - 1) rate.value = value;
    isTaken ||= rate.catch.season === season - 1;
    if (error !== -999) rate.catch.error = error;
    if (phase !== -999) rate.phase = phase;
  }
  return isTaken;
}

const extraCounts = { proportional: 0, mirror: 0, power: 1, scaledMirror: 1, offset: 1, offsetAndPower: 2 };

export function parseCatchability(
  reader: Reader,
  { fleets, indices }: Data,
  context: SectionContext,
): { byFleet: Map<number, Catchability>; parameters: Parameter[] } {
  const rows = reader.list(6, 'catchability settings', (fleet) => fleet <= 0);
  const settings = new Map(
    rows.map((row) => [reader.index(row.values[0], 'the fleet', fleets.length, row.place), row]),
  );
  const section = new ParameterSection(reader, context);
  const byFleet = new Map<number, Catchability>();
  for (const [fleet, { name }] of fleets.entries()) {
    const row = settings.get(fleet);
    if (row && !indices.setups.has(fleet)) reader.fail(`"${name}" has a catchability but no index.`, row.place);
    if (!row && indices.setups.has(fleet)) reader.fail(`"${name}" has an index but no catchability in the list above.`);
    if (!row) continue;
    const [, linkCode, linkInfo, addsSd, biasAdjusted, analytic] = row.values.map(Math.trunc);
    const link = reader.named(table.catchabilityLink, linkCode, row.place);
    if (link === 'mirror' || link === 'scaledMirror') reader.index(linkInfo, 'the mirrored fleet', fleet, row.place);
    byFleet.set(fleet, {
      place: row.place,
      link,
      linkInfo,
      biasAdjusted: biasAdjusted !== 0,
      analytic: analytic > 0,
      base: section.next(`the catchability of ${name}`),
      extra: reader.repeat(extraCounts[link], () => section.constant(`the catchability of ${name}`)),
      addedSd: addsSd > 0 ? section.constant(`the extra standard error of ${name}`) : undefined,
    });
  }
  return { byFleet, parameters: section.finish() };
}
