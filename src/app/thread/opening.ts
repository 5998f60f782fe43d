/** Takes in what a user opens, and finds the models and runs in it. */
import { listExamples, type Example } from '../../commands/models/examples.js';
import { sizeCounter, unzip } from '../../io/files/archive.js';
import { copyFolder } from '../../io/files/copy.js';
import { packagePath } from '../../io/files/package.js';
import { basename, dirname, fileNameOf, join, relative } from '../../io/files/paths.js';
import { filesUnder, kindOf, namesIn, readText } from '../../io/files/read.js';
import { removePath, writeAtomically } from '../../io/files/write.js';
import { sourceAt, type ModelSource } from '../../io/formats/index.js';
import { loadModel } from '../../io/model/read.js';
import { gather } from '../../io/problem-list.js';
import { openRun, resultsIn } from '../../io/run/run.js';
import { InputError } from '../../spec/problems.js';
import { modelFolder, refitFolder } from '../messages.js';
import { admit } from './size.js';

/** What the opened files offer. All are paths. */
export interface Offer {
  /** At least one, and the likeliest first. */
  models: string[];
  overlays: string[];
  /** Other programs' files of estimates. */
  starts: string[];
}

export type GivenFiles = [path: string, content: Uint8Array][];

const incoming = '.incoming';

const isLitter = (path: string): boolean => /(^|\/)(__MACOSX\/|\.git\/|\._|\.DS_Store$|Thumbs\.db$)/.test(path);

/** A model says what its years are, or what it extends. */
const isWhole = (file: string): boolean =>
  /^["']?(extends|years)["']?\s*:/im.test(gather([], () => readText(file)) ?? '');

export function examples(): Example[] {
  return listExamples().filter(({ path }) => isWhole(path));
}

/** The models and runs at a path and below it. A run's own copy of its inputs is not among them. */
function sourcesAt(path: string): ModelSource[] {
  if (kindOf(path) === 'folder' && resultsIn(path)) return [{ kind: 'run', path }];
  const source = gather([], () => sourceAt(path, []));
  const isKnown = source && (source.kind !== 'yaml' || /\.ya?ml(\.txt)?$/i.test(source.path));
  const below = namesIn(path).flatMap((name) => sourcesAt(join(path, name)));
  if (!isKnown) return below;
  // A folder stands for its one model of a kind, and cannot for several.
  const own = below.filter(
    (one) =>
      source.path === path && one.kind === source.kind && dirname(one.path) === path && kindOf(one.path) === 'file',
  );
  return own.length > 1 ? below : [source, ...below.filter((one) => !own.includes(one))];
}

export function offer(): Offer {
  const sources = kindOf(modelFolder) ? sourcesAt(modelFolder) : [];
  const pathsOf = (isChosen: (source: ModelSource) => boolean): string[] => [
    ...new Set(sources.filter(isChosen).map(({ path }) => path)),
  ];
  const isOverlay = ({ kind, path }: ModelSource): boolean =>
    kind === 'yaml' && !/^model\.ya?ml$/i.test(basename(path)) && !isWhole(path);
  const estimates = filesUnder(modelFolder).filter((file) => /(\.par|\.rdat|(^|\/)report\.sso(\.gz)?)$/i.test(file));
  const overlays = pathsOf(isOverlay);
  // Without a model, the check of what comes nearest says what is missing.
  const nearest = [
    pathsOf(({ kind }) => kind === 'run'),
    overlays,
    namesIn(modelFolder).map((name) => join(modelFolder, name)),
  ];
  return {
    models:
      [pathsOf((source) => source.kind !== 'run' && !isOverlay(source)), ...nearest].find(({ length }) => length > 0) ??
      [],
    overlays,
    starts: estimates.map((file) => join(modelFolder, file)),
  };
}

/** A name for a run's folder that nothing has yet. */
export function freeName(wanted: string, taken: string[]): string {
  const stem = fileNameOf(wanted);
  let name = stem;
  for (let count = 2; [...taken, modelFolder, refitFolder, 'otolith'].includes(name); count++)
    name = `${stem}-${count}`;
  return name;
}

const isOneFolder = (files: GivenFiles): boolean =>
  files.every(([path]) => path.startsWith(`${files[0][0].split('/')[0]}/`));

/** Zips are unpacked, into a folder of their own name if their files lie loose or other files come with them. */
function unpacked(given: GivenFiles): GivenFiles {
  const count = sizeCounter();
  return given
    .flatMap(([path, content]): GivenFiles => {
      if (!/^[^/]*\.zip$/i.test(path)) {
        count(content.length, path);
        return [[path, content]];
      }
      const files = [...unzip(content, path, count)].filter(([name]) => !isLitter(name));
      const folder = isOneFolder(files) && given.length === 1 ? '' : `${fileNameOf(path.slice(0, -4))}/`;
      return files.map(([name, bytes]) => [folder + name, bytes]);
    })
    .filter(([path]) => !isLitter(path));
}

/** Each run among the files becomes one of the page's. Anything else takes the place of the model's files. */
export function open({ files, taken }: { files: GivenFiles; taken: string[] }): { runs: string[]; offer?: Offer } {
  try {
    const all = unpacked(files);
    if (all.length === 0) throw new InputError('There are no files in that.');
    const folder = isOneFolder(all) ? '' : 'model';
    for (const [path, content] of all) writeAtomically(join(incoming, folder, path), content);
    const found = sourcesAt(incoming).filter(({ kind }) => kind === 'run');
    for (const { path } of found) admit(openRun(path).spec);
    const runs: string[] = [];
    for (const { path } of found) {
      runs.push(freeName(basename(path), [...taken, ...runs]));
      copyFolder(path, runs[runs.length - 1]);
    }
    if (runs.length > 0 && sourcesAt(incoming).length === runs.length) return { runs };
    removePath(modelFolder);
    copyFolder(incoming, modelFolder);
    return { runs, offer: offer() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const shown = (text?: string): string | undefined => text?.replaceAll(`${incoming}/`, '');
    throw new InputError(
      error.problems.map((one) => ({ ...one, file: shown(one.file), message: shown(one.message) ?? '' })),
    );
  } finally {
    removePath(incoming);
  }
}

/** Adds files beside a model, in place of any of the same name. */
export function add({ files, model }: { files: GivenFiles; model: string }): Offer {
  const folder = kindOf(model) === 'file' ? dirname(model) : model;
  for (const [path, content] of unpacked(files)) writeAtomically(join(folder, path), content);
  return offer();
}

/** Copies the files that an example reads, so that they can be edited. */
export function openExample({ path }: Pick<Example, 'path'>): Offer {
  const files = [...loadModel(path).files];
  const isAlone = files.every(([file]) => dirname(file) === dirname(path));
  const copyOf = (file: string): string =>
    join(modelFolder, relative(isAlone ? dirname(dirname(path)) : packagePath(), file));
  removePath(modelFolder);
  for (const [file, content] of files) writeAtomically(copyOf(file), content);
  const { models, ...rest } = offer();
  return { ...rest, models: [...new Set([copyOf(path), ...models])] };
}
