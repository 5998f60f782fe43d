import type { Structure } from '../model/parameters/structure.js';
import { InputError, suggest } from '../spec/problems.js';

/** The longest known name at the start of some words, or else the first word, and so on to their end. */
function parted(words: string[], known: readonly string[]): string[] {
  if (words.length === 0) return [];
  let count = words.length;
  while (count > 1 && !known.includes(words.slice(0, count).join(' '))) count--;
  return [words.slice(0, count).join(' '), ...parted(words.slice(count), known)];
}

/** The names in a typed list. One entry may be several with spaces between them, which is how PowerShell hands it over. */
export function namesIn(given: readonly string[], known: readonly string[]): string[] {
  return given.flatMap((entry) => {
    const names = parted(entry.split(' '), known);
    return names.some((name) => known.includes(name)) ? names : entry;
  });
}

/** The given names without repeats, each of which must be that of a fleet that kills fish. */
export function requireFisheries({ fisheries }: Structure, typed: readonly string[]): string[] {
  const names = fisheries.map(({ name }) => name);
  const given = namesIn(typed, names);
  const unknown = given.filter((name) => !names.includes(name));
  if (unknown.length > 0)
    throw new InputError(unknown.map((name) => ({ message: `fleet "${name}" does not fish.${suggest(name, names)}` })));
  return [...new Set(given)];
}
