import type { Quantity } from '../../spec/observation.js';
import type { Spec } from '../../spec/spec.js';
import { fisheriesOf, type Fishery } from './fisheries.js';
import { inputsOf, type Inputs } from './inputs.js';
import { layoutOf, type Layout } from './layout.js';
import { registryOf, type Registry } from './registry.js';
import type { Seed } from './states.js';
import { variationOf, type Variation } from './variation.js';

export interface NominalFishery {
  fishery: number;
  quantity: Quantity;
  unit: 'numbers' | 'weight';
  /** On its yearly rate of F. */
  limit: number;
}

/** All that follows from a spec without any parameter's value. */
export interface Structure {
  spec: Spec;
  layout: Layout;
  inputs: Inputs;
  /** The fleets that kill fish: the fishery axis. */
  fisheries: Fishery[];
  registry: Registry;
  variation: Variation;
  /** For the sampler alone: fisheries whose parameters hold nominal catches in place of F. See `nominal-catch.ts`. */
  nominal?: NominalFishery[];
}

/** Without a `seed`, no numbers at age are parameters. */
export function structureOf(spec: Spec, seed?: Seed): Structure {
  const layout = layoutOf(spec);
  const inputs = inputsOf(spec);
  const fisheries = fisheriesOf(spec, layout);
  const registry = registryOf(spec, { inputs, fisheries, layout, seed });
  return { spec, layout, inputs, fisheries, registry, variation: variationOf(spec, { inputs, registry }) };
}
