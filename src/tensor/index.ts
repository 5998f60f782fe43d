/** Float64 tensors with derivatives, recorded once and compiled to fused loops. See docs/engine.md. */
export { compileFunction, type CompiledFunction } from './function.js';
export { lgamma as logGamma, normalCdf as normalShare } from './graph/special.js';
export type { Tensor } from './graph/node.js';
export { compileObjective, restoreObjective, type CompiledObjective, type SerializedObjective } from './objective.js';
export * from './ops/arithmetic.js';
export { constant, evaluate, knownValues, ones, zeros, type Operand } from './ops/create.js';
export { contract, cumsum, max, segmentSum, sum } from './ops/reductions.js';
export { scan, type Each } from './ops/scan.js';
export { broadcastTo, concat, gather, reshape, slice, stack, transpose, unstack } from './ops/shaping.js';
export { compileOnTfjs, type TfjsObjective } from './tfjs/objective.js';
export type { Differentiable, ObjectiveBuilder } from './traced-objective.js';
