/** The settings under which reference points and status are BAM's. */
import { total } from '../../../../numerics/lists.js';
import type { ReferencePointSettings } from '../../../../spec/advice.js';
import { normalised } from './fleets/curves.js';
import type { FoundFishery } from './fleets/fisheries.js';
import { farthest, geometricMean, isNear, rounded, subsetsOf, sumOfProducts } from './matching.js';
import { yearsWithMean } from './recruitment.js';
import type { Translation } from './translation.js';

/**
 * BAM gives the selectivity and weights of its benchmarks. A fleet that they leave out is removed from ours, and any
 * other difference gets a warning.
 */
function fleetRules(
  translation: Translation,
  fisheries: FoundFishery[],
  weight: number[],
): ReferencePointSettings['fleets'] {
  const { output, years, ages } = translation;
  const count = translation.recentYears();
  const atAge = new Map(
    fisheries.map((fishery) => [
      fishery,
      fishery.fleet.selectivity.rows[years.length - 1].map(
        (share) => share * geometricMean(fishery.rates.slice(-count)) || 0,
      ),
    ]),
  );
  const summed = (some: FoundFishery[]): number[] =>
    ages.map((_, age) => total(some.map((fishery) => atAge.get(fishery)![age])));
  const pattern = output.find('sel.age', /wgted.*tot/);
  if (!pattern) return undefined;
  const fishing = fisheries.filter((fishery) => atAge.get(fishery)!.some(Boolean));
  const gives = (without: FoundFishery[]): boolean =>
    farthest(normalised(summed(fishing.filter((each) => !without.includes(each)))), pattern.values) < 1e-4;
  const removed = [[], ...subsetsOf(fishing, 3)].find(gives);
  if (!removed)
    translation.warn(
      pattern,
      `${pattern.name} is not the fleets' recent F at age, so reference points here may differ from BAM's.`,
    );

  const landing = fishing.filter((each) => !removed?.includes(each) && each.fleet.spec.retention !== 0);
  const theirs = output.find('a.series', /wgted\.L\.klb/);
  const ours = ages.map((_, age) =>
    total(landing.map((each) => atAge.get(each)![age] * (each.fleet.weights?.rows[years.length - 1] ?? weight)[age])),
  );
  if (theirs && !isNear(total(ours), 1000 * sumOfProducts(summed(landing), theirs.values), 0.005))
    translation.warn(
      theirs,
      `BAM weighs all landings by ${theirs.name}, and here each fleet has its own weights, so yields at reference points differ.`,
    );
  return removed?.length
    ? Object.fromEntries(removed.map(({ fleet }) => [fleet.name, { role: 'removed' }]))
    : undefined;
}

export function findBenchmarks(
  translation: Translation,
  { fisheries, weight, followsBiology }: { fisheries: FoundFishery[]; weight: number[]; followsBiology: boolean },
): ReferencePointSettings {
  const { output, years, numbers } = translation;
  const listed = (name: string | RegExp): number => output.scalar('parms', name) || output.scalar('spr.brps', name);
  const count = translation.recentYears();
  const recent =
    count === 3 ? undefined : { from: years[Math.max(0, years.length - count)], to: years[years.length - 1] };

  const proxy = [...output.columns('parms'), ...output.columns('spr.brps')].find(({ name }) =>
    /^SSB\.F(\d\d|proxy)$/.test(name),
  );
  const point = proxy?.name.slice('SSB.'.length) ?? 'F30';
  const level = listed('SPR.proxy.level') || Number(point.slice(1)) / 100 || 0.3;
  const recruits = listed(`R.${point}`);
  const meanOf = yearsWithMean(
    years,
    numbers.rows.map(([first]) => first),
    recruits,
  );
  const isUnfished = isNear(recruits, listed('R0') * (listed(/biascor/i) || 1));

  const minimum = listed('msst');
  const isOfProxy = minimum === listed(`msst.${point}`) || (Number.isNaN(minimum) && Number.isNaN(listed('SSBmsy')));
  const share =
    isOfProxy || Number.isNaN(minimum) ? listed(`msst.${point}`) / listed(`SSB.${point}`) : minimum / listed('SSBmsy');
  return {
    years: recent && { effort: recent },
    fleets: fleetRules(translation, fisheries, weight),
    effortMean: 'geometric',
    spr: [...new Set([level, 0.3, 0.4])],
    sprRecruits: isUnfished ? { from: 'unfished' } : { from: 'mean', years: meanOf },
    rescaleCurve: followsBiology || undefined,
    status: {
      reference: isOfProxy ? 'spr' : 'msy',
      minimumStockSize: share > 0 && share <= 1 ? rounded(share, 4) : 0.75,
      years: recent,
      mean: 'geometric',
    },
  };
}
