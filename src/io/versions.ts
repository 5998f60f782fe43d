import { InputError } from '../spec/problems.js';
import { formatVersion } from '../spec/spec.js';
import { version } from './files/package.js';
import type { Mapping, Place } from './yaml/tree.js';

/** The steps from each version of the file format to the next: the first takes version 1 to version 2. */
const migrations: ((file: Mapping) => Mapping)[] = [];

/** Refuses a file from a later release, whose keys may mean what this one cannot know. */
export function refuseNewer(found: unknown, known: number, place: Place): void {
  if (typeof found !== 'number' || !Number.isInteger(found) || found <= known) return;
  const message = `is in format version ${found}, and otolith ${version} reads up to version ${known}. Install a newer otolith.`;
  throw new InputError({ ...place, message });
}

/** A YAML file in today's format. One that states no version is taken to be in that. */
export function upgrade(file: Mapping): Mapping {
  const stated = file.entries.get('formatVersion');
  if (stated?.kind !== 'scalar' || typeof stated.value !== 'number' || stated.value < 1) return file;
  refuseNewer(stated.value, formatVersion, stated.place);
  return migrations.slice(stated.value - 1).reduce((tree, migrate) => migrate(tree), file);
}
