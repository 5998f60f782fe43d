/**
 * Changes several files of a folder together or not at all, and leaves every other file there alone.
 *
 * The new files and a plan are written to a hidden draft. One rename to `.changing` commits it, and fails while another
 * change is under way. The folder inside it is then named after its step. While it is `leaving`, the old files move into
 * it, and while it is `arriving`, the new ones move out. If an old file is locked it becomes `returning` instead, and
 * those that had moved go back. Each step can be repeated, so whoever opens the folder next finishes what a killed
 * process left. A process that lags behind does no harm, as the folder that it would move files into or out of is gone.
 */
import { InputError, type Problem } from '../../spec/problems.js';
import { parseJson } from '../json.js';
import { gather } from '../problem-list.js';
import { isBusy, onFile, type FileError } from './errors.js';
import { fileSystem } from './file-system.js';
import { sha256 } from './hash.js';
import { dirname, isWithin, join, topOf } from './paths.js';
import { filesUnder, kindOf, namesIn, statusOf } from './read.js';
import { removePath, renamePatiently, temporaryBeside } from './write.js';

const changing = '.changing';

/** The milliseconds after which a draft is taken to be that of a killed process. */
const abandonedAfter = 600_000;

export const isDraft = (name: string): boolean => /^\.results\..*\.draft$/.test(name);

/** The new content of files, by their paths with forward slashes. A file without any is removed. */
export type Changes = Map<string, string | Uint8Array | undefined>;

/** A file or folder that gives up its name. It is deleted, unless it is kept under another. */
export interface Departure {
  name: string;
  keptAs?: string;
}

interface Plan {
  leaving: Departure[];
  arriving: string[];
}

/** Moves a file or a folder, unless it is not there, as when another process has taken this step already. */
export function move(from: string, to: string): void {
  if (!kindOf(from)) return;
  try {
    renamePatiently(from, to);
  } catch (error) {
    if ((error as FileError).code === 'ENOENT') return;
    onFile((isBusy(error) && lockedIn(from)) || from, 'written', () => {
      throw error;
    });
  }
}

/** Windows does not move a folder with an open file in it, nor let that file take even its own name. */
function lockedIn(folder: string): string | undefined {
  return filesUnder(folder)
    .map((name) => join(folder, name))
    .find((path) => {
      try {
        fileSystem().rename(path, path);
        return false;
      } catch (error) {
        return isBusy(error);
      }
    });
}

function planIn(step: string): Plan {
  const text = onFile(step, 'read', () => {
    try {
      return new TextDecoder().decode(fileSystem().read(join(step, 'plan.json')));
    } catch (error) {
      if ((error as FileError).code !== 'ENOENT') throw error;
    }
  });
  const plan = parseJson<Plan>(text ?? '{"leaving":[],"arriving":[]}', join(step, 'plan.json'));
  const names = [...plan.leaving.flatMap(({ name, keptAs = name }) => [name, keptAs]), ...plan.arriving];
  if (names.every((name) => isWithin(step, join(step, name)))) return plan;
  throw new InputError({ file: dirname(step), message: 'was not written by otolith. Delete it.' });
}

/** Takes a committed change to its end. Gives the cause, if it had to be undone after so many tries. */
function advance(folder: string, tag: string, tries = 1): readonly Problem[] {
  const [leaving, arriving, returning] = ['leaving', 'arriving', 'returning'].map((step) =>
    join(folder, changing, `${tag}.${step}`),
  );
  let refusal: Problem[];
  do {
    gather((refusal = []), () =>
      planIn(leaving).leaving.forEach(({ name }, place) => move(join(folder, name), join(leaving, `${place}`))),
    );
  } while (refusal.length > 0 && --tries > 0);
  move(leaving, refusal.length > 0 ? returning : arriving);

  planIn(returning).leaving.forEach(({ name }, place) => move(join(returning, `${place}`), join(folder, name)));
  const plan = planIn(arriving);
  plan.leaving.forEach(({ keptAs }, place) => keptAs && move(join(arriving, `${place}`), join(folder, keptAs)));
  for (const name of plan.arriving) move(join(arriving, 'new', name), join(folder, name));
  [arriving, returning].forEach(removePath);
  fileSystem().removeIfEmpty(join(folder, changing));
  return refusal;
}

/** Completes or undoes a change that is under way, or that a killed process left. */
export function finishChange(folder: string): void {
  const path = join(folder, changing);
  if (kindOf(path) !== 'folder') return;
  let names: string[] = [];
  try {
    names = namesIn(path);
  } catch (error) {
    if (kindOf(path)) throw error;
  }
  for (const name of names) {
    const tag = /^(\w+)\.(leaving|arriving|returning)$/.exec(name)?.[1];
    // Its own command, if that still runs, must be the first to give up, so that it can say so.
    if (tag) advance(folder, tag, 3);
    else removePath(join(path, name));
  }
  fileSystem().removeIfEmpty(path);
}

function removeAbandonedDrafts(folder: string): void {
  for (const name of namesIn(folder).filter(isDraft)) {
    const touched = statusOf(join(folder, name))?.modified ?? Infinity;
    if (Date.now() - touched > abandonedAfter) removePath(join(folder, name));
  }
}

function writeDraft(step: string, changes: Changes, folder: string): void {
  for (const [name, content] of changes) {
    if (content === undefined) continue;
    const path = join(step, 'new', name);
    onFile(join(folder, name), 'written', () => {
      fileSystem().makeFolder(dirname(path));
      fileSystem().remove(path);
      fileSystem().create(path, content);
    });
  }
}

/** Whether the draft became the change under way. It does not if another command's came first. */
function commit(draft: string, folder: string, isLastTry: boolean): boolean {
  return onFile(folder, 'written', () => {
    try {
      renamePatiently(draft, join(folder, changing));
      return true;
    } catch (error) {
      const isTaken =
        ['ENOTEMPTY', 'EEXIST'].includes((error as FileError).code ?? '') || kindOf(join(folder, changing));
      if (isTaken && !isLastTry) return false;
      throw error;
    }
  });
}

/** What depends on how the folder stands at the last moment: all that leaves it, and any further files. */
export type Settle = () => { leaving: Departure[]; more?: Changes };

/** Makes all of the changes, or none. By default each file takes the place of any of its name. Gives what left. */
export function changeTogether(
  folder: string,
  changes: Changes,
  settle: Settle = () => ({ leaving: [...changes.keys()].map((name) => ({ name })) }),
): Departure[] {
  removeAbandonedDrafts(folder);
  const draft = temporaryBeside(join(folder, 'results'), 'draft');
  const tag = sha256(draft).slice(0, 8);
  const step = join(draft, `${tag}.leaving`);
  let plan: Plan;
  let tries = 0;
  try {
    writeDraft(step, changes, folder);
    do {
      finishChange(folder);
      const { leaving, more = new Map() } = settle();
      writeDraft(step, more, folder);
      // A folder that stays takes its new files one by one, and any other arrives whole.
      const stays = (top: string): boolean => !!kindOf(join(folder, top)) && !leaving.some(({ name }) => name === top);
      const names = [...more, ...changes].flatMap(([name, content]) => (content === undefined ? [] : name));
      plan = { leaving, arriving: [...new Set(names.map((name) => (stays(topOf(name)) ? name : topOf(name))))] };
      writeDraft(step, new Map([['../plan.json', JSON.stringify(plan)]]), folder);
    } while (!commit(draft, folder, ++tries === 20));
  } finally {
    removePath(draft);
  }

  const refusal = advance(folder, tag);
  if (refusal.length > 0) {
    const outcome = 'Nothing was changed, so run the command again.';
    throw new InputError(refusal.map((problem) => ({ ...problem, message: `${problem.message} ${outcome}` })));
  }
  return plan.leaving;
}
