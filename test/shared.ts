import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

const folder = resolve(process.env.OTOLITH_SHARED ?? fileURLToPath(new URL('../../shared', import.meta.url)));
const present = existsSync(join(folder, 'data'));

/** A path inside the folder of reference assessments and worked cases. */
export const sharedPath = (...parts: string[]) => join(folder, ...parts);

/** `describe`, unless there is a reason why its tests cannot run. Then they are skipped with a notice, and fail in CI. */
export function describeUnless(reason: string | undefined, name: string, body: () => void) {
  if (reason === undefined) return describe(name, body);
  if (process.env.CI) throw new Error(`Cannot test "${name}": ${reason}.`);
  console.warn(`Skipping "${name}": ${reason}.`);
  return describe.skip(name, () => {});
}

/** `describe` for tests that read the reference folder. */
export const describeShared = (name: string, body: () => void) =>
  describeUnless(present ? undefined : `the reference data are not at ${folder} (set OTOLITH_SHARED)`, name, body);
