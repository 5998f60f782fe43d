import { curvesOf } from '../../model/equilibrium/unfished.js';
import { scopeOf } from '../../model/parameters/scope.js';
import { structureOf } from '../../model/parameters/structure.js';
import { range } from '../../numerics/lists.js';
import type { DiscardsSpec, DiscardVariant, Logistic } from '../../spec/studies/discards.js';
import { parseSpec } from '../../spec/parse.js';
import type { Spec, SpecInput } from '../../spec/spec.js';
import { evaluate, zeros } from '../../tensor/index.js';

/** The fish of one sex that grow towards one length. */
interface GrowthGroup {
  name: string;
  sex: 'female' | 'male';
  share: number;
  naturalMortality: number;
  /** The mean at each age. */
  lengths: number[];
}

function groupsOf({ sexes, growthGroups, ages }: DiscardsSpec, lengthTimes: number): GrowthGroup[] {
  const { count, deviates } = growthGroups;
  const positions = range(0, count - 1).map((group) => (count === 1 ? 0 : (2 * group) / (count - 1) - 1));
  return (['female', 'male'] as const).flatMap((sex) => {
    if (!sexes[sex]) return [];
    const { share, naturalMortality, asymptoticLength, k, t0 } = sexes[sex];
    return positions.map((position, group) => {
      const asymptote = asymptoticLength * lengthTimes * (1 + growthGroups.range * position);
      return {
        name: `${sex} ${group + 1}`,
        sex,
        share: share * Math.exp(-((deviates * position) ** 2) / 2),
        naturalMortality,
        lengths: range(ages.first, ages.last).map((age) => -asymptote * Math.expm1(-k * (age - t0))),
      };
    });
  });
}

function logisticAt({ midpoint, spread = 1, slope = 1 / spread }: Logistic, x: number): number {
  return 1 / (1 + Math.exp(-slope * (x - midpoint)));
}

/** The name of the one fleet of Martell's model. */
export const directedFleet = 'directed';

function modelOf(file: DiscardsSpec, variant: DiscardVariant, logR0: number): Spec {
  const { fishery, recruitment, weight, lengthCv } = file;
  const groups = groupsOf(file, variant.lengthTimes ?? 1);
  const byGroup = <Entry>(make: (group: GrowthGroup) => Entry): Record<string, Entry> =>
    Object.fromEntries(groups.map((group) => [group.name, make(group)]));
  return parseSpec({
    formatVersion: file.formatVersion,
    name: file.name,
    units: file.units,
    years: { first: 1, last: 1 },
    ages: file.ages,
    stocks: byGroup(({ sex, naturalMortality, lengths }) => ({
      sex,
      naturalMortality,
      growth: { meanLength: lengths, sdLength: lengths.map((length) => lengthCv * length) },
      weight: lengths.map((length) => weight.coefficient * length ** weight.exponent),
      maturity: sex === 'female' ? { age: { curve: 'logistic' as const, ...file.maturity } } : undefined,
    })),
    recruitment: {
      all: {
        curve: variant.curve ?? recruitment.curve,
        steepness: variant.steepness ?? recruitment.steepness,
        logR0,
        split: groups.map(({ name, share }) => ({ stock: name, share })),
      },
    },
    fleets: {
      [directedFleet]: {
        fishing: { method: 'effort', effort: fishery.f },
        selectivity: {
          byStock: byGroup(({ lengths }) => ({
            age: lengths.map((length) => logisticAt(fishery.selectivity, length)),
          })),
        },
        sizeLimit: fishery.sizeLimit,
        releaseMortality: variant.releaseMortality ?? fishery.releaseMortality,
      },
    },
  } satisfies SpecInput);
}

/** Martell's model as an ordinary one: each sex and growth group is a stock, and all share one spawning pool. */
export function growthGroupModel(file: DiscardsSpec, variant: DiscardVariant): Spec {
  const unit = structureOf(modelOf(file, variant, 0));
  const [spawnPerRecruit] = evaluate(() => ({ spawn: curvesOf(scopeOf(unit, zeros([0]))).spawn })).spawn;
  return modelOf(file, variant, Math.log(file.recruitment.unfishedSpawn / spawnPerRecruit));
}
