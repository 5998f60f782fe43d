import { options } from '../../options/index.js';
import type { Context, FleetInput } from '../context.js';

/** A predator's M2, which SS3 multiplies by a parameter of each season if there are several. */
export function translatePredation(
  { model, numbers, findings }: Context,
  fleet: number,
): Pick<FleetInput, 'predation' | 'predationBySeason'> {
  const { biology, fishing, selectivity, structure } = model.control;
  const hasSizes = structure.platoons.shares.length > 1 && selectivity.length[fleet].pattern !== 'all';
  if (fishing.method === 'pope' || hasSizes) findings.use(options.data.predatorsApart, model.data.fleets[fleet].place);
  const [predation, ...multipliers] = biology.predation.get(fleet)!.map(numbers.of);
  return { predation, predationBySeason: multipliers.length > 0 ? multipliers : undefined };
}
