import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

const folder = resolve(process.env.OTOLITH_SHARED ?? fileURLToPath(new URL('../../shared', import.meta.url)));
const present = existsSync(join(folder, 'data'));

/** A path inside the folder of reference assessments and worked cases. */
export const sharedPath = (...parts: string[]) => join(folder, ...parts);

/** `describe` for tests that read the reference folder: skipped with a notice without it, and failing in CI. */
export function describeShared(name: string, body: () => void) {
  if (present) return describe(name, body);
  const reason = `the reference data are not at ${folder} (set OTOLITH_SHARED)`;
  if (process.env.CI) throw new Error(`Cannot test "${name}": ${reason}.`);
  console.warn(`Skipping "${name}": ${reason}.`);
  return describe.skip(name, () => {});
}
