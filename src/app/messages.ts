/** What passes between the page and its threads. */
import type * as whatIf from '../commands/what-if/what-if.js';
import type { Problem } from '../spec/problems.js';

/** Files by their paths from the root. No content removes a file or a folder. They apply in order. */
export type FileChanges = [path: string, content: Uint8Array | undefined][];

/** The folder of the files that a user opened. Each run is a folder beside it. */
export const modelFolder = 'files';

/** Said again, since to import it would bring the engine into the page's own script. */
export const refitFolder: typeof whatIf.refitFolder = 'what-if';

export type ToThread =
  /** The script that it runs, from which it starts helpers. */
  | { kind: 'script'; script: Blob }
  | { kind: 'job'; name: string; input: unknown; changes: FileChanges }
  | { kind: 'stop' }
  | { kind: 'painted'; picture?: Uint8Array };

export type FromThread =
  | { kind: 'progress'; progress: unknown }
  /** Only the page can draw an SVG. */
  | { kind: 'paint'; svg: string; scale: number }
  | { kind: 'done'; output?: unknown; problems?: readonly Problem[]; changes: FileChanges };

export const tooLarge = 'This model is too large for a browser.';
export const useCommandLine = 'Use the command line, which reads the same files.';
