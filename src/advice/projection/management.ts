/** The effort, regulations and shares of a projected year, as benchmarks are solved under them. */
import { remember, total } from '../../numerics/lists.js';
import type { Management } from '../advisor.js';
import type { Basis, Regulations, Shares } from '../basis.js';

interface Rules {
  /** Both lie along the fishery axis. */
  multipliers: number[];
  regulations: Regulations[];
  shares?: Shares;
}

/** The same for like rules, whatever the groups' names and order, and whatever their shares add to. */
function keyOf({ multipliers, regulations, shares }: Rules): string {
  const whole = total(shares?.groups.map(({ share }) => share) ?? []);
  const groups = shares?.groups.map(({ fisheries, share }) => `${fisheries} ${(share / whole).toPrecision(12)}`);
  return JSON.stringify([multipliers, regulations, groups?.sort(), shares?.measure]);
}

/**
 * Nothing if a year is managed as the basis is. Like years get the same object from `known`, and so share their
 * benchmarks. A year without shares keeps those of the basis, and one that closes a group has none.
 */
export function managementOf(basis: Basis, year: Rules, known: Map<string, Management>): Management | undefined {
  const isScaled = basis.parts.map(({ role }) => role === 'scaled');
  // With every scaled fleet closed there would be no effort to vary.
  const isClosure = year.multipliers.every((multiplier, fishery) => multiplier === 0 || !isScaled[fishery]);
  const multipliers = year.multipliers.map((multiplier, fishery) => (isClosure && isScaled[fishery] ? 1 : multiplier));
  const { shares: given = basis.shares, regulations } = year;
  const lapses = given?.groups.some(
    ({ fisheries, share }) => share > 0 && fisheries.every((one) => multipliers[one] === 0),
  );
  const isAsBase = keyOf({ ...year, shares: given }) === keyOf({ ...year, shares: basis.shares });
  const shares = lapses ? undefined : isAsBase ? basis.shares : given;

  const key = keyOf({ multipliers, regulations, shares });
  const unchanged = { multipliers: isScaled.map(() => 1), regulations: basis.parts.map((part) => part.regulations) };
  if (key === keyOf({ ...unchanged, shares: basis.shares })) return undefined;
  return remember(known, key, () => {
    const parts = basis.parts.map((part, fishery) => ({ ...part, regulations: regulations[fishery] }));
    return { basis: { ...basis, parts, shares }, multipliers };
  });
}
