import { groupBy } from '../../../../../numerics/lists.js';
import type { Context } from '../context.js';

const sampleTables = [
  'ageCompositions',
  'lengthCompositions',
  'sizeCompositions',
  'stockCompositions',
  'meanSizes',
  'sizesAtAge',
] as const;

/** SS3 counts a sample as often as it is listed. A spec may not repeat a row, so the first takes the weight of all. */
export function mergeRepeatedSamples({ tables, origins, findings }: Context): void {
  for (const name of sampleTables) {
    const rows: { weight?: number }[] = tables[name];
    const groups = [...groupBy(rows, (row) => JSON.stringify(row)).values()];
    rows.length = 0;
    for (const [first, ...repeats] of groups) {
      rows.push(first);
      if (repeats.length === 0) continue;
      first.weight = (first.weight ?? 1) * (1 + repeats.length);
      findings.warn(origins.get(repeats[0])!, 'this sample repeats an earlier one. As in SS3, both count.');
    }
  }
}
