/** The ways of looking at a fleet's gear: each is one figure, with a curve for any fleet, stock and year. */
import { takeOverLengths } from '../../../model/gear/take.js';
import type { Dataset } from '../../../model/observations/dataset.js';
import { dependsOnLength, lengthPart, partsOf, type FleetProcess } from '../../../model/gear/selectivity.js';
import type { Fleet } from '../../../spec/fleet.js';
import type { Quantity } from '../../../spec/observation.js';
import { broadcastTo } from '../../../tensor/index.js';
import { ageAxis, type Axis } from '../../figure/axis.js';
import type { Point } from '../../figure/series.js';
import { byWholeAge } from './schedules.js';
import { numbersIn, type Subject } from '../subject.js';

export interface Case {
  fleet: Fleet;
  stock: string;
  /** The first that has fish of an age gives its value. */
  seasons: number[];
  year: number;
}

export interface View {
  title: string;
  caption: string;
  x: Axis;
  y: Axis;
  /** Whether to leave out the older ages, once nothing changes any more. */
  trimmed?: boolean;
  /** Nothing where the view does not apply. */
  curve(one: Case): Point[] | false;
}

/** Below this selectivity no fish are caught, and their fate is not drawn. */
const leastCaught = 1e-9;

export function gearViews({ scope, spec, axes, model: { layout, datasets } }: Subject): View[] {
  const take = ({ fleet, stock, seasons, year }: Case, quantity: Quantity): Point[] =>
    byWholeAge(layout, seasons, (season) =>
      numbersIn(
        takeOverLengths(scope, { fleet, quantity, at: { year, season, timing: 0.5 }, years: [year] }, { stock }),
      ),
    );
  const share = (one: Case, part: Quantity): Point[] => {
    const caught = take(one, 'catch');
    return take(one, part).map(({ x, y }, place) => {
      const whole = caught[place].y ?? 0;
      return { x, y: whole > leastCaught ? (y ?? 0) / whole : undefined };
    });
  };
  const atLength =
    (process: FleetProcess) =>
    ({ fleet, stock, year }: Case): Point[] | false => {
      const parts = partsOf(scope, fleet, process, stock);
      if (!dependsOnLength(parts) || !selects(fleet)) return false;
      const values = numbersIn(
        broadcastTo(lengthPart(scope, parts, { stock, years: [year] }), [1, 1, 1, layout.lengthMiddles.length]),
      );
      return layout.lengthMiddles.map((x, bin) => ({ x, y: values[bin] }));
    };
  const releases = ({ type, retention, sizeLimit, maximumSize }: Fleet): boolean =>
    type === 'bycatch' || (retention ?? sizeLimit ?? maximumSize) !== undefined;
  const selects = (fleet: Fleet): boolean => {
    const isSampled = ({ fleet: name, table }: Dataset): boolean =>
      spec.fleets[name] === fleet &&
      (table !== 'indices' || ['numbers', 'weight', undefined].includes(fleet.observations.index?.measure));
    return fleet.type !== 'survey' || datasets.some(isSampled);
  };
  const length: Axis = { ...axes.length, kind: 'range' };
  const when =
    layout.durations.length > 1
      ? "  Lengths are those of the middle of the spawning season, or of the fleet's next."
      : '';
  const selectivity = { label: 'Selectivity', unit: 'relative' };
  const retention = { label: 'Retention', unit: 'share kept' };
  return [
    {
      title: 'Selectivity at age',
      caption: `With any selectivity at length averaged over the lengths at each age. Periods run from light to dark.${spec.lengths ? when : ''}`,
      x: ageAxis,
      y: selectivity,
      curve: (one) => selects(one.fleet) && take(one, 'catch'),
    },
    {
      title: 'Selectivity at length',
      caption: 'The part that depends on length.',
      x: length,
      y: selectivity,
      curve: atLength('selectivity'),
    },
    {
      title: 'Retention at age',
      caption: `The share of the caught fish that is kept, after size limits, for fleets that keep some and release some. Older ages are as the last shown.${when}`,
      x: ageAxis,
      y: retention,
      trimmed: true,
      curve: (one) => releases(one.fleet) && share(one, 'landings'),
    },
    {
      title: 'Retention at length',
      caption: 'The part that depends on length, before any separate size limit.',
      x: length,
      y: retention,
      curve: atLength('retention'),
    },
    {
      title: 'Caught fish that die',
      caption:
        'All that are kept, and those that die after release, for the fleets that release fish. Older ages are as the last shown.',
      x: ageAxis,
      y: { label: 'Killed', unit: 'share of catch' },
      trimmed: true,
      curve: (one) => one.fleet.type !== 'survey' && releases(one.fleet) && share(one, 'kill'),
    },
  ];
}
