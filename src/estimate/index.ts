/** From a spec to a fit with its covariance. See docs/estimation.md. */
export { standardErrors } from './uncertainty/delta-method.js';
export { fitSpec, prepareFit, type Estimator } from './fit.js';
export type * from './results.js';
export type * from './options.js';
export type { SearchScale } from './search/scale.js';
export { totalsOf } from './series.js';
