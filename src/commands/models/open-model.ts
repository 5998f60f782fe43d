import { loadModel, type LoadedModel, type ReadOptions } from '../../io/model/read.js';
import type { Problem } from '../../spec/problems.js';
import type { SpecInput } from '../../spec/spec.js';

export interface ModelOptions {
  /** YAML files of changes, which are laid over the model in turn. */
  overlays?: readonly string[];
  /** Hears of input that is allowed, but probably not meant. */
  onWarning?: (warning: Problem) => void;
}

/** Reads the model of a command, and passes its warnings on. */
export function openModel(model: string | SpecInput, options: ModelOptions & ReadOptions): LoadedModel {
  const loaded = loadModel(model, options);
  for (const warning of loaded.warnings) options.onWarning?.(warning);
  return loaded;
}
