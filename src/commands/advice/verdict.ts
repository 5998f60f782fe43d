import type { Benchmark } from '../../diagnostics/verdict/benchmark.js';
import type { AdviceVerdict } from '../../diagnostics/verdict/checks.js';
import { adviceVerdictOf } from '../../diagnostics/verdict/verdict.js';
import type { Run } from '../../io/run/run.js';
import { readDiagnostics } from '../diagnostics/diagnostics-files.js';

/** Whether a run, with the diagnostics that it now holds, can bear advice that stands on a benchmark. */
export function verdictOnRun(run: Run, benchmark?: Benchmark): AdviceVerdict {
  return adviceVerdictOf(run, { benchmark, diagnostics: readDiagnostics(run) });
}
