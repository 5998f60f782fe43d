/** All that the page knows but its files. A change redraws the page, and the part in `Work` is stored. */
import type { PresetName } from '../../advice/committee/presets.js';
import type { ModelSummary } from '../../commands/models/check.js';
import type { Changes, Recipe } from '../../commands/what-if/what-if.js';
import type { CatchUnit } from '../../report/what-if.js';
import type { Problem } from '../../spec/problems.js';
import type { Fitting } from '../thread/job.js';
import type { OutputOf } from '../thread/jobs.js';
import type { Offer } from '../thread/opening.js';
import type { ReportView } from '../thread/views.js';

export type Screen = 'open' | 'model' | 'results' | 'what-if' | 'diagnostics' | 'keep';

export interface RunEntry {
  /** Its folder. */
  name: string;
  /** For one that was pinned: the run that it changes, and how. */
  origin?: { base: string; recipe: Recipe };
}

/** What survives a reload. */
export interface Work {
  screen: Screen;
  offer?: Offer;
  fitting: Fitting;
  preset?: PresetName;
  /** Whether the model's files have edits that are in no run and no download. */
  isEdited: boolean;
  /** The run of a fit that was stopped, which the next fit replaces. */
  stopped?: string;
  runs: RunEntry[];
  run?: string;
  changes: Changes;
  /** The base and the assumptions of the latest refit, as JSON. */
  refitted?: string;
  /** The runs that stand beside the base. */
  pinned: string[];
  unit?: CatchUnit;
  year?: number;
}

/** Work that writes files. There is one at a time. */
export interface Task {
  title: string;
  detail?: string;
  /** From 0 to 1, if it is known. */
  done?: number;
  isStopping?: boolean;
}

export interface State {
  work: Work;
  storage: 'kept' | 'writing' | 'none';
  catalogue?: OutputOf<'catalogue'>;
  task?: Task;
  /** Of the last task, until they are dismissed. */
  failure?: { title: string; problems: readonly Problem[] };
  /** Counts the times that files were opened, after which the editor starts afresh. */
  opened?: number;
  /** `isOld` while the model is being checked again. */
  checked?: { summary?: ModelSummary; problems: readonly Problem[]; isOld?: boolean };
  /** The title of the latest diagnostic, until its results have been brought into view. */
  diagnosed?: string;
  /** A fit under way, or just ended. */
  search?: { figure?: string; ending?: string };
  /** Counts the times that the report and the answer were outdated. */
  edition: number;
  /** Whether a refit is about to start. */
  isRefitNear?: boolean;
  report?: Partial<ReportView> & { run: string; problems?: readonly Problem[] };
  choices?: Partial<OutputOf<'choices'>> & { run: string; problems?: readonly Problem[] };
  /** `to` is what was asked, as JSON. */
  answer?: Partial<OutputOf<'whatIf'>> & { to: string; problems?: readonly Problem[] };
}

export const noChanges: Changes = { management: {}, assumptions: {} };

export const newWork: Work = {
  screen: 'open',
  fitting: { model: '', overlays: [], hessian: true, thorough: false },
  isEdited: false,
  runs: [],
  changes: noChanges,
  pinned: [],
};

export let state: State = { work: newWork, storage: 'none', edition: 0 };

const listeners: (() => void)[] = [];
let isTold = true;

/** A listener hears once of changes that are made together. */
export function onChange(listener: () => void): void {
  listeners.push(listener);
}

export function update(changes: Partial<State>): void {
  state = { ...state, ...changes };
  if (!isTold) return;
  isTold = false;
  queueMicrotask(() => {
    isTold = true;
    for (const listener of listeners) listener();
  });
}

export function updateWork(changes: Partial<Work>): void {
  update({ work: { ...state.work, ...changes } });
}
