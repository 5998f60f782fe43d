/**
 * Changes several files of a folder together or not at all, and leaves every other file there alone.
 *
 * The new files are written to a hidden draft, and renaming that to `.changing` fails while another change is under way.
 * The folder inside it is named after its step. While it is `planning`, its own command lists what is to move, and the next
 * rename commits that. While it is `leaving`, the old files move into it, and while it is `arriving`, the new ones move out.
 * If an old file is locked it becomes `returning` instead, and those that had moved go back. Each committed step can be
 * repeated, so whoever opens the folder next finishes what a killed process left. A process that lags behind does no harm,
 * as the folder that it would move files into or out of is gone.
 */
import { InputError, type Problem } from '../../spec/problems.js';
import { parseJson } from '../json.js';
import { gather } from '../problem-list.js';
import { isBusy, onFile, type FileError } from './errors.js';
import { fileSystem } from './file-system.js';
import { sha256 } from './hash.js';
import { dirname, isWithin, join, topOf } from './paths.js';
import { filesUnder, kindOf, namesIn, statusOf } from './read.js';
import { pause, removePath, renamePatiently, temporaryBeside } from './write.js';

const changing = '.changing';

/** The milliseconds after which a draft is taken to be that of a killed process. */
const abandonedAfter = 600_000;

/** The same for a change that is still planning, while another waits. */
const longestPlanning = 10_000;

const isDraft = (name: string): boolean => /^\.results\..*\.draft$/.test(name);

/** Whether a name is that of a change which was never committed. */
export const isUnfinished = (name: string): boolean => name === changing || isDraft(name);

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

/** Nothing if another process has moved the file or folder on. */
function readIfThere<Content>(path: string, read: (path: string) => Content): Content | undefined {
  return onFile(path, 'read', () => {
    try {
      return read(path);
    } catch (error) {
      if ((error as FileError).code !== 'ENOENT') throw error;
    }
  });
}

function planIn(step: string): Plan {
  const text = readIfThere(join(step, 'plan.json'), (path) => new TextDecoder().decode(fileSystem().read(path)));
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
export function finishChange(folder: string, dropsPlanning = false): void {
  const path = join(folder, changing);
  if (kindOf(path) !== 'folder') return;
  for (const name of readIfThere(path, fileSystem().list) ?? []) {
    const tag = /^(\w+)\.(leaving|arriving|returning)$/.exec(name)?.[1];
    // Its own command, if that still runs, must be the first to give up, so that it can say so.
    if (tag) advance(folder, tag, 3);
    else if (!name.endsWith('.planning')) removePath(join(path, name));
    else if (dropsPlanning) move(join(path, name), join(path, `${name}.dropped`));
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
  onFile(folder, 'written', () => fileSystem().makeFolder(join(step, 'new')));
  for (const [name, content] of changes) {
    if (content === undefined) continue;
    const path = join(step, 'new', name);
    onFile(join(folder, name), 'written', () => {
      fileSystem().makeFolder(dirname(path));
      fileSystem().create(path, content);
    });
  }
}

/** Makes a draft the change under way, once any other has ended. */
function takeTurn(draft: string, folder: string): void {
  const start = performance.now();
  for (;;) {
    const waited = performance.now() - start;
    finishChange(folder, waited > longestPlanning);
    try {
      return renamePatiently(draft, join(folder, changing));
    } catch (error) {
      const isTaken =
        ['ENOTEMPTY', 'EEXIST'].includes((error as FileError).code ?? '') || kindOf(join(folder, changing));
      if (!isTaken || waited > 2 * longestPlanning) throw error;
      pause(5 + 20 * Math.random());
    }
  }
}

/** A folder that stays takes its new files one by one, and any other arrives whole. */
function planOf(folder: string, leaving: Departure[], changes: Changes): Plan {
  const stays = (top: string): boolean => !!kindOf(join(folder, top)) && !leaving.some(({ name }) => name === top);
  const names = [...changes].flatMap(([name, content]) => (content === undefined ? [] : name));
  return { leaving, arriving: [...new Set(names.map((name) => (stays(topOf(name)) ? name : topOf(name))))] };
}

/** Looks at the folder while no other change can be made. Gives all that leaves it, and any further files at its top. */
export type Settle = () => { leaving: Departure[]; more?: Map<string, string> };

/** Makes all of the changes, or none. By default each file takes the place of any of its name. Gives what left. */
export function changeTogether(
  folder: string,
  changes: Changes,
  settle: Settle = () => ({ leaving: [...changes.keys()].map((name) => ({ name })) }),
): Departure[] {
  removeAbandonedDrafts(folder);
  const draft = temporaryBeside(join(folder, 'results'), 'draft');
  const tag = sha256(draft).slice(0, 8);
  const planning = join(folder, changing, `${tag}.planning`);
  let plan: Plan;
  try {
    writeDraft(join(draft, `${tag}.planning`), changes, folder);
    plan = onFile(folder, 'written', () => {
      takeTurn(draft, folder);
      const { leaving, more = new Map<string, string>() } = settle();
      const planned = planOf(folder, leaving, new Map([...more, ...changes]));
      for (const [name, text] of more) fileSystem().create(join(planning, 'new', name), text);
      fileSystem().create(join(planning, 'plan.json'), JSON.stringify(planned));
      renamePatiently(planning, join(folder, changing, `${tag}.leaving`));
      return planned;
    });
  } catch (error) {
    for (const path of [draft, planning]) if (kindOf(path)) removePath(path);
    fileSystem().removeIfEmpty(join(folder, changing));
    throw error;
  }

  const refusal = advance(folder, tag);
  if (refusal.length > 0) {
    const outcome = 'Nothing was changed, so run the command again.';
    throw new InputError(refusal.map((problem) => ({ ...problem, message: `${problem.message} ${outcome}` })));
  }
  return plan.leaving;
}
