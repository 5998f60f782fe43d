/** Every result says which fit it is of, and is read only in a run of that fit. See docs/run-folder.md. */
import { sha256 } from '../files/hash.js';
import { finishChange } from '../files/replace.js';
import type { Folder } from '../folder.js';
import { kindOfResult, type Results } from './results.js';
import { warnOfRun } from './warnings.js';

type RunFiles = Folder & { results: Results };

/** A run of format version 1 has no stamp, and gets the one that it would have had. */
export function stampOf({ stamp, version, inputHash, objective, maxGradient, final }: Results): string {
  return stamp ?? sha256(JSON.stringify([version, inputHash, objective, maxGradient, final])).slice(0, 16);
}

/** A folder in which each command's JSON file gets a stamp. That is `null` for a result that is of no run. */
export function stamping(folder: Folder, stamp: string | null): Folder {
  const stamped = (value: unknown): object => ({ ...(value as object), stamp });
  return { ...folder, writeJson: (name, value) => folder.writeJson(name, kindOfResult(name) ? stamped(value) : value) };
}

function read<Result>(run: RunFiles, name: string): { result?: Result; warning?: string } {
  if (!run.has(name)) finishChange(run.path);
  if (!run.has(name)) return {};
  const { stamp, ...result } = run.readJson<{ stamp?: string | null } | null>(name) ?? {};
  if (stamp === undefined ? run.results.formatVersion === 1 : stamp === stampOf(run.results))
    return { result: result as Result };
  const { command, beside = [] } = kindOfResult(name) ?? {};
  const others = beside.filter(run.has);
  const remedy = `Run "otolith ${command}" on this run, or delete it${others.length > 0 ? ` and ${others.join(', ')}` : ''}.`;
  return { warning: warnOfRun(run.pathOf(name), `is not a result of this run's fit, so it is left out. ${remedy}`) };
}

/** What a command saved in a run, unless it is of another fit. */
export function savedResult<Result>(run: RunFiles, name: string): Result | undefined {
  return read<Result>(run, name).result;
}

/** A warning for each result in a run that is of another fit. */
export function staleWarnings(run: RunFiles): string[] {
  return run.list().flatMap((name) => (kindOfResult(name) ? (read(run, name).warning ?? []) : []));
}
