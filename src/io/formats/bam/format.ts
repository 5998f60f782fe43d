import { InputError } from '../../../spec/problems.js';
import { decodeText } from '../../decode.js';
import { basename, dirname, extname, join } from '../../files/paths.js';
import { kindOf, namesIn, realPath } from '../../files/read.js';
import { draftOf, stemOf } from '../../model/layers.js';
import { Unopened } from '../../workbook/workbooks.js';
import type { Format } from '../format.js';
import type { readBam } from './index.js';
import type { TextFile } from './parse/inputs.js';

/** The reader is loaded when the first `.rdat` is met, unless a caller that cannot wait has given it. */
let reading: typeof readBam | undefined;

export function useBamReader(reader: typeof readBam): void {
  reading = reader;
}

const endsIn = (path: string, ending: string): boolean => extname(path).toLowerCase() === ending;
export const isRdat = (path: string): boolean => endsIn(path, '.rdat');

function filesIn(folder: string, ending: string): string[] {
  return namesIn(folder).flatMap((name) => (endsIn(name, ending) && !name.startsWith('.') ? join(folder, name) : []));
}

export const rdatsIn = (folder: string): string[] => (kindOf(folder) === 'folder' ? filesIn(folder, '.rdat') : []);

/** The file of an `.rdat`'s name, or else the only one of its kind, where the `.rdat` is alone too. ADMB writes `.dat` files of its own. */
function companionOf(rdat: string, ending: string): string | undefined {
  const stemIn = (path: string): string => basename(path, extname(path)).toLowerCase();
  const all = filesIn(dirname(rdat), ending).filter((path) => !/^(admodel|fmin|hessian|variance)$/.test(stemIn(path)));
  const isAlone = all.length === 1 && rdatsIn(dirname(rdat)).length === 1;
  return all.find((path) => stemIn(path) === stemIn(rdat)) ?? (isAlone ? all[0] : undefined);
}

/** A folder with an `.rdat`, or that file. */
export const bamFormat: Format = {
  foreign: { program: 'BAM', folder: 'a BAM folder', mainFile: '.rdat' },
  detect(path) {
    if (kindOf(path) === 'folder') return rdatsIn(path).length > 0 ? path : undefined;
    if (isRdat(path)) return path;
    if (!endsIn(path, '.tpl') && !(endsIn(path, '.dat') && rdatsIn(dirname(path)).length > 0)) return undefined;
    throw new InputError({
      file: path,
      message: 'is an input of BAM. Name the .rdat that BAM wrote, or the folder that has it.',
    });
  },
  read(path, { reader, parFile, unfinished }) {
    const rdats = kindOf(path) === 'folder' ? rdatsIn(path) : [path];
    const [file] = rdats;
    if (rdats.length > 1) {
      const names = rdats.slice(0, 12).map((each) => basename(each));
      throw new InputError({ file: path, message: `has several .rdat files. Name one of them: ${names.join(', ')}.` });
    }
    if (!reading)
      throw new Unopened(file, 'a BAM assessment', async () => useBamReader((await import('./index.js')).readBam));
    const textOf = (own: string): TextFile => ({ file: own, text: decodeText(reader.read(own), own) });
    const rdat = textOf(file);
    const [dat, template] = ['.dat', '.tpl'].map((ending) => {
      const companion = companionOf(file, ending);
      return companion === undefined ? undefined : textOf(companion);
    });
    const atEstimates = parFile !== undefined && realPath(parFile) === realPath(file);
    const { spec, warnings } = reading({ rdat, dat, template }, { atEstimates, unfinished });
    reader.warnings.push(...warnings);
    return { ...draftOf(spec, () => ({ file }), stemOf(path)), program: 'BAM', tookParFile: atEstimates };
  },
};
