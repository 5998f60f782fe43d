/** From a fit to advice. See docs/reference-points.md and docs/projections.md. */
export { Advisor, type AdviceOptions, type Assessment } from './advisor.js';
export { disagreementWarnings } from './agreement.js';
export { describeEquilibrium } from './reference-points/describe.js';
export type { EffortResponse } from './reference-points/effort-response.js';
export { projectionsOf, type ProjectionOptions } from './projection/projections.js';
export { compileAdvice, referencePointsOf, type QuickAdvice } from './reference-points/reference-points.js';
export type * from './results.js';
