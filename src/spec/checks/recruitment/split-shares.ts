import { total } from '../../../numerics/lists.js';
import { isEstimated, isNumberDetails, type ModelNumber } from '../../number.js';
import type { Spec } from '../../spec.js';
import { placedNumbers } from '../../walk.js';
import type { Checker } from '../checker.js';

const valueOf = (share: ModelNumber = 1): number | undefined => (typeof share === 'number' ? share : share.value);
const percent = (part: number, others: number): string => `${Math.round((100 * part) / (part + others))}%`;

/** The shares of a split are weights. One that is written as a fraction of all recruits is seldom that fraction. */
export function warnOfSplitShares(spec: Spec, check: Checker): void {
  for (const [pool, { split = [] }] of Object.entries(spec.recruitment)) {
    const values = split.map(({ share, logWeight }) => (logWeight === undefined ? valueOf(share) : undefined));
    if (split.length < 2 || values.includes(undefined)) continue;
    const sum = total(values as number[]);
    const hasDefault = split.some(({ share }) => share === undefined);
    const place = split.findIndex(({ share }) =>
      isNumberDetails(share) && isEstimated(share)
        ? (share.max ?? Infinity) <= 1
        : hasDefault && Number(valueOf(share)) < 1,
    );
    const { share } = split[place] ?? {};
    if (share === undefined) continue;
    const path = ['recruitment', pool, 'split', place, 'share'];
    const value = Number(valueOf(share));
    const others = sum - value;
    if (value === 0 && typeof share === 'number') continue;
    const { min = 0, max } = typeof share === 'object' && isEstimated(share) ? share : {};
    const reach = max === undefined ? '' : `, and its bounds allow ${percent(min, others)} to ${percent(max, others)}`;
    const name = placedNumbers(spec).find((placed) => placed.path.join() === path.join())?.name;
    const remedy =
      split.length === 2
        ? `To make it the fraction itself, give the other \`share: { sameAs: ${name}, times: -1, plus: 1 }\`.`
        : 'Give fixed shares that add to 1, or estimate a `logWeight` for all but one.';
    check.warn(
      path,
      `is a weight against the other shares, which add to ${Number(others.toPrecision(6))}. So ${value} is ${percent(value, others)} of the recruits${reach}. ${remedy}`,
    );
  }
}
