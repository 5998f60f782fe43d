import { onFile, type FileError } from './errors.js';
import { fileSystem } from './file-system.js';
import { join } from './paths.js';
import { kindOf, namesIn, statusOf } from './read.js';
import { removePath, temporaryBeside } from './write.js';

/**
 * Replaces a set of results inside a folder, all or nothing, and leaves every other file there alone.
 *
 * The new files are written to a hidden folder, and one rename to `.clearing` commits them. The old results are moved
 * into its `.old`, a second rename to `.placing` records that, and the new ones are moved out. Each step can be
 * repeated, so whoever opens the folder next finishes what a killed process left. A process that lags behind another
 * does no harm, as the folder that it would move files into or out of is gone.
 */
const [clearing, placing, old] = ['.clearing', '.placing', '.old'];

/** The milliseconds after which a draft is taken to be that of a killed process. */
const abandonedAfter = 600_000;

export const isDraft = (name: string): boolean => /^\.results\..*\.draft$/.test(name);

/** Lists the results that were added later, one name a line. */
const ledger = '.results';

/** How results are told from other files. */
export interface ResultSet {
  /** The file that shows the set to be whole. It goes first and comes last. */
  seal: string;
  /** Results whether or not the ledger lists them. */
  names: readonly string[];
}

function recorded(folder: string): string[] {
  const path = join(folder, ledger);
  if (kindOf(path) !== 'file') return [];
  return new TextDecoder().decode(onFile(path, 'read', () => fileSystem().read(path))).split('\n');
}

/** Notes that a file or subfolder is a result, so that it goes when the set is replaced. */
export function recordResult(folder: string, name: string): void {
  if (!recorded(folder).includes(name))
    onFile(folder, 'written', () => fileSystem().append(join(folder, ledger), `${name}\n`));
}

/** Moves a file, unless another process has taken this step already. */
function move(from: string, to: string): void {
  onFile(from, 'written', () => {
    try {
      fileSystem().rename(from, to);
    } catch (error) {
      if ((error as FileError).code !== 'ENOENT') throw error;
    }
  });
}

/** Completes a replacement that was committed. */
export function finishReplacement(folder: string, { seal, names }: ResultSet): void {
  if (kindOf(join(folder, clearing))) {
    const stale = new Set([...names, ...recorded(folder), ...namesIn(join(folder, clearing))]);
    for (const name of [seal, ...namesIn(folder).filter((name) => stale.has(name)), ledger]) {
      move(join(folder, name), join(folder, clearing, old, name));
    }
    move(join(folder, clearing), join(folder, placing));
  }
  if (kindOf(join(folder, placing))) {
    const waiting = namesIn(join(folder, placing)).filter((name) => name !== old && name !== seal);
    for (const name of [...waiting, seal]) move(join(folder, placing, name), join(folder, name));
    removePath(join(folder, placing));
  }
}

function removeAbandonedDrafts(folder: string): void {
  for (const name of namesIn(folder).filter(isDraft)) {
    const touched = statusOf(join(folder, name))?.modified ?? 0;
    if (Date.now() - touched > abandonedAfter) removePath(join(folder, name));
  }
}

/** Has `write` fill an empty folder, whose files then take the place of the results in `folder`. */
export function replaceResults<Written>(
  folder: string,
  results: ResultSet,
  write: (draft: string) => Written,
): Written {
  removeAbandonedDrafts(folder);
  const draft = temporaryBeside(join(folder, 'results'), 'draft');
  onFile(folder, 'written', () => fileSystem().makeFolder(join(draft, old)));
  try {
    const written = write(draft);
    finishReplacement(folder, results);
    onFile(folder, 'written', () => fileSystem().rename(draft, join(folder, clearing)));
    finishReplacement(folder, results);
    return written;
  } finally {
    removePath(draft);
  }
}
