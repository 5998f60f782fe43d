import type { Structure } from '../model/parameters/structure.js';
import { InputError, suggest } from '../spec/problems.js';

/** The given names without repeats, each of which must be that of a fleet that kills fish. */
export function requireFisheries({ fisheries }: Structure, given: readonly string[]): string[] {
  const names = fisheries.map(({ name }) => name);
  const unknown = given.filter((name) => !names.includes(name));
  if (unknown.length > 0)
    throw new InputError(unknown.map((name) => ({ message: `fleet "${name}" does not fish.${suggest(name, names)}` })));
  return [...new Set(given)];
}
