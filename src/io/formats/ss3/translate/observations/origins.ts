import { range } from '../../../../../numerics/lists.js';
import type { CompositionSettings } from '../../../../../spec/observation.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import { options } from '../../options/index.js';
import { unless } from '../arithmetic.js';
import type { Context } from '../context.js';
import { discards } from '../fleets/selectivity.js';
import { usedRows } from './rows.js';

const patternNames = ({ model }: Context) =>
  range(1, model.control.structure.patterns).map((pattern) => `pattern${pattern}`);

/** Adds a fleet's morph compositions to the table of samples by stock, and returns their settings. */
export function translateOrigins(context: Context, fleet: number): CompositionSettings | undefined {
  const { morphCompositions: data } = context.model.data;
  const rows = data ? usedRows(context, { kind: 'stocks', fleet, rows: data.rows }) : [];
  const groups = patternNames(context);
  if (!data || rows.length === 0) return undefined;
  if (data.patterns !== groups.length)
    context.findings.error(
      data.place,
      `morph compositions have ${data.patterns} morphs, and the control file ${groups.length} growth patterns.`,
    );
  if (data.addedConstant < 0) context.findings.use(options.data.negativeConstant, data.place);
  if (groups.length < 2) return undefined;
  const quantity = discards(context, fleet) ? ('landings' as const) : undefined;
  for (const { row, fields } of rows) {
    const { sampleSize, values: counts } = row;
    context.tables.stockCompositions.push(context.at(row.place, { ...fields, quantity, sampleSize, groups, counts }));
  }
  return context.at(data.place, {
    addedConstant: data.addedConstant,
    weight: unless(context.phases.lambda('morphs'), 1),
  });
}

/** The stocks of each growth pattern, where a sample tells the patterns apart and each has several. */
export function patternGroups(context: Context): SpecInput['groups'] {
  const names = patternNames(context);
  if (context.tables.stockCompositions.length === 0 || context.morphs.length === names.length) return undefined;
  const stocksOf = (pattern: number) =>
    context.morphs.flatMap((morph) => (morph.pattern === pattern ? morph.name : []));
  return Object.fromEntries(names.map((name, pattern) => [name, stocksOf(pattern)]));
}
