import type { WrittenFiles } from '../../io/new-files.js';
import { repeated, text } from '../options.js';

export const modelArgument = 'A model file, a folder with a model.yaml, an SS3 or BAM folder, a run, or example:NAME.';

export const overlayFlag = repeated(text('overlay', 'A YAML file of changes to lay over the model. May be repeated.'));

/** A path as it must be typed in a shell. */
export function typed(path: string): string {
  return /^[\p{L}\p{N}_./:\\-]+$/u.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** What a command that wrote a model says. */
export function wroteModel({ folder, files }: WrittenFiles): string {
  return `Wrote ${files.join(', ')} to ${folder}.\nNext: otolith fit ${typed(folder)}`;
}
