import { options } from '../options/index.js';
import type { Row } from '../parse/reader.js';
import { countCurveParameters } from '../parse/selectivity.js';
import {
  addSection,
  applyAdjustMethod,
  readDeviations,
  readLines,
  readVariation,
  type ControlContext,
  type Varying,
} from './parameters.js';
import { readRows } from './restatement.js';

const table = options['3.24 control'];

/** Returns the parameters in 3.24's order. */
export function restateSelectivity(context: ControlContext): Varying[] {
  const { file, data } = context;
  const reader = file.source;
  const setups = (['length', 'age'] as const).flatMap((axis) =>
    readRows(reader, data.fleets.length, 4, `a fleet's selectivity at ${axis}`).map((row, fleet) => {
      const values = axis === 'length' ? lengthSetup(context, row, fleet) : ageSetup(context, row);
      file.add(values, row.place);
      return { axis, fleet, values, place: row.place };
    }),
  );
  const long = setups.flatMap(({ axis, fleet, values, place }) => {
    const [pattern, discarding, bySex] = values;
    const offsets = bySex === 0 ? 0 : bySex <= 2 ? 4 : pattern === 1 ? 3 : 5;
    const count = countCurveParameters(reader, data, axis, { values, place }) + ([0, 4, 8][discarding] ?? 0) + offsets;
    return readLines(reader, count, 14, `the selectivity of ${data.fleets[fleet].name}`);
  });
  const short = readVariation(context, long);
  readDeviations(context, long);
  if (long.some(({ values, deviations }) => values[7] !== 0 || values[12] > 0 || deviations))
    applyAdjustMethod(reader, reader.choice(table.adjustMethod), long);
  addSection(file, long);
  // There are no two-dimensional deviations.
  file.add([0]);
  return [...long, ...short];
}

/** Patterns from 30 on are not curves: they say what the fleet's index measures, as its units do in 3.30. */
function lengthSetup(
  { file: { source: reader }, data }: ControlContext,
  { values, place }: Row,
  fleet: number,
): number[] {
  const [pattern, discarding, ...rest] = values.map(Math.trunc);
  reader.within(discarding, 'the discard option', { max: 3 }, place);
  if ([2, 3, 4, 7].includes(pattern)) reader.refuse(table.retiredPatterns, place);
  reader.within(pattern, 'the selectivity pattern', { min: 0, max: 34 }, place);
  const index = data.indices.setups.get(fleet);
  if (pattern >= 30 && index) index.units = reader.named(options.data.indexUnits, pattern, place);
  // The double normal has since changed, and 3.30 keeps the old one as pattern 2.
  return [pattern >= 30 ? 0 : pattern === 24 ? 2 : pattern, discarding, ...rest];
}

/** 3.24 has no retention at age, and reads past its column. */
function ageSetup({ file: { source: reader } }: ControlContext, { values, place }: Row): number[] {
  const [pattern, , ...rest] = values.map(Math.trunc);
  return [reader.within(pattern, 'the selectivity pattern', { min: 0, max: 27 }, place), 0, ...rest];
}
