import { existsSync } from 'node:fs';
import { describe } from 'vitest';
import { sharedPath } from './shared-path.js';

export { sharedPath };

const present = existsSync(sharedPath('data'));

/** `describe`, unless there is a reason why its tests cannot run. Then they are skipped with a notice, and fail in CI. */
export function describeUnless(reason: string | undefined, name: string, body: () => void) {
  if (reason === undefined) return describe(name, body);
  if (process.env.CI) throw new Error(`Cannot test "${name}": ${reason}.`);
  console.warn(`Skipping "${name}": ${reason}.`);
  return describe.skip(name, () => {});
}

/** `describe` for tests that read the reference folder. */
export const describeShared = (name: string, body: () => void) =>
  describeUnless(
    present ? undefined : `the reference data are not at ${sharedPath()} (set OTOLITH_SHARED)`,
    name,
    body,
  );
