/** From a spec to a fit with its covariance. See docs/estimation.md. */
export { standardErrors } from './delta-method.js';
export { fitSpec, prepareFit, type Estimator } from './estimator.js';
export type * from './fit.js';
export type * from './options.js';
export type { SearchScale } from './search-scale.js';
export { totalsOf } from './series.js';
