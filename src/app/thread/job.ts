import type { Painter } from '../../report/word/painter.js';

/** What a job has beside its input. */
export interface Context<Progress> {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
  paint: Painter;
}

/** A model among the opened files. */
export interface Chosen {
  model: string;
  overlays: string[];
  /** A run, or another program's file of estimates. */
  from?: string;
}

export interface Fitting extends Chosen {
  hessian: boolean;
  thorough: boolean;
}
