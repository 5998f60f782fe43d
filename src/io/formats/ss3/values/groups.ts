import type { Place } from '../findings.js';
import type { Control } from '../parse/control.js';
import type { Data } from '../parse/data.js';
import { hybridPhase } from '../parse/fishing.js';
import type { Forecast } from '../parse/forecast.js';
import { varyingLines, type Parameter, type ParameterLine } from '../parse/parameters.js';
import type { DeviationPeriod } from '../parse/recruitment.js';

export interface ParsedFiles {
  data: Data;
  control: Control;
  forecast: Forecast;
}

/** One value of the parsed model that a par file or a report replaces. */
export interface Slot {
  value: number;
  /** Its line of the control file, if it has one. */
  line?: ParameterLine;
  /** The texts that its label in a report must hold. */
  marks?: string[];
  /** Whether a report may lack it. */
  isOptional?: boolean;
}

/** One of the par file's groups of values, and where in the parsed control file each belongs. */
export interface Group {
  /** Its labels, in this and older versions, in lower case. */
  labels: string[];
  slots: Slot[];
  /** A longer list that some versions write in place of `slots`. */
  padded?: Slot[];
  /** Whether the file may hold any number of them: they depend on the forecast file or the version, not the fit. */
  lenient?: boolean;
}

/** A value as a file gives it, under the label of its group. */
export interface Entry {
  value: number;
  place: Place;
  group?: string;
}

export const mismatch = 'It was written for another model, or has been cut short.';

/** A value for which the model has no use. */
export const unused = (): Slot => ({ value: NaN });

export function slotAt<Key extends PropertyKey>(holder: Record<Key, number>, key: Key, more: Partial<Slot> = {}): Slot {
  return {
    ...more,
    get value() {
      return holder[key];
    },
    set value(value) {
      holder[key] = value;
    },
  };
}

const ofLines = (lines: ParameterLine[], marks?: string[]) =>
  lines.map((line) => slotAt(line, 'value', { line, marks }));

/** A report names the fleet of a parameter of catchability or selectivity, and marks a block. */
function ofSection(parameters: Parameter[], fleetOf?: Map<Parameter, string>): Slot[] {
  const fleet = (parameter: Parameter) => (fleetOf?.has(parameter) ? [fleetOf.get(parameter)!] : []);
  return [
    ...parameters.flatMap((parameter) => ofLines([parameter], fleet(parameter))),
    ...parameters.flatMap((parameter) =>
      varyingLines(parameter).flatMap((line) =>
        ofLines([line], [...fleet(parameter), ...(parameter.blocks?.lines.includes(line) ? ['_BLK'] : [])]),
      ),
    ),
  ];
}

/** Deviations before the first year are labelled by age. */
function ofPeriod({ values, firstYear }: DeviationPeriod, data: Data): Slot[] {
  return values.map((_, index) => {
    const year = firstYear + index;
    return slotAt(values, index, { marks: [year < data.firstYear ? `InitAge_${data.firstYear - year}` : `_${year}`] });
  });
}

export function ofDeviations({ deviations }: Parameter): Slot[] {
  const { values = [], firstYear = 0 } = deviations ?? {};
  return values.map((_, index) => slotAt(values, index, { marks: [`_${firstYear + index}`] }));
}

export const labelOfF = (fleet: number, year: number, season: number): string =>
  `F_fleet_${fleet + 1}_YR_${year}_s_${season + 1}`;

function ofRates({ method, rates }: Control['fishing']): Slot[] {
  return (method === 'parameters' || method === 'byFleet' ? rates : []).map((rate) => {
    const { fleet, year, season } = rate.catch;
    return slotAt(rate, 'value', { marks: [labelOfF(fleet, year, season)], isOptional: rate.phase >= hybridPhase });
  });
}

function fleetsOfParameters({ catchability, selectivity }: Control, { fleets }: Data): Map<Parameter, string> {
  return new Map(
    fleets.flatMap(({ name }, fleet) => {
      const curves = [selectivity.length[fleet], selectivity.age[fleet]];
      const own = curves.flatMap(({ curve, retention, releaseMortality }) => [
        ...curve,
        ...retention,
        ...releaseMortality,
      ]);
      const base = catchability.byFleet.get(fleet)?.base;
      return [...own, ...(base ? [base] : [])].map((parameter) => [parameter, name] as const);
    }),
  );
}

/** The groups of SS3 3.30, in its order. */
export function groupsOf({ data, control, forecast }: ParsedFiles): Group[] {
  const { biology, recruitment, fishing, catchability, selectivity } = control;
  const { early, main, late, cycle } = recruitment.deviations;
  const sections = [biology, recruitment, catchability, selectivity].flatMap(({ parameters }) => parameters);
  const errors = forecast.projection?.implementation?.errors ?? [];
  const fleetOf = fleetsOfParameters(control, data);
  const ofGrids = selectivity.grids.flatMap(({ values }) =>
    values.map((_, place) => slotAt(values, place, { marks: ['_ARDEV_'] })),
  );
  return [
    { labels: ['dummy_parm'], slots: [unused()], lenient: true },
    { labels: ['mgparm'], slots: [...ofSection(biology.parameters), ...ofLines(biology.seasonal)] },
    { labels: ['srparm', 'sr_parm'], slots: ofSection(recruitment.parameters) },
    { labels: ['recdev_cycle_parm'], slots: ofLines(cycle) },
    { labels: ['recdev_early'], slots: ofPeriod(early, data) },
    { labels: ['recdev1', 'recdev2'], slots: ofPeriod(main, data) },
    { labels: ['fcast_recruitments'], slots: ofPeriod(late, data), lenient: true },
    { labels: ['fcast_impl_error'], slots: errors.map((_, year) => slotAt(errors, year)), lenient: true },
    { labels: ['init_f'], slots: ofLines(fishing.initial.map(({ parameter }) => parameter)) },
    { labels: ['f_rate'], slots: ofRates(fishing) },
    { labels: ['q_parm'], slots: ofSection(catchability.parameters, fleetOf) },
    { labels: ['selparm'], slots: [...ofSection(selectivity.parameters, fleetOf), ...ofLines(selectivity.smoothing)] },
    { labels: ['tg_parm'], slots: ofLines(Object.values(control.tags).flat()) },
    { labels: ['parm_dev'], slots: [...sections.flatMap(ofDeviations), ...ofGrids] },
    { labels: ['checksum999'], slots: [], lenient: true },
  ];
}
