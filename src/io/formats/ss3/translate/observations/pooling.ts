import type { CompositionSettings } from '../../../../../spec/observation.js';
import type { CompositionSetup, Sample } from '../../parse/compositions.js';
import { unless } from '../arithmetic.js';
import { sexNames, type Context } from '../context.js';

/** How the bins of a sample are pooled, and the constant that they take. */
export function poolingOf({ model }: Context, setup: CompositionSetup): CompositionSettings {
  return {
    addedConstant: setup.addedConstant > 0 ? setup.addedConstant : undefined,
    tailCompression: setup.tailCompression >= 0 ? setup.tailCompression : undefined,
    pooledLastBins: unless(setup.compressedBins, 0),
    pooledGroupBins: model.data.sexes > 1 ? unless(setup.combinedSexBins, 0) : undefined,
  };
}

/** The sexes that a sample tells apart, and their counts. SS3 reads a sample of combined sexes from the female columns alone. */
export function sampleCounts(
  { model, findings }: Context,
  row: Sample,
  bins: number[],
): { groups?: string[]; counts: number[] } {
  const sexes = model.data.sexes > 1 ? row.sexes : 'combined';
  if (row.sexes === 'male' && sexes !== 'male')
    findings.error(row.place, 'a sample of males needs two sexes in the data file. Give it sex 0.');
  const counts =
    sexes === 'both' ? row.values : sexes === 'male' ? row.values.slice(bins.length) : row.values.slice(0, bins.length);
  return { groups: sexes === 'combined' ? undefined : sexes === 'both' ? [...sexNames] : [sexes], counts };
}
