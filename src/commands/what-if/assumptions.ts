/** Changes of the model, which need a new fit, as overlays. */
import { heldMortality, numbersOf, steepnessOfPools } from '../../diagnostics/sensitivity/usual.js';
import type { FittedSpec } from '../../diagnostics/task.js';
import { withFixed } from '../../diagnostics/vary.js';
import { difference } from '../../io/update/difference.js';
import { buildModel } from '../../model/model.js';
import { kindLabel } from '../../report/labels.js';
import { joined } from '../../report/page/words.js';
import { observationSettings } from '../../spec/observation.js';
import { overlay } from '../../spec/overlay.js';
import { product } from '../../spec/scale.js';
import type { Spec } from '../../spec/spec.js';

/** What is absent stays as in the base. */
export interface AssumptionChanges {
  /** Multiplies M at every age. An estimated M is first fixed at its estimate. */
  mortality?: number;
  /** Is fixed at this, in every pool. */
  steepness?: number;
  /** Multipliers on the weights of sources of data, by their keys. */
  weights?: Record<string, number>;
}

export interface DataSource {
  /** The path of its settings, as JSON. */
  key: string;
  kind: string;
  label: string;
  weight: number;
}

/** What can be changed, and where the base has it. */
export interface AssumptionChoices {
  /** Of the first pool that has one. */
  steepness?: { value: number; most: number };
  sources: DataSource[];
}

function sourcesOf(spec: Spec): DataSource[] {
  const sources = buildModel(spec).datasets.flatMap(({ kind, fleet, method, quantity, settings }) => {
    const { weight = 1 } = settings;
    if (!(kind in observationSettings.shape) || weight === 0) return [];
    const path = ['fleets', fleet, 'observations', kind, method ?? [], quantity ? ['byQuantity', quantity] : []].flat();
    return { key: JSON.stringify(path), kind: kindLabel(kind, method), label: joined(fleet, quantity), weight };
  });
  return [...new Map(sources.map((source) => [source.key, source])).values()];
}

export function assumptionChoices(base: FittedSpec): AssumptionChoices {
  const [pool] = steepnessOfPools(base.spec, numbersOf(base));
  return { steepness: pool && { value: pool.steepness, most: pool.most }, sources: sourcesOf(base.spec) };
}

/** Samples with settings of their own inherit their fleet's weight, so they are given theirs whenever that changes. */
function weightChanges(spec: Spec, multipliers: Record<string, number>): object[] {
  const changed = Object.keys(multipliers);
  if (changed.length === 0) return [];
  return sourcesOf(spec)
    .filter(({ key }) => changed.some((other) => key.startsWith(other.slice(0, -1))))
    .map(({ key, weight }) =>
      (JSON.parse(key) as string[]).reduceRight<object>((inner, name) => ({ [name]: inner }), {
        weight: product(weight, multipliers[key] ?? 1),
      }),
    );
}

/** The overlays that make the changes, in turn. Within one file `scaleBy` comes first, so what it must follow has its own. */
export function overlaysFor(
  base: FittedSpec,
  { mortality, steepness, weights = {} }: AssumptionChanges,
): { fixed?: object; scaled?: object } {
  const { spec } = base;
  const numbers = numbersOf(base);
  const held = mortality === undefined ? {} : heldMortality(spec, numbers);
  if (steepness !== undefined)
    for (const { name, fromSteepness } of steepnessOfPools(spec, numbers)) held[name] = fromSteepness(steepness);
  const scaled = [
    ...(mortality === undefined ? [] : [{ stocks: { '*': { naturalMortality: { scaleBy: mortality } } } }]),
    ...weightChanges(spec, weights),
  ];
  const withoutData = (model: Spec): object => ({ ...model, data: undefined });
  return {
    fixed:
      Object.keys(held).length > 0
        ? (difference(withoutData(spec), withoutData(withFixed(spec, held)), []) as object | undefined)
        : undefined,
    scaled: scaled.length > 0 ? scaled.reduce((all, one) => overlay(all, one)) : undefined,
  };
}
