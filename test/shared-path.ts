/** Apart from `shared.ts`, which needs a running vitest, so that a benchmark can import the tests' models. */
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = resolve(process.env.OTOLITH_SHARED ?? fileURLToPath(new URL('../../shared', import.meta.url)));

/** A path inside the folder of reference assessments and worked cases. */
export const sharedPath = (...parts: string[]) => join(folder, ...parts);
