import { runBatch, type BatchOptions } from '../../batch/batch.js';
import type { GridOptions } from '../../diagnostics/profile/profile-grid.js';
import { planProfile, summariseProfile } from '../../diagnostics/profile/profile.js';
import type { ProfilePoint, ProfileResult } from '../../diagnostics/results.js';
import { baseOf } from '../../diagnostics/task.js';
import { sha256 } from '../../io/files/hash.js';
import { fileNameOf } from '../../io/files/paths.js';
import { asRun, type Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import { checkRanges } from './batch-options.js';

export interface ProfileOptions extends BatchOptions, GridOptions {
  /** Any number of the model, by its name or a unique end of that, or R0 (the default), steepness, sigmaR or M. */
  parameter?: string;
}

/** A profile's files, less their ending. A name that had to be changed gets a tag, so that no two share a file. */
export function profileStem(parameter: string): string {
  const safe = fileNameOf(parameter);
  return `profile-${safe}${safe === parameter ? '' : `-${sha256(parameter).slice(0, 6)}`}`;
}

function componentRows({ value, converged, objective, components }: ProfilePoint): object[] {
  const all = [{ kind: 'total', value: objective }, ...components];
  return all.map((component) => ({ ...component, value, converged, objective: component.value }));
}

/** Refits a run with one number held at each of several values, and writes `profile-NAME.json` and `.csv`. */
export async function profile(given: Run | string, options: ProfileOptions = {}): Promise<ProfileResult> {
  checkRanges(options);
  const run = asRun(given);
  const settings = planProfile(run, options);
  const name = profileStem(settings.target.name);
  const input = () => ({ ...baseOf(run), ...settings });
  const batch = await runBatch(run, { task: 'profile', name, count: settings.values.length, settings, input }, options);
  const result = summariseProfile(run, settings, batch);

  const keys = ['value', 'converged', 'kind', 'name', 'method', 'objective'];
  writeResults(run, (folder) => {
    folder.writeCsv(`${name}.csv`, result.points.flatMap(componentRows), keys);
    folder.writeJson(`${name}.json`, result);
  });
  return result;
}
