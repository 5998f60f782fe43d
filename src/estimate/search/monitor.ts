import type { SearchWork } from '../results.js';
import type { FitOptions, FitProgress } from '../options.js';

/** Milliseconds of work between two turns of the event loop, in which a signal can arrive. */
const patience = 100;

/** Counts the work of one fit, reports its progress, and notices when it is aborted. */
export class Monitor {
  readonly effort: SearchWork = { iterations: 0, evaluations: 0, hessianProducts: 0 };
  private progress: FitProgress = {
    stage: 'search',
    phase: 1,
    phases: 1,
    iterations: 0,
    objective: NaN,
    maxGradient: NaN,
  };
  private lastTurn = performance.now();

  constructor(private readonly options: Pick<FitOptions, 'signal' | 'onProgress'>) {}

  get aborted(): boolean {
    return this.options.signal?.aborted ?? false;
  }

  report(changes: Partial<FitProgress>): void {
    this.progress = { ...this.progress, done: undefined, ...changes };
    this.options.onProgress?.(this.progress);
  }

  /** Whether to go on. Every so often it reports, and lets the event loop turn. */
  async proceed(changes: () => Partial<FitProgress>): Promise<boolean> {
    if (performance.now() - this.lastTurn > patience) {
      this.report(changes());
      await new Promise((resolve) => setTimeout(resolve));
      this.lastTurn = performance.now();
    }
    return !this.aborted;
  }
}
