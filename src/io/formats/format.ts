import type { Draft } from '../model/layers.js';
import type { SourceReader } from '../model/sources.js';

/** One reading of a model. */
export interface FormatContext {
  reader: SourceReader;
  /** The estimates of the program whose model lies at the bottom. */
  parFile?: string;
  /** For a BAM assessment at the bottom: what cannot be reproduced is marked, and not refused. */
  unfinished?: boolean;
  /** The files that extend this model, the outermost first. */
  chain: readonly string[];
  /** Finds the model at an existing path, in any format, for a file that extends it. */
  baseAt(path: string): { path: string; read(): Draft };
}

/** One way in which a model is stored. */
export interface Format {
  /**
   * The file or folder that stands for the model, if this existing path holds one of this format. It may throw an
   * `InputError` for a path that is only a part of one.
   */
  detect(path: string): string | undefined;
  /** Reads what `detect` gave. Every file goes through the context's reader, so that a run gets a copy of it. */
  read(path: string, context: FormatContext): Draft;
  /** How messages speak of another program's format: "SS3", "an SS3 folder" and "starter.ss". */
  foreign?: { program: string; folder: string; mainFile: string };
}
