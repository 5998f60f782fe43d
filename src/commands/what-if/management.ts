/** Changes of management, which need no new fit, as settings of advice. */
import { firstOpenYear } from '../../advice/committee/advice.js';
import { requestsOf } from '../../advice/committee/requests.js';
import type { Trial } from '../../advice/committee/trials.js';
import { unitsOf } from '../../advice/reference-points/describe.js';
import { statusReference } from '../../advice/reference-points/status.js';
import { total } from '../../numerics/lists.js';
import { type CommitteeSettings, type HarvestStep, type ReferenceName, type Scenario } from '../../spec/advice.js';
import { overlay } from '../../spec/overlay.js';
import { fishPerUnit } from '../../spec/structure.js';

/** What is absent stays as in the base. */
export interface ManagementChanges {
  /** `fraction` is the SPR, or the share of unfished SSB, where the reference point has one. */
  target?: { reference: ReferenceName; fraction?: number };
  buffer?: { pStar: number; logSd: number };
  /** The first year of the allocation, the size limit, the bycatch effort and the quota. */
  from?: number;
  /** By sector. */
  allocation?: Record<string, number>;
  sizeLimit?: { fleets: string[]; size: number; replacesRetention: boolean };
  bycatchEffort?: { fleets: string[]; multiplier: number };
  recruitment?: Pick<NonNullable<Scenario['recruitment']>, 'from' | 'multiplier'>;
  /** A constant catch, or fishing at the MFMT, cut to the ABC. */
  quota?: number | 'abc';
}

/** What can be changed, and where the base has it. */
export interface ManagementChoices {
  reference: ReferenceName;
  fractions: { spr: number; spawnTarget: number };
  buffer: { pStar?: number; logSd?: number; fractionOfF?: number };
  /** The years whose limits can still be set. */
  years: { from: number; to: number };
  /** Shares add to 1. Without an allocation, each fleet whose effort varies is a sector, with its share of the first OFL. */
  sectors: { name: string; fleets: string[]; share: number }[];
  isAllocated: boolean;
  /** Without those that only discard. */
  directed: string[];
  bycatch: string[];
  /** Absent if the fish have no lengths. */
  lengthUnit?: string;
  recruitment: NonNullable<ManagementChanges['recruitment']>;
  /** The base's first OFL gives the scale of a quota. */
  quota: { unit: string; ofl: number };
  /** The base's scenario in words, unless it ends by fishing at the MFMT. */
  otherRule?: string;
}

export const scenarioName = 'what-if';

export function managementChoices({ advisor, scenario, advised }: Trial): ManagementChoices {
  const { model, basis, projections, referencePoints } = advisor;
  const from = firstOpenYear(advised);
  const limits = advised.years[from - advised.years[0].year];
  const named = (isChosen: (fishery: number) => boolean): string[] =>
    model.fisheries.flatMap(({ name }, fishery) => (isChosen(fishery) ? name : []));
  const scaled = named((fishery) => basis.parts[fishery].role === 'scaled');
  const schedule = [scenario.shares ?? projections.shares ?? []].flat().sort((a, b) => (a.from ?? 0) - (b.from ?? 0));
  const shares = schedule.findLast((one) => (one.from ?? 0) <= from) ?? referencePoints.shares ?? schedule[0];
  const sectors = shares
    ? Object.entries(shares.groups).map(([name, group]) => ({ name, ...group }))
    : limits.sectors.flatMap(({ sector, ofl }) =>
        scaled.includes(sector) && ofl > 0 ? { name: sector, fleets: [sector], share: ofl } : [],
      );
  const whole = total(sectors.map(({ share }) => share));
  const { weight, numbers } = unitsOf(model.spec);
  const inNumbers = (scenario.catchBasis ?? projections.catchBasis)?.unit === 'numbers';
  const { from: source, multiplier } = scenario.recruitment ?? projections.recruitment ?? {};
  return {
    reference: statusReference(advisor),
    fractions: { spr: basis.sprTargets[0], spawnTarget: basis.spawnTarget },
    buffer: projections.acceptableCatch ?? {},
    years: { from, to: advised.years[advised.years.length - 1].year },
    sectors: sectors.map((sector) => ({ ...sector, share: sector.share / whole })),
    isAllocated: shares !== undefined,
    directed: named((fishery) => model.fisheries[fishery].fleet.type === 'directed').filter(
      (name) => !limits.sectors.some(({ sector, ofl }) => sector === name && ofl === 0 && limits.ofl > 0),
    ),
    bycatch: named(
      (fishery) => basis.parts[fishery].role !== 'removed' && model.fisheries[fishery].fleet.type === 'bycatch',
    ),
    lengthUnit: Object.values(model.spec.stocks).every(({ growth }) => growth) ? model.spec.units.length : undefined,
    recruitment: { from: source, multiplier },
    otherRule: (scenario.schedule?.at(-1) ?? scenario).f === statusReference(advisor) ? undefined : advised.description,
    quota: inNumbers
      ? {
          unit: numbers === 'fish' ? numbers : `${numbers} of fish`,
          ofl: limits.oflNumbers / fishPerUnit[model.spec.units.numbers],
        }
      : { unit: weight, ofl: limits.ofl },
  };
}

/** A scenario that fishes at the base's MFMT goes on to fish at the new one. */
function atTarget(scenario: Scenario, from: ReferenceName, to: ReferenceName): Scenario {
  const moved = <Rule extends Scenario>(rule: Rule): Rule =>
    rule.under === undefined && (rule.f === from || rule.f === 'msy') ? { ...rule, f: to } : rule;
  return { ...moved(scenario), schedule: scenario.schedule?.map(moved) };
}

function withStep(scenario: Scenario, step: HarvestStep): Scenario {
  const { from } = step;
  const noRule = {
    from: undefined,
    f: undefined,
    quota: undefined,
    under: undefined,
    times: undefined,
    catchTimes: undefined,
  };
  return {
    ...scenario,
    ...((scenario.from ?? -Infinity) >= from && noRule),
    schedule: [...(scenario.schedule ?? []).filter((earlier) => earlier.from < from), step],
  };
}

function scenarioUnder(base: Trial, changes: ManagementChanges): Scenario {
  const { reference, years, sectors, isAllocated } = managementChoices(base);
  const { target, from = years.from, allocation, sizeLimit, bycatchEffort, recruitment, quota } = changes;
  let scenario: Scenario = { ...base.scenario, description: undefined };
  if (target) scenario = atTarget(scenario, reference, target.reference);
  if (quota !== undefined)
    scenario = withStep(scenario, quota === 'abc' ? { from, f: target?.reference ?? reference } : { from, quota });
  if (recruitment) {
    const own = scenario.recruitment ?? base.advisor.projections.recruitment;
    const years = recruitment.from === own?.from ? own?.years : undefined;
    scenario.recruitment = { ...own, ...recruitment, years };
  }
  if (allocation && !isAllocated) {
    const groups = sectors.map(({ name, fleets }) => [name, { fleets, share: allocation[name] }]);
    scenario.shares = { from, groups: Object.fromEntries(groups) };
  }
  const requests = {
    allocations: allocation && isAllocated ? [allocation] : undefined,
    sizeLimits: sizeLimit && {
      fleets: sizeLimit.fleets,
      sizes: [sizeLimit.size],
      retention: sizeLimit.replacesRetention ? 1 : undefined,
    },
    bycatchEffort: bycatchEffort && { fleets: bycatchEffort.fleets, multipliers: [bycatchEffort.multiplier] },
  };
  return Object.values(requests).some(Boolean)
    ? requestsOf(base.advisor, scenario, { ...requests, from })[0].scenario
    : scenario;
}

/** The base's settings with the changes, and with the changed scenario as their only one. */
export function settingsUnder(settings: CommitteeSettings, base: Trial, changes: ManagementChanges): CommitteeSettings {
  const { target, buffer } = changes;
  let { referencePoints = {} } = settings;
  if (target) {
    const { reference, fraction } = target;
    referencePoints = overlay(referencePoints, {
      status: { reference },
      ...(fraction !== undefined && { [reference]: fraction }),
    });
    if (reference === 'msy') referencePoints.msyProxy = undefined;
  }
  const scenarios = { [scenarioName]: scenarioUnder(base, changes) };
  return {
    referencePoints,
    projections: { ...settings.projections, ...(buffer && { acceptableCatch: buffer }), scenarios },
  };
}
