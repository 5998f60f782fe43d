/** Everything that the command line does, as typed functions. See docs/library.md. */

// Models and runs
export { check, type ModelSummary } from './commands/check.js';
export { copyExamples, init, listExamples, type Example } from './commands/examples.js';
export { fit, type FitRunOptions } from './commands/fit.js';
export { importModel, type ImportOptions } from './commands/import.js';
export { simulate, type SimulateOptions, type Simulation } from './commands/simulate.js';
export type { Estimate, Fit, FitProgress } from './estimate/index.js';
export { readModel } from './io/model/read.js';
export type { WrittenFiles } from './io/new-files.js';
export type { Results } from './io/run/results.js';
export { openRun, type Run } from './io/run/run.js';
export { InputError, type Problem } from './spec/problems.js';
export type { Spec, SpecInput } from './spec/spec.js';

// Advice
export type { Projections, ReferencePoints } from './advice/results.js';
export { project, type ProjectOptions } from './commands/project.js';
export { refpoints, type RefpointsOptions } from './commands/refpoints.js';
export type { ProjectionSettings, ReferencePointSettings, Scenario } from './spec/advice.js';

// Diagnostics
export type { BatchOptions, BatchProgress } from './batch/batch.js';
export { bootstrap, type BootstrapOptions } from './commands/bootstrap.js';
export { compare, type CompareOptions } from './commands/compare.js';
export { jitter, type JitterOptions } from './commands/jitter.js';
export { profile, type ProfileOptions } from './commands/profile.js';
export { residuals, reweight, type ReweightOptions } from './commands/residuals.js';
export { retro, type RetroOptions } from './commands/retro.js';
export { sample, type SampleOptions } from './commands/sample.js';
export type { Distribution } from './diagnostics/drawn-inputs.js';
export type {
  BootstrapResult,
  Comparison,
  JitterResult,
  PosteriorResult,
  ProfileResult,
  ResidualsResult,
  RetroResult,
} from './diagnostics/results.js';

// Reports
export { report, type WrittenReport } from './commands/report.js';

// Stand-alone analyses
export type { JuvenilesResult } from './studies/juveniles/results.js';
export { juveniles, type JuvenilesOptions } from './commands/juveniles.js';
export type { BycatchResult, TimingResult } from './studies/bycatch/results.js';
export { bycatch, type BycatchOptions } from './commands/bycatch.js';
export { compensation, type CompensationOptions } from './commands/compensation.js';
export type { DiscardsResult } from './studies/discards/results.js';
export { discards, type DiscardsOptions } from './commands/discards.js';
export type { DiscardsInput } from './spec/discards.js';
export type { JuvenilesInput } from './spec/juveniles.js';
