/** The axes of a model's quantities, in its own units. */
import { spawningName, unitsOf } from '../advice/reference-points/describe.js';
import type { TrendName } from '../diagnostics/results.js';
import type { Spec } from '../spec/spec.js';
import type { Axis } from './figure/axis.js';
import { capitalised } from './page/words.js';

export type Axes = Record<TrendName | 'landings' | 'length', Required<Pick<Axis, 'label' | 'unit'>>>;

const fishingAxes = {
  'exploitation-biomass': { label: 'F', unit: 'share of biomass per year' },
  'exploitation-numbers': { label: 'F', unit: 'share of numbers per year' },
  'apical-sum': { label: 'Summed apical F', unit: 'per year' },
  'pooled-ages': { label: 'F', unit: 'per year' },
  'mean-of-ages': { label: 'Mean F', unit: 'per year' },
  apical: { label: 'Apical F', unit: 'per year' },
};

export function spawningAxis(units: { spawn: string; weight: string }): Axis & Axes['spawningOutput'] {
  return { label: capitalised(spawningName(units)), unit: units.spawn, column: 'spawn' };
}

export function axesOf(spec: Pick<Spec, 'units' | 'reporting'>): Axes {
  const { weight, numbers, spawn } = unitsOf(spec);
  return {
    spawningOutput: spawningAxis({ spawn, weight }),
    recruits: { label: 'Recruits', unit: numbers === 'fish' ? numbers : `${numbers} of fish` },
    biomass: { label: 'Biomass', unit: weight },
    fishingMortality: fishingAxes[spec.reporting.fishingMortality],
    landings: { label: 'Landings', unit: weight },
    length: { label: 'Length', unit: spec.units.length },
  };
}

/** The heading of a table's column. */
export function headingOf({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}

export function trendTitle(name: TrendName, axes: Axes): string {
  return {
    spawningOutput: axes.spawningOutput.label === 'SSB' ? 'Spawning biomass' : 'Spawning output',
    recruits: 'Recruitment',
    biomass: 'Total biomass',
    fishingMortality: 'Fishing mortality',
  }[name];
}

/** A derived quantity's label with its unit, which the end of its name tells. A ratio has none. */
export function quantityLabel({ name, label }: { name: string; label: string }, axes: Axes): string {
  const measured = (['spawningOutput', 'fishingMortality', 'landings'] as const).find((key) =>
    name.toLowerCase().endsWith(key.toLowerCase()),
  );
  const named = axes.spawningOutput.label === 'SSB' ? label : capitalised(label.replace('SSB', 'spawning output'));
  return headingOf({ label: named, unit: measured && axes[measured].unit });
}
