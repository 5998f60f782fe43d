/** The one verdict on whether a fit can bear advice. See docs/verdict.md. */
import type { Diagnostics } from '../results.js';
import type { FittedSpec } from '../task.js';
import { benchmarkCheck, type Benchmark } from './benchmark.js';
import type { AdviceVerdict, CheckResult, checkTitles } from './checks.js';
import {
  bootstrapCheck,
  jitterCheck,
  posteriorCheck,
  profileCheck,
  retrospectiveCheck,
  runsTestsCheck,
} from './diagnostics.js';
import { convergenceCheck, recruitmentCheck, scaleCheck } from './estimates.js';
import { dataCheck, residualsCheck } from './observations.js';

type CheckName = keyof typeof checkTitles;

/** `benchmark` is the reference point that the advice stands on. A check that does not apply is left out. */
export function adviceVerdictOf(
  fitted: FittedSpec,
  { benchmark, diagnostics = { profiles: [] } }: { benchmark?: Benchmark; diagnostics?: Diagnostics } = {},
): AdviceVerdict {
  const results: Record<CheckName, CheckResult | undefined> = {
    convergence: convergenceCheck(fitted.fit),
    scale: scaleCheck(fitted),
    recruitment: recruitmentCheck(fitted),
    data: dataCheck(fitted.spec),
    residuals: residualsCheck(fitted),
    benchmark: benchmarkCheck(fitted.spec, benchmark),
    jitter: jitterCheck(diagnostics.jitter ?? diagnostics.thorough, diagnostics.bestJitterGain),
    retrospective: retrospectiveCheck(diagnostics.retro),
    profile: profileCheck(diagnostics.profiles),
    posterior: posteriorCheck(diagnostics.posterior),
    bootstrap: bootstrapCheck(diagnostics.bootstrap),
    runsTests: runsTestsCheck(diagnostics.residuals),
  };
  const checks = Object.entries(results).flatMap(([name, result]) =>
    result ? { name: name as CheckName, ...result } : [],
  );
  return { sound: checks.every(({ outcome }) => outcome !== 'failed'), checks };
}
