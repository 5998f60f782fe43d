import { distinct } from '../../numerics/lists.js';
import { broadcastTo, gather, slice, stack, type Each, type Operand, type Tensor } from '../../tensor/index.js';
import type { Conditions } from '../conditions.js';

/** Neighbouring years that take the same steps, and so are one loop. What differs between them is an input of the loop. */
export interface Stretch {
  /** The place of its first year among the fitted years. */
  start: number;
  years: number[];
  /** By year. Years with the same conditions have the same object. */
  conditions: Conditions[];
  /** This year's row of a tensor with one for each year of the stretch. */
  each: Each;
}

/** This year's row of a tensor with one for each fitted year. */
export function rowIn({ start, years, each }: Stretch, rows: Tensor): Tensor {
  return each(slice(rows, 0, start, years.length));
}

/** This year's value, of one for each year. A value that all the years share stays outside the loop. */
export function thisYear<Value extends Operand>({ each }: Stretch, values: readonly Value[]): Value | Tensor {
  const { firsts, places } = distinct(values, (value) => value);
  if (firsts.length === 1) return firsts[0];
  const shape = firsts.find((value): value is Value & Tensor => typeof value !== 'number')?.shape ?? [];
  return each(gather(stack(firsts.map((value) => broadcastTo(value, shape))), places));
}
