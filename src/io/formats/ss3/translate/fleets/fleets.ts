import { translateAges, translateLengths, translateSizes } from '../observations/compositions.js';
import type { Context, FleetInput } from '../context.js';
import { translateFishing, translateLandings } from './fishing.js';
import { translatePredation } from './predation.js';
import { translateIndex } from '../observations/indices.js';
import { translateDiscards, translateMeanSizes, translateSizesAtAge } from '../observations/measurements.js';
import { translateOrigins } from '../observations/origins.js';
import { sampledRetention, translateDiscarding, translateSelectivity } from './selectivity.js';
import { fleetWeights } from '../biology/weights.js';

export function translateFleets(context: Context): Record<string, FleetInput> {
  return Object.fromEntries(context.model.data.fleets.map(({ name }, fleet) => [name, translateFleet(context, fleet)]));
}

function translateFleet(context: Context, fleet: number): FleetInput {
  const { fleets, areas } = context.model.data;
  const { type, area, place } = fleets[fleet];
  const fishes = type === 'fishery' || type === 'bycatch';
  return context.at(place, {
    type: type === 'fishery' ? undefined : type,
    habitats: areas > 1 ? [context.habitat(area)] : undefined,
    ...(fishes ? translateFishing(context, fleet) : {}),
    ...(type === 'predator' && translatePredation(context, fleet)),
    selectivity: translateSelectivity(context, fleet),
    ...(type === 'predator' ? { retention: 0 } : translateDiscarding(context, fleet)),
    weights: fleetWeights(context, fleet),
    observations: {
      landings: fishes ? translateLandings(context, fleet) : undefined,
      discards: translateDiscards(context, fleet),
      ...translateIndex(context, fleet),
      lengthCompositions: translateLengths(context, fleet),
      ageCompositions: translateAges(context, fleet),
      sizeCompositions: translateSizes(context, fleet),
      stockCompositions: translateOrigins(context, fleet),
      sampledRetention: sampledRetention(context, fleet),
      meanSizes: translateMeanSizes(context, fleet),
      sizesAtAge: translateSizesAtAge(context, fleet),
      constants: context.constants.get(fleet),
    },
  });
}
