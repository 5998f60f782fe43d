import type { ObservationRow, Row } from '../../../../../../spec/tables.js';
import type { Bycatch, Fleet } from '../../../parse/dimensions.js';
import { usesWeightTable } from '../biology/biology.js';
import { place, Restating } from '../restating.js';
import { landingsOf } from './fishing.js';

/** A name as one word. */
export const fleetLabel = (name: string): string => name.replaceAll(/[\s#]+/g, '_');

/** The rows that sample a fleet's fish at some time. */
export function samplesOf({ spec }: Restating, name: string): ObservationRow[] {
  const { indices, lengthCompositions, ageCompositions, sizeCompositions, stockCompositions, meanSizes, sizesAtAge } =
    spec.data;
  return [indices, meanSizes, lengthCompositions, ageCompositions, sizesAtAge, sizeCompositions, stockCompositions]
    .flat()
    .filter(({ fleet }) => fleet === name);
}

function bycatchOf({ spec }: Restating, name: string): Bycatch {
  const {
    role = 'held',
    inYield = false,
    f,
    years = spec.referencePoints?.years?.effort,
  } = spec.referencePoints?.fleets?.[name] ?? {};
  const common = { place, countsInYield: inYield };
  if (role === 'scaled') return { ...common, f: 'scaled', values: [0, 0] };
  if (role === 'removed' || typeof f === 'number')
    return { ...common, f: 'given', values: [role === 'removed' ? 0 : Number(f), 0] };
  return { ...common, f: 'mean', values: [years?.from ?? spec.years.last - 2, years?.to ?? spec.years.last] };
}

export function restateFleets(source: Restating): Fleet[] {
  const { spec } = source;
  return Object.entries(spec.fleets).map(([name, fleet]) => {
    const { habitats = spec.habitats, observations } = fleet;
    if (habitats.length > 1) source.refuse(fleet, 'habitats', 'a fleet is of one area');
    if (fleet.weights && !usesWeightTable(source)) source.refuse(fleet, 'weights', 'they need `weight` at age');

    const rows = samplesOf(source, name);
    const isSpecial = !['numbers', 'weight'].includes(observations.index?.measure ?? 'numbers');
    const lasts = rows.some(
      (row) => row.month === undefined && !(isSpecial && spec.data.indices.includes(row as Row<'indices'>)),
    );
    // Only a fishery samples a whole season, so a survey that does is a fishery without catch.
    const type = fleet.type === 'directed' || (fleet.type === 'survey' && lasts) ? 'fishery' : fleet.type;
    const amounts = spec.data.catches.filter(
      (row) => row.fleet === name && row.quantity === 'discards' && row.unit !== 'numbers',
    );
    const unit = source.shared(
      [...landingsOf(source, name).filter(({ value }) => value > 0), ...amounts],
      'unit',
      (row) => row.unit.replace('fraction-of-', ''),
    );
    return {
      place,
      name: fleetLabel(name),
      type,
      samplesSeason: type === 'predator' || (type !== 'survey' && (lasts || rows.length === 0)),
      area: spec.habitats.indexOf(habitats[0]),
      catchUnits: unit === 'numbers' ? 'numbers' : 'weight',
      hasCatchMultiplier: observations.landings?.multiplier !== undefined,
      bycatch: type === 'bycatch' ? bycatchOf(source, name) : undefined,
    };
  });
}
