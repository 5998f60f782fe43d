import type { Smoothing } from '../../../parse/smoothing.js';
import { knownValue } from '../biology/structure.js';
import { fixedLine, lineOf } from '../lines.js';
import { place, Restating } from '../restating.js';
import { binOf } from './curve-lines.js';

/** The deviations of selectivity by year and by age or length. */
export function restateSmoothing(source: Restating): Smoothing[] {
  return [...source.model.registry.grids.values()].map(({ settings, path: [, name, , key], years, bins }) => {
    const axis = key === 'ageDeviations' ? 'age' : 'length';
    const { sd, yearCorrelation = 0, binCorrelation = 0, before = 'none', after = 'none', phase = 1 } = settings;
    const sds = [sd].flat().map((number) => lineOf(source, number));
    if (!settings.scaledBySd && sds.some((line) => line.value !== 1 || line.phase > 0))
      source.refuse(settings, 'scaledBySd', 'unless their sd is 1, SS3 multiplies the deviations by it');
    if (settings.binPattern === 'compound')
      source.refuse(settings, 'binPattern', 'the correlation falls with distance');
    if (yearCorrelation === 1) source.refuse(settings, 'yearCorrelation', 'it must be under 1');
    const correlations = [yearCorrelation, binCorrelation].map((number) => knownValue(source, number));
    source.written.add(settings);
    return {
      ...{ place, axis, before, after, sds, values: source.valuesOf(settings) },
      fleet: source.fleetNames.indexOf(name),
      years: [years[0], years.at(-1)!],
      bins: [binOf(source, axis, bins[0]), binOf(source, axis, bins.at(-1)!)],
      phase: source.isEstimated(settings) ? phase : -1,
      correlations: correlations.some(Boolean)
        ? correlations.map((value) => ({ ...fixedLine(value), min: -1, max: 1 }))
        : [],
    };
  });
}
