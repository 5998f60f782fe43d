/** Everything that the command line does, as typed functions. See docs/library.md. */

// Models and runs
export type { Fit } from './estimate/index.js';
export type { Results } from './io/run/results.js';
export { openRun, type Run } from './io/run/run.js';
export { InputError, type Problem } from './spec/problems.js';
export type { Spec, SpecInput } from './spec/spec.js';

// Advice

// Diagnostics

// Reports

// Stand-alone analyses
export type { JuvenilesResult } from './advice/juveniles/results.js';
export { juveniles, type JuvenilesOptions } from './commands/juveniles.js';
export type { JuvenilesInput } from './spec/juveniles.js';
