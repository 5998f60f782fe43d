/** Keeps the answer to "what if?" up with the controls. */
import type { AssumptionChanges } from '../../commands/what-if/assumptions.js';
import type { ManagementChanges } from '../../commands/what-if/management.js';
import { refitFolder } from '../messages.js';
import type { Asking } from '../thread/views.js';
import { noChanges, state, update, updateWork } from './state.js';
import { perform, stop, tellProgress } from './tasks.js';
import { latest, problemsOf, sketcher, writer } from './thread.js';
import { runNames } from './runs.js';

const refitTitle = 'Refitting';

const narrow = matchMedia('(max-width: 1150px)');
narrow.onchange = () => updateWork({});

function merged<Part extends object>(part: Part, changes: Part): Part {
  return Object.fromEntries(Object.entries({ ...part, ...changes }).filter(([, value]) => value !== undefined)) as Part;
}

export function changeManagement(changes: ManagementChanges): void {
  const all = state.work.changes;
  updateWork({ changes: { ...all, management: merged(all.management, changes) } });
}

let pause: ReturnType<typeof setTimeout> | undefined;

/** The refit starts once the controls have been still for a moment. */
export function changeAssumptions(changes: AssumptionChanges): void {
  const all = state.work.changes;
  updateWork({ changes: { ...all, assumptions: merged(all.assumptions, changes) } });
  if (state.task?.title === refitTitle && !state.task.isStopping) stop();
  update({ isRefitNear: true });
  clearTimeout(pause);
  pause = setTimeout(refit, 350);
}

export function reset(): void {
  updateWork({ changes: noChanges });
  changeAssumptions({});
}

const refitKey = (): string => JSON.stringify([state.work.run, state.work.changes.assumptions]);

export const needsRefit = (): boolean =>
  Object.keys(state.work.changes.assumptions).length > 0 && state.work.refitted !== refitKey();

export const refit = latest(async () => {
  const [{ run, changes }, key] = [state.work, refitKey()];
  update({ isRefitNear: false });
  if (run === undefined || !needsRefit()) return;
  await perform(refitTitle, async () => {
    updateWork({ refitted: undefined });
    await writer.run('refit', { run, changes }, { reads: [run, refitFolder], onProgress: tellProgress });
    updateWork({ refitted: key });
  });
});

export function asking(): Asking {
  const { run = '', changes, pinned, unit, year } = state.work;
  const isInPounds = state.choices?.management?.quota.unit.endsWith('lb');
  return { run, changes, pinned, unit: unit ?? (isInPounds ? 'million lb' : 'tonnes'), year, isNarrow: narrow.matches };
}

export const isAnswered = (): boolean => state.answer?.to === JSON.stringify(asking()) && !needsRefit();

export const answer = latest(async () => {
  const asked = asking();
  const { run, pinned } = asked;
  const { edition } = state;
  const failed = (error: unknown) => ({ problems: problemsOf(error) });
  if (state.choices?.run !== run) {
    const choices = await sketcher.run('choices', { run }, { reads: [run] }).catch(failed);
    if (state.edition === edition) update({ choices: { run, ...choices } });
    return;
  }
  if (state.choices.problems || isAnswered() || needsRefit()) return;
  const given = await sketcher.run('whatIf', asked, { reads: [run, refitFolder, ...pinned] }).catch(failed);
  if (state.edition === edition) update({ answer: { to: JSON.stringify(asked), ...given } });
});

/** Keeps the answer as a run beside the base, and sets the controls back. */
export function pin(name: string): Promise<boolean> {
  const { run: base, changes } = asking();
  return perform('Pinning', async () => {
    const { run, recipe } = await writer.run(
      'pin',
      { run: base, changes, name, taken: runNames() },
      { reads: [base, refitFolder] },
    );
    const { runs, pinned } = state.work;
    updateWork({
      runs: [...runs, { name: run, origin: { base, recipe } }],
      pinned: [...pinned, run],
      changes: noChanges,
    });
  });
}
