import { isModelNumber, isNumberDetails, type Deviations, type ModelNumber } from './number.js';
import type { Spec } from './spec.js';

/** A number of the model, with where it stands. */
export interface PlacedNumber {
  number: ModelNumber;
  /** What `sameAs` and the results call it: `fleets.handline.selectivity.age.peak`. List entries go by age or year. */
  name: string;
  /** The keys and list positions that lead to it. */
  path: (string | number)[];
}

const sections = [
  'parameters',
  'processVariance',
  'distances',
  'stocks',
  'recruitment',
  'fleets',
  'ageingErrors',
  'tags',
] as const;
const modifiers = ['times', 'timesExp', 'plus', 'cycle', 'trend', 'environment', 'deviations'] as const;
const changes = ['value', 'plus', 'timesExp', 'step', 'plusLogit'] as const;
const countedFromOne = new Set([
  'byClass',
  'bySeason',
  'highestOf',
  'length',
  'mixtureOf',
  'periods',
  'plus',
  'predationBySeason',
  'seasons',
]);

function labelOf(spec: Spec, key: string | number, entry: unknown, position: number): string {
  const fields = entry as Record<string, string | undefined>;
  if (key === 'split') return [fields.stock, fields.habitat, fields.settlement].filter(Boolean).join('-') || 'all';
  if (key === 'routes') return [fields.from, fields.to, fields.seasons].filter(Boolean).join('-');
  return String(position + (countedFromOne.has(String(key)) ? 1 : spec.ages.first));
}

/** Every number that describes the population, the fleets and the errors, in the order of the file. */
export function placedNumbers(spec: Spec): PlacedNumber[] {
  const found: PlacedNumber[] = [];

  function visit(node: unknown, name: string, path: (string | number)[]): void {
    if (isModelNumber(node)) found.push({ number: node, name, path });
    if (isNumberDetails(node)) {
      for (const key of modifiers) visit(node[key], `${name}.${key}`, [...path, key]);
      node.blocks?.forEach((block, position) => {
        for (const key of changes)
          visit(block[key], `${name}.blocks.${block.from}`, [...path, 'blocks', position, key]);
      });
    } else if (Array.isArray(node)) {
      const key = path[path.length - 1];
      node.forEach((entry, position) =>
        visit(entry, `${name}.${labelOf(spec, key, entry, position)}`, [...path, position]),
      );
    } else if (typeof node === 'object' && node !== null) {
      for (const [key, entry] of Object.entries(node)) visit(entry, `${name}.${key}`, [...path, key]);
    }
  }

  for (const key of sections) visit(spec[key], key, [key]);
  return found;
}

/** Looks up what `sameAs` names: a full name, or an entry under `parameters`. */
export function numberFinder(placed: readonly PlacedNumber[]): (name: string) => PlacedNumber | undefined {
  const byName = new Map(placed.map((entry) => [entry.name, entry]));
  return (name) => byName.get(name) ?? byName.get(`parameters.${name}`);
}

/** The deviations of a number, or of the one that it is the same as. */
export function deviationsBehind(
  number: ModelNumber | undefined,
  find: ReturnType<typeof numberFinder>,
): Deviations | undefined {
  if (typeof number !== 'object') return undefined;
  const tied = number.sameAs === undefined ? undefined : find(number.sameAs)?.number;
  return number.deviations ?? (typeof tied === 'object' ? tied.deviations : undefined);
}
