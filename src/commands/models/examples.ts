import { packagePath } from '../../io/files/package.js';
import { join } from '../../io/files/paths.js';
import { examplePrefix, filesUnder, readBytes, readText } from '../../io/files/read.js';
import { writeNewFiles, type WrittenFiles } from '../../io/new-files.js';

/** A file that ships with the package. */
export interface Example {
  /** Stands for its path in any command: `example:porch-2004/model-1`. */
  name: string;
  /** Its `name`, or else the first sentence of its opening comment. */
  summary: string;
  path: string;
}

function summaryOf(text: string): string {
  const comment = (/^(#.*\n)+/.exec(text)?.[0] ?? '').replace(/\s*#\s*/g, ' ').trim();
  return /^name: (['"]?)(.*)\1$/m.exec(text)?.[2] ?? /^.*?\.(?= [A-Z]|$)/.exec(comment)?.[0] ?? comment;
}

export function listExamples(): Example[] {
  return filesUnder(packagePath('models'))
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => {
      const path = packagePath('models', file);
      return { name: examplePrefix + file.replace(/(\/model)?\.yaml$/, ''), summary: summaryOf(readText(path)), path };
    });
}

function copyOut(root: string, files: string[], folder: string): WrittenFiles {
  return writeNewFiles(folder, new Map(files.map((file) => [file, readBytes(join(root, file))])));
}

/** Copies the bundled `models/` and `data/` into a folder. No existing file is overwritten. */
export function copyExamples(folder: string): WrittenFiles {
  const files = ['models', 'data'].flatMap((part) => filesUnder(packagePath(part)).map((file) => `${part}/${file}`));
  return copyOut(packagePath(), files, folder);
}

/** Writes a small commented model with simulated data, to start from. No existing file is overwritten. */
export function init(folder: string): WrittenFiles {
  const starter = packagePath('models', 'starter');
  return copyOut(starter, filesUnder(starter), folder);
}
