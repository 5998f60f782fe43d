/** Work that writes files: one task at a time, with its progress and a way to stop it. */
import type { BatchProgress } from '../../batch/batch.js';
import type { FitProgress } from '../../estimate/index.js';
import { state, update, type Task } from './state.js';
import { problemsOf, writer } from './thread.js';

/** The milliseconds that a task has to stop in its own way, which keeps what it has done. */
const grace = 10_000;

let overdue: ReturnType<typeof setTimeout> | undefined;

/** Runs a task, unless one is under way. Gives whether it came to its end. */
export async function perform(title: string, work: () => Promise<unknown>): Promise<boolean> {
  if (state.task) return false;
  update({ task: { title }, failure: undefined });
  try {
    await work();
    return true;
  } catch (error) {
    const problems = problemsOf(error);
    if (problems.length > 0) update({ failure: { title: `${title} failed`, problems } });
    return false;
  } finally {
    clearTimeout(overdue);
    update({ task: undefined });
  }
}

export function tell(changes: Partial<Task>): void {
  if (state.task) update({ task: { ...state.task, ...changes } });
}

/** A second call ends it at once. */
export function stop(): void {
  if (!state.task) return;
  if (state.task.isStopping) return writer.end();
  tell({ isStopping: true });
  writer.stop();
  overdue = setTimeout(() => writer.end(), grace);
}

function timeLeft(seconds?: number): string {
  if (seconds === undefined) return '';
  return `, about ${seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`} left`;
}

export function tellProgress(progress: FitProgress | BatchProgress): void {
  if ('count' in progress) {
    const { done, count, secondsLeft } = progress;
    return tell({ detail: `${Math.floor(done)} of ${count} done${timeLeft(secondsLeft)}`, done: done / count });
  }
  const { stage, phase, phases, iterations, objective, maxGradient, done } = progress;
  if (stage !== 'search') return tell({ detail: stage === 'hessian' ? 'The Hessian' : 'Standard errors', done });
  if (Number.isNaN(objective)) return;
  const detail = `Phase ${phase} of ${phases}, iteration ${iterations}: objective ${objective.toFixed(4)}, largest gradient ${maxGradient.toExponential(1)}`;
  tell({ detail, done: undefined });
}
