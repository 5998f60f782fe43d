/** Everything that the command line does, as typed functions. See docs/library.md. */
import './node/index.js';

// Models and runs
export { check, type ModelSummary } from './commands/models/check.js';
export { copyExamples, init, listExamples, type Example } from './commands/models/examples.js';
export { fit, type FitRunOptions } from './commands/models/fit.js';
export { importModel, type ImportOptions } from './commands/models/import.js';
export { simulate, type SimulateOptions, type Simulation } from './commands/models/simulate.js';
export { update, type Update, type UpdateOptions } from './commands/models/update.js';
export type { Estimate, Fit, FitProgress } from './estimate/index.js';
export { readModel } from './io/model/read.js';
export type { WrittenFiles } from './io/new-files.js';
export type { Results } from './io/run/results.js';
export { openRun, type Run } from './io/run/run.js';
export { withWorkbooks } from './io/workbook/workbooks.js';
export { InputError, type Problem } from './spec/problems.js';
export type { Spec, SpecInput } from './spec/spec.js';

// Advice
export type { Advice } from './advice/committee/results.js';
export { advise, type AdviseOptions } from './commands/advice/advise.js';
export type { Projections, ReferencePoints } from './advice/results.js';
export { project, type ProjectOptions } from './commands/advice/project.js';
export { refpoints, type RefpointsOptions } from './commands/advice/refpoints.js';
export type { AdviceVerdict } from './diagnostics/verdict/checks.js';
export type { ProjectionSettings, ReferencePointSettings, Scenario } from './spec/advice.js';

// Diagnostics
export type { BatchOptions, BatchProgress } from './batch/batch.js';
export { bridge, type BridgeOptions } from './commands/diagnostics/alternatives/bridge.js';
export { sensitivity, type SensitivityOptions } from './commands/diagnostics/alternatives/sensitivity.js';
export type { BridgeResult } from './diagnostics/bridge/results.js';
export type { SensitivityResult } from './diagnostics/sensitivity/results.js';
export { bootstrap, type BootstrapOptions } from './commands/diagnostics/bootstrap.js';
export { compare, type CompareOptions } from './commands/diagnostics/compare.js';
export { jitter, type JitterOptions } from './commands/diagnostics/jitter.js';
export { profile, type ProfileOptions } from './commands/diagnostics/profile.js';
export { residuals, reweight, type ResidualsOptions, type ReweightOptions } from './commands/diagnostics/residuals.js';
export { retro, type RetroOptions } from './commands/diagnostics/retro.js';
export { sample, type SampleOptions } from './commands/diagnostics/sample.js';
export type { Distribution } from './diagnostics/simulation/drawn-inputs.js';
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
export { app, type AppOptions, type WrittenApp } from './commands/app.js';
export { exportRun, type ExportOptions, type WrittenExport } from './commands/export.js';
export { report, reportNames, type ReportNames, type ReportOptions, type WrittenReport } from './commands/report.js';

// Stand-alone analyses
export type { JuvenilesResult } from './studies/juveniles/results.js';
export { juveniles, type JuvenilesOptions } from './commands/studies/juveniles.js';
export type { BycatchResult, TimingResult } from './studies/bycatch/results.js';
export { bycatch, type BycatchOptions } from './commands/studies/bycatch.js';
export { compensation, type CompensationOptions } from './commands/studies/compensation.js';
export type { DiscardsResult } from './studies/discards/results.js';
export { discards, type DiscardsOptions } from './commands/studies/discards.js';
export type { DiscardsInput } from './spec/studies/discards.js';
export type { JuvenilesInput } from './spec/studies/juveniles.js';
