import { stocksOf } from '../../../../../../spec/structure.js';
import type { MorphData } from '../../../parse/compositions.js';
import { place, Restating } from '../restating.js';
import { leastConstant } from './compositions.js';
import { Dating } from './rows.js';

/** The samples by stock of origin, which SS3 has by growth pattern. */
export function restateOrigins(source: Restating, dating: Dating, morphs: string[][][]): MorphData | undefined {
  const { spec } = source;
  const rows = spec.data.stockCompositions;
  if (rows.length === 0) return undefined;
  const patterns = morphs[0].map((_, pattern) =>
    morphs
      .flatMap((sex) => sex[pattern])
      .sort()
      .join(),
  );
  const settings = [...new Set(rows.map(({ fleet }) => fleet))].map(
    (name) => spec.fleets[name].observations.stockCompositions ?? {},
  );
  for (const one of settings) source.only(one, ['addedConstant', 'weight']);
  source.weigh(
    'morphs',
    source.shared(settings, 'weight', ({ weight }) => weight),
  );
  return {
    place,
    patterns: patterns.length,
    addedConstant: source.shared(settings, 'addedConstant', (one) => one.addedConstant) || leastConstant,
    rows: rows.flatMap((row) => {
      const groups = row.groups.map((group) => stocksOf(spec, group).toSorted().join());
      if (groups.join(' ') !== patterns.join(' '))
        source.refuse(row, 'groups', 'they are the growth patterns, in order');
      if (row.span) source.refuse(row, 'span');
      return dating.rowsOf(row).map((one) => ({ ...one, sampleSize: row.sampleSize, values: row.counts }));
    }),
  };
}
