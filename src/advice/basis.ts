import type { Unit } from '../model/gear/take.js';
import type { Structure } from '../model/parameters/structure.js';
import { roleOf, type BasisSettings, type FleetRule, type ShareGroups } from '../spec/advice.js';
import type { YearRange } from '../spec/fields.js';
import { stocksOf } from '../spec/structure.js';
import type { Definition } from './results.js';

/** A way to count a catch. */
export interface Measure {
  quantity: 'landings' | 'kill';
  unit: Unit;
}

/** Groups of fisheries, and the share of the catch that each takes. */
export interface Shares {
  groups: { name: string; fisheries: number[]; share: number }[];
  measure: Measure;
}

export type Regulations = Pick<FleetRule, 'sizeLimit' | 'maximumSize' | 'retention' | 'releaseMortality'>;

/** The part that a fishery plays. */
export interface Part extends Required<Pick<FleetRule, 'role' | 'inYield' | 'multiplier' | 'years'>> {
  f?: FleetRule['f'];
  regulations: Regulations;
}

/** The settings of a set of reference points, with defaults filled in and names turned into places. */
export interface Basis extends Required<Pick<BasisSettings, 'spawnTarget' | 'spawnTargetOf' | 'setBy'>> {
  /** Along the fishery axis. */
  parts: Part[];
  years: Definition['years'];
  yield: { quantity: Measure['quantity']; stocks: number[]; habitats: number[] };
  shares?: Shares;
  effortMean: NonNullable<BasisSettings['effortMean']>;
  sprTargets: number[];
  /** What takes the place of the curve at SPR points: R0, or the mean of some years. */
  sprRecruits?: 'unfished' | YearRange;
  msyProxy?: BasisSettings['msyProxy'];
  rescaleCurve: boolean;
  regime: boolean;
}

/** The last `count` fitted years, or all if there are fewer. */
export function lastYears({ spec }: Structure, count: number): YearRange {
  return { from: Math.max(spec.years.first, spec.years.last - count + 1), to: spec.years.last };
}

export function measureOf({ quantity = 'landings', unit = 'weight' }: Partial<Measure> = {}): Measure {
  return { quantity, unit };
}

export function fisheriesNamed({ fisheries }: Structure, names: readonly string[]): number[] {
  return [...fisheries.keys()].filter((place) => names.includes(fisheries[place].name));
}

export function sharesOf(structure: Structure, groups: ShareGroups, measure: Measure): Shares {
  return {
    groups: Object.entries(groups).map(([name, { fleets, share }]) => ({
      name,
      share,
      fisheries: fisheriesNamed(structure, fleets),
    })),
    measure,
  };
}

export function regulationsOf({ sizeLimit, maximumSize, retention, releaseMortality }: Regulations): Regulations {
  const all = Object.entries({ sizeLimit, maximumSize, retention, releaseMortality });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

function sprRecruitsOf({ spec, registry }: Structure, { sprRecruits }: BasisSettings): Basis['sprRecruits'] {
  if (sprRecruits?.from !== 'mean') return sprRecruits?.from === 'unfished' ? 'unfished' : undefined;
  const { first, last } = spec.years;
  const periods = registry.periods.flat().filter(({ from, to }) => from <= last && to >= first);
  if (periods.length === 0) return sprRecruits.years ?? { from: first, to: last };
  const from = Math.max(first, Math.min(...periods.map((period) => period.from)));
  return sprRecruits.years ?? { from, to: Math.min(last, Math.max(...periods.map((period) => period.to))) };
}

export function basisOf(structure: Structure, settings: BasisSettings): Basis {
  const { spec, layout, fisheries } = structure;
  const last = lastYears(structure, 1);
  const { effort = lastYears(structure, 3), gear = last, biology = last } = settings.years ?? {};
  const { movement = biology, settlement = biology } = settings.years ?? {};
  const { quantity = 'landings', stocks = layout.stocks, habitats = layout.habitats } = settings.yield ?? {};
  const countedStocks = stocks.flatMap((name) => stocksOf(spec, name));
  return {
    parts: fisheries.map(({ name, fleet }) => {
      const rule = settings.fleets?.[name] ?? {};
      const { inYield = fleet.type === 'directed', multiplier = 1, years = effort, f } = rule;
      return { role: roleOf(fleet, rule), inYield, multiplier, years, f, regulations: regulationsOf(rule) };
    }),
    years: { effort, gear, biology, movement, settlement },
    yield: {
      quantity,
      stocks: [...layout.stocks.keys()].filter((stock) => countedStocks.includes(layout.stocks[stock])),
      habitats: [...layout.habitats.keys()].filter((habitat) => habitats.includes(layout.habitats[habitat])),
    },
    shares: settings.shares && sharesOf(structure, settings.shares.groups, measureOf(settings.shares)),
    effortMean: settings.effortMean ?? 'arithmetic',
    sprTargets: [settings.spr ?? 0.3].flat(),
    sprRecruits: sprRecruitsOf(structure, settings),
    spawnTarget: settings.spawnTarget ?? 0.4,
    spawnTargetOf: settings.spawnTargetOf ?? 'unfished',
    setBy: settings.setBy ?? 'weakest',
    msyProxy: settings.msyProxy,
    rescaleCurve: settings.rescaleCurve ?? false,
    regime: settings.regime ?? true,
  };
}
