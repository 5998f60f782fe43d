import { sizeCounter, zipFolder } from '../io/files/archive.js';
import { packagePath } from '../io/files/package.js';
import { basename, fileNameOf, resolve } from '../io/files/paths.js';
import { filesUnder, kindOf, readBytes, statusOf } from '../io/files/read.js';
import { writeAtomically } from '../io/files/write.js';
import { limits } from '../io/limits.js';
import { asRun, type Run } from '../io/run/run.js';
import { InputError } from '../spec/problems.js';

export interface AppOptions {
  /** Default `otolith.html`. An earlier page there is replaced, and any other file is left alone. */
  out?: string;
  /** A run that the page opens with. */
  run?: Run | string;
}

export interface WrittenApp {
  path: string;
  bytes: number;
}

/** Where the page holds its run, as a zip in base 64. scripts/bundle-app.js leaves it empty. */
const runHolder = '<template id="run">';

/** The page draws its own report, and has no use for the replicates of finished batches. */
const isShown = (file: string): boolean =>
  !/^(batches\/|(report|compare)[^/]*\.(html|docx)$|otolith\.html$)/.test(file);

function base64Of(bytes: Uint8Array): string {
  const step = 3 * 4096;
  return Array.from({ length: Math.ceil(bytes.length / step) }, (_, part) =>
    btoa(String.fromCharCode(...bytes.subarray(part * step, (part + 1) * step))),
  ).join('');
}

/** The text of the page with a run inside, in place of any that it had. */
export function pageWithRun(page: string, run: string): string {
  const count = sizeCounter('Send the run as a zip, or send its report.');
  for (const file of filesUnder(run).filter(isShown)) count(statusOf(resolve(run, file))?.bytes ?? 0, run);
  const zip = zipFolder(run, fileNameOf(basename(resolve(run))), isShown);
  const start = page.indexOf(runHolder) + runHolder.length;
  return page.slice(0, start) + base64Of(zip) + page.slice(page.indexOf('</template>', start));
}

/** Writes otolith as one web page that works offline. See docs/app.md. */
export function app({ out = 'otolith.html', run }: AppOptions = {}): WrittenApp {
  const textOf = (path: string): string => new TextDecoder().decode(readBytes(path, 2 * limits.openedBytes));
  if (kindOf(out) === 'folder')
    throw new InputError({ file: out, message: 'is a folder. Name a file that ends in .html.' });
  if (kindOf(out) && !textOf(out).includes(runHolder))
    throw new InputError({
      file: out,
      message: 'is not an earlier page of otolith, so it is left alone. Choose another name.',
    });
  if (!/\.html?$/i.test(out))
    throw new InputError({ file: out, message: 'must end in .html, for a browser to open it.' });
  const page = textOf(packagePath('dist', 'app.html'));
  const bytes = new TextEncoder().encode(run === undefined ? page : pageWithRun(page, asRun(run).path));
  writeAtomically(out, bytes);
  return { path: out, bytes: bytes.length };
}
