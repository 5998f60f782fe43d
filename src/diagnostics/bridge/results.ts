/** What `bridge` returns. See docs/bridge.md. */
import type { Spec } from '../../spec/spec.js';
import type { BatchResult } from '../results.js';
import type { Appraisal } from '../sensitivity/results.js';

export const bridgedNames = ['spawningOutput', 'minimumRatio', 'fRatio', 'ofl'] as const;
export type BridgedName = (typeof bridgedNames)[number];

export interface BridgeStep extends Appraisal {
  /** `year` moves on to the new last year, and `settings` takes the new settings of advice. Neither is a refit. */
  kind: 'old' | 'data' | 'structure' | 'weights' | 'year' | 'settings';
  /** The keys of the model file, or the tables, that it changes. */
  keys: string[];
  /** The changes that could not stand apart, and why. */
  joined?: { names: string[]; reason: string };
  /** Its part of the whole change: its figure, less that of the last step before it that has one. */
  part: Partial<Record<BridgedName, number>>;
}

/** `bridge.json` */
export interface BridgeResult extends BatchResult, Pick<Spec, 'units' | 'reporting'> {
  /** Each model's name, and where its settings of advice came from. */
  old: { name: string; settingsName: string };
  new: { name: string; settingsName: string };
  /** The old model's last year, in which all steps up to that of kind `year` are compared. */
  commonYear: number;
  /** The first is the old model, and the last has the figures of the new. */
  steps: BridgeStep[];
  /** The new model's figures, less the old one's. */
  change: BridgeStep['part'];
}
