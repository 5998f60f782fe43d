import type { Spec } from '../../spec/spec.js';
import { fisheriesOf, type Fishery } from './fisheries.js';
import { inputsOf, type Inputs } from './inputs.js';
import { layoutOf, type Layout } from './layout.js';
import { registryOf, type Registry } from './registry.js';
import { variationOf, type Variation } from './variation.js';

/** All that follows from a spec without any parameter's value. */
export interface Structure {
  spec: Spec;
  layout: Layout;
  inputs: Inputs;
  /** The fleets that kill fish: the fishery axis. */
  fisheries: Fishery[];
  registry: Registry;
  variation: Variation;
}

export function structureOf(spec: Spec): Structure {
  const layout = layoutOf(spec);
  const inputs = inputsOf(spec);
  const fisheries = fisheriesOf(spec, layout);
  const registry = registryOf(spec, { inputs, fisheries });
  return { spec, layout, inputs, fisheries, registry, variation: variationOf(spec, { inputs, registry }) };
}
