import { expect } from 'vitest';
import { total } from '../../src/numerics/lists.js';

/** What a bridge follows, from the result of `advise`. */
export function figuresOf({ status, scenarios, firstLimitYear }) {
  return { ...status, ofl: scenarios[0].years.find(({ year }) => year === firstLimitYear).ofl };
}

/** The last step has the new model's figures, and the parts add up to the change from the old one's. */
export function expectBridged(steps, before, after) {
  for (const name of ['spawningOutput', 'minimumRatio', 'fRatio', 'ofl']) {
    expect(steps.at(-1).headline[name] / after[name], name).toBeCloseTo(1, 6);
    expect((before[name] + total(steps.slice(1).map(({ part }) => part[name]))) / after[name], name).toBeCloseTo(1, 6);
  }
}
