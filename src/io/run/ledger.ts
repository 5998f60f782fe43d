/** The list of what otolith wrote into a run. It tells results, which may be replaced, from the user's own work. */
import { isSameContent, sha256 } from '../files/hash.js';
import { extname, join, topOf } from '../files/paths.js';
import { filesUnder, kindOf, namesIn, readBytes, readText } from '../files/read.js';
import { changeTogether, move, type Changes, type Departure } from '../files/replace.js';
import { removePath } from '../files/write.js';
import { parseJson } from '../json.js';
import { gather } from '../problem-list.js';
import { kindOfResult, resultsFile, versionOneFiles, workFolders, type Results } from './results.js';
import { warnOfRun } from './warnings.js';

const ledgerFile = 'written.txt';

/** In format version 1 the list was hidden, and had names alone. */
const hiddenList = '.results';

/** In the place of a hash: otolith's whatever it holds, and otolith's once but likely to have been edited. */
const [unchecked, doubtful] = ['-', '?'];

/** The SHA-256 of each file as it was written, by its path in the run. */
type Ledger = Map<string, string>;

const linesOf = (path: string): string[] => (kindOf(path) === 'file' ? readText(path).split(/\r\n?|\n/) : []);

/** A run without a ledger has the hashes of its inputs, and its other files are known by their names. */
function inferredLedger(run: string): Ledger {
  const path = join(run, resultsFile);
  const results = kindOf(path) && gather([], () => parseJson<Results | null>(readText(path), path));
  if (!results) return new Map();
  const later = namesIn(run).flatMap((name) => {
    const kind = kindOfResult(name);
    return kind ? [name, ...kind.beside] : [];
  });
  return new Map([
    ...[...versionOneFiles, ...later].map((name) => [name, withoutHash(name)] as const),
    ...(results.inputs?.files ?? []).map(({ path, sha256 }) => [path, sha256] as const),
  ]);
}

const withoutHash = (name: string): string => (['report.docx', 'ss3'].includes(name) ? doubtful : unchecked);

function readLedger(run: string): Ledger {
  const entries = linesOf(join(run, ledgerFile)).flatMap((line) => {
    const [, hash, name] = /^([\da-f]{64}|[-?])\s+(.*\S)/.exec(line) ?? [];
    return name ? [[name, hash] as const] : [];
  });
  const ledger = entries.length > 0 ? new Map(entries) : inferredLedger(run);
  const tops = new Set([...ledger.keys()].map(topOf));
  for (const name of linesOf(join(run, hiddenList)))
    if (name && name !== ledgerFile && !tops.has(name)) ledger.set(name, withoutHash(name));
  return ledger;
}

/** A covariance is large, and no one edits it. */
function ledgerOf(changes: Changes): Ledger {
  return new Map(
    [...changes].flatMap(([name, content]) =>
      content === undefined ? [] : [[name, name === 'covariance.bin' ? unchecked : sha256(content)] as const],
    ),
  );
}

function ledgerText(ledger: Ledger): string {
  const lines = [...ledger.keys()].sort().map((name) => `${ledger.get(name)}  ${name}\n`);
  return `# What otolith wrote into this run, with the SHA-256 of each file. Any other file is yours.\n${lines.join('')}`;
}

/** What file managers, git and Office leave in a folder. */
export const isLitter = (name: string): boolean =>
  /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini|\.gitkeep|~\$[^/]*)$/i.test(name);

/** Whether a file or a folder holds nothing but what one of these ledgers says that otolith wrote. */
function isAsWritten(run: string, name: string, ledgers: Ledger[]): boolean {
  const path = join(run, name);
  if (workFolders.includes(name)) return !kindOf(join(path, resultsFile)) || isRunAsWritten(path);
  const files = kindOf(path) === 'folder' ? filesUnder(path).map((below) => `${name}/${below}`) : [name];
  return files.every((file) => {
    const hashes = ledgers.flatMap((ledger) => ledger.get(file) ?? ledger.get(topOf(file)) ?? []);
    if (hashes.includes(unchecked) || isLitter(file)) return true;
    return hashes.some((hash) => isSameContent(readBytes(join(run, file), Infinity), hash));
  });
}

function isRunAsWritten(run: string): boolean {
  const ledger = readLedger(run);
  return namesIn(run).every((name) => name.startsWith('.') || name === ledgerFile || isAsWritten(run, name, [ledger]));
}

function departure(run: string, name: string, ledgers: Ledger[]): Departure {
  if (!kindOf(join(run, name)) || isAsWritten(run, name, ledgers)) return { name };
  const ending = extname(name);
  for (let count = 1; ; count++) {
    const keptAs = `${name.slice(0, name.length - ending.length)}-edited-${count}${ending}`;
    if (!kindOf(join(run, keptAs))) return { name, keptAs };
  }
}

function keptWarnings(run: string, departures: Departure[]): string[] {
  return departures.flatMap(({ name, keptAs }) =>
    keptAs ? warnOfRun(join(run, name), `may hold work of yours, so it is kept as ${keptAs}.`) : [],
  );
}

/** Puts a fit's files in the place of all that otolith wrote into a folder. The warnings say what was set aside. */
export function replaceRun(run: string, files: Changes): string[] {
  const added = ledgerOf(files);
  const departures = changeTogether(run, files, () => {
    const ledger = readLedger(run);
    const names = new Set([...ledger.keys(), ...added.keys(), ...workFolders].map(topOf));
    const leaving = namesIn(run)
      .filter((name) => names.has(name) && name !== ledgerFile)
      .map((name) => departure(run, name, [ledger, added]));
    return {
      leaving: [...leaving, { name: ledgerFile }, { name: hiddenList }],
      more: new Map([[ledgerFile, ledgerText(added)]]),
    };
  });
  return keptWarnings(run, departures);
}

/** Changes some files of a run, and lists them. `check` gives the run's results, or throws if it is not the one meant. */
export function addToRun(run: string, changes: Changes, check: () => Results, added = ledgerOf(changes)): string[] {
  const departures = changeTogether(run, changes, () => {
    const { formatVersion } = check();
    const ledger = readLedger(run);
    const leaving = [...changes.keys()].map((name) => departure(run, name, [ledger, added]));
    const others = [...ledger].filter(([name]) => !changes.has(name) && kindOf(join(run, name)));
    const listed = new Map([...others, ...added]);
    const more = new Map([[ledgerFile, ledgerText(listed)]]);
    // The release that wrote such a run can still fit over it, and must then know what to remove.
    const tops = new Set([ledgerFile, ...[...listed.keys()].map(topOf)].sort());
    if (formatVersion === 1) more.set(hiddenList, [...tops].map((name) => `${name}\n`).join(''));
    return { leaving: [...leaving, ...[...more.keys()].map((name) => ({ name }))], more };
  });
  return keptWarnings(run, departures);
}

/** Lists a folder whose files are written one by one, so that it goes with the fit. */
export function addFolderToRun(run: string, name: string, check: () => Results): void {
  if (workFolders.includes(name) || [...readLedger(run).keys()].map(topOf).includes(name)) check();
  else addToRun(run, new Map(), check, new Map([[name, unchecked]]));
}

/** Completes a refit that a release of format version 1 had committed when it was killed. */
export function finishVersionOneRefit(run: string): void {
  const [clearing, placing] = [join(run, '.clearing'), join(run, '.placing')];
  if (kindOf(clearing)) {
    const stale = new Set([...readLedger(run).keys(), ...versionOneFiles, ...workFolders, 'inputs', hiddenList]);
    for (const name of namesIn(run)) if (stale.has(name)) move(join(run, name), join(clearing, '.old', name));
    move(clearing, placing);
  }
  if (!kindOf(placing)) return;
  for (const name of namesIn(placing)) if (name !== '.old') move(join(placing, name), join(run, name));
  removePath(placing);
}
