import type { ModelNumber } from '../../spec/number.js';
import type { Curve } from '../../spec/schedule.js';
import type { Operand } from '../../tensor/index.js';

export type CurveOf<Kind extends Curve['curve']> = Extract<Curve, { curve: Kind }>;

/** Reads a number in the curve's years: [year, 1], or a scalar. A curve broadcasts to [year, point]. */
export type Read = (number: ModelNumber) => Operand;
