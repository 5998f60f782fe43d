/** A browser ends a tab that runs out of memory without a word, so a model that might is refused first. */
import { buildModel } from '../../model/model.js';
import { extentOf } from '../../spec/checks/size.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { tooLarge, useCommandLine } from '../messages.js';
import { limitThreads } from './helpers.js';

/** At the limit of rows, or of a Hessian, a fit and its report take about 1.4 GB. See docs/app.md. */
const most = { cells: 3_000_000, rows: 1_000_000, parameters: 20_000, hessian: 4000 };

function within(count: number, limit: number, what: string, remedy = useCommandLine): void {
  if (count <= limit) return;
  const [has, may] = [Math.ceil(count), limit].map((number) => number.toLocaleString('en'));
  throw new InputError(`${tooLarge} It has ${has} ${what}, and the limit here is ${may}. ${remedy}`);
}

/** Refuses a model that is too large, and leaves a large one only as many threads as the memory will bear. */
export function admit(spec: Spec, { hessian = false } = {}): void {
  const { cells, rows } = extentOf(spec);
  within(cells, most.cells, 'cells in its largest array');
  within(rows, most.rows, 'rows of results');
  const { length } = buildModel(spec).parameters;
  within(length, most.parameters, 'parameters');
  if (hessian)
    within(
      length,
      most.hessian,
      'parameters that need standard errors',
      'Fit it without them, or use the command line.',
    );
  limitThreads(Math.min(16, (3 * most.cells) / cells, 3 * (most.hessian / length) ** 2));
}
