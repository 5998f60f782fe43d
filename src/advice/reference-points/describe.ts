/** Equilibria and settings in the form of the results. */
import type { Model } from '../../model/model.js';
import type { Spec } from '../../spec/spec.js';
import { poundsPerTonne, tonnesPerBiomassUnit } from '../../spec/structure.js';
import type { Basis, Measure } from '../basis.js';
import type { EquilibriumPoint } from './effort-response.js';
import type { EquilibriumName } from './compiled-equilibrium.js';
import type { CurvePoint, Definition, Equilibrium, Totals, Units, WithErrors } from '../results.js';
import { processesInEquilibria } from './process-words.js';
import type { SoughtTarget } from './targets.js';
import { amountNames } from '../tally.js';

/** One for each value of a point, where it is valid. */
export type Errors = readonly (number | undefined)[];

const stockNames = [...amountNames, 'fishingMortality'] as const;
const poolNames = [...stockNames, 'spr', 'depletion'] as const;
const totalNames = [...poolNames, 'multiplier', 'scaledF', 'heldF', 'yield', 'yieldPerRecruit'] as const;
const weightNames = ['yield', 'landings', 'deadDiscards', 'biomass'] as const;
const fleetNames = ['apicalF', 'fleetLandings', 'fleetDeadDiscards'] as const;
const keys = { fleetLandings: 'landings', fleetDeadDiscards: 'deadDiscards' } as const;
type KeyOf<Name> = Name extends keyof typeof keys ? (typeof keys)[Name] : Name;

function numbersOf<Name extends EquilibriumName>(
  point: EquilibriumPoint,
  names: readonly Name[],
  { index = 0, errors, factor = 1 }: { index?: number; errors?: Errors; factor?: number } = {},
): WithErrors<Record<KeyOf<Name>, number>> {
  function from(values: ArrayLike<number | undefined>): Record<KeyOf<Name>, number> {
    const numbers: Record<string, number> = {};
    for (const name of names) {
      const value = values[point.places[name].start + index];
      if (value !== undefined) numbers[keys[name as keyof typeof keys] ?? name] = factor * value;
    }
    return numbers as Record<KeyOf<Name>, number>;
  }
  return errors ? { ...from(point.values), standardErrors: from(errors) } : from(point.values);
}

export function totalsOf(point: EquilibriumPoint): Totals {
  return numbersOf(point, totalNames);
}

function poolsOf(point: EquilibriumPoint, errors?: Errors): Equilibrium['pools'] {
  const { pools } = point.graph.model.layout;
  return pools.map((pool, place) => ({ pool, ...numbersOf(point, poolNames, { index: 1 + place, errors }) }));
}

export function curvePointOf(point: EquilibriumPoint): CurvePoint {
  return { ...totalsOf(point), pools: poolsOf(point) };
}

export function describeEquilibrium(point: EquilibriumPoint, errors?: Errors): Equilibrium {
  const { spec, layout, fisheries } = point.graph.model;
  const { tonnes, pounds } = unitsOf(spec);
  const firstStock = 1 + layout.pools.length;
  const firstHabitat = firstStock + layout.stocks.length;
  return {
    ...numbersOf(point, totalNames, { errors }),
    tonnes: numbersOf(point, weightNames, { errors, factor: tonnes }),
    pounds: numbersOf(point, weightNames, { errors, factor: pounds }),
    stocks: layout.stocks.map((stock, place) => ({
      stock,
      ...numbersOf(point, stockNames, { index: firstStock + place, errors }),
    })),
    pools: poolsOf(point, errors),
    habitats: layout.habitats.map((habitat, place) => ({
      habitat,
      ...numbersOf(point, amountNames, { index: firstHabitat + place, errors }),
    })),
    fleets: fisheries.map(({ name }, index) => ({ fleet: name, ...numbersOf(point, fleetNames, { index, errors }) })),
  };
}

export function unitsOf(spec: Pick<Spec, 'units'>): Units {
  const tonnes = tonnesPerBiomassUnit(spec);
  const { numbers, weight: ofFish, spawn } = spec.units;
  const weight = Math.abs(tonnes - 1) < 1e-9 ? 'tonnes' : numbers === 'fish' ? ofFish : `${numbers} of ${ofFish}`;
  return { weight, numbers, spawn: spawn ?? weight, tonnes, pounds: tonnes * poundsPerTonne };
}

type SpawningUnits = Pick<Units, 'spawn' | 'weight'>;

/** What spawning output is called: SSB where it is a weight of fish. */
export function spawningName({ spawn, weight }: SpawningUnits): string {
  return spawn === weight ? 'SSB' : 'spawning output';
}

export function spawningInWords(units: SpawningUnits): string {
  return units.spawn === units.weight
    ? `SSB is spawning biomass, in ${units.spawn}.`
    : `Spawning output, the number of mature fish times their fecundity, is in ${units.spawn}. It stands for spawning biomass (SSB).`;
}

/** What the abbreviations of status and catch advice mean. A page or a command gives each once. */
export const meanings = {
  status:
    'The stock is overfished below the minimum stock size threshold (MSST). ' +
    'Overfishing is an F current, that of the recent years, above the maximum fishing mortality threshold (MFMT).',
  ofl: 'The overfishing limit (OFL) is the yield at the MFMT.',
  abc: 'The acceptable biological catch (ABC) is the OFL less a buffer for its uncertainty.',
};

export function percent(fraction: number): string {
  return `${Number((100 * fraction).toPrecision(5))}%`;
}

export function labelOf(target: SoughtTarget, basis: Basis): string {
  if (typeof target === 'object')
    return 'spr' in target ? `F at ${percent(target.spr)} SPR` : `summed F of ${target.summed}`;
  if (target === 'spr') return labelOf({ spr: basis.sprTargets[0] }, basis);
  if (target === 'msy') return basis.msyProxy ? `MSY proxy (${labelOf(basis.msyProxy, basis)})` : 'MSY';
  if (target === 'spawnTarget') return `F at ${percent(basis.spawnTarget)} of ${basis.spawnTargetOf} SSB`;
  return target === 'f01' ? 'F0.1' : 'Fmax';
}

export function fishingInWords({ reporting, ages }: Spec): string {
  const { from = ages.first, to = ages.last } = reporting.ages ?? {};
  const counted = `at the start of the year, of ages ${Math.max(ages.first, reporting.summaryAge)} and older`;
  return {
    'exploitation-biomass': `the weight that all fleets kill, over the biomass ${counted}`,
    'exploitation-numbers': `the number that all fleets kill, over the number ${counted}`,
    'apical-sum': "the sum of all fleets' apical F",
    apical: `apical F: the highest at any age${reporting.ages ? ` from ${from} to ${to}` : ''}, from all fleets together`,
    'pooled-ages': `Z less M of ages ${from} to ${to} together, from all fleets`,
    'mean-of-ages': `the mean over ages ${from} to ${to} of Z less M, from all fleets`,
  }[reporting.fishingMortality];
}

/** A catch by some fisheries, of all stocks and habitats unless some are given. */
export function catchInWords(
  { layout, fisheries }: Model,
  { quantity, unit, stocks, habitats, by }: Measure & Partial<Basis['yield']> & { by(fishery: number): boolean },
): string {
  const some = (word: string, names: string[], chosen?: number[]): string =>
    chosen && chosen.length < names.length ? ` ${word} ${chosen.map((place) => names[place]).join(', ')}` : '';
  const counted = fisheries.filter((_, fishery) => by(fishery)).map(({ name }) => name);
  return [
    quantity === 'kill' ? 'landings and dead discards' : 'landings',
    unit === 'numbers' ? ' in numbers' : '',
    some('of', layout.stocks, stocks),
    some('in', layout.habitats, habitats),
    ` by ${counted.length === fisheries.length ? 'all fleets' : counted.join(', ') || 'no fleet'}`,
  ].join('');
}

export function yieldInWords(model: Model, basis: Basis): string {
  return catchInWords(model, { ...basis.yield, unit: 'weight', by: (fishery) => basis.parts[fishery].inYield });
}

export function definitionOf(model: Model, basis: Basis): Definition {
  const processes = processesInEquilibria(model);
  return {
    yield: yieldInWords(model, basis),
    fishingMortality: fishingInWords(model.spec),
    measure: model.spec.reporting.fishingMortality,
    setBy: basis.setBy,
    fleets: basis.parts.map(({ role, inYield }, fishery) => ({ fleet: model.fisheries[fishery].name, role, inYield })),
    years: basis.years,
    ...(processes.length > 0 && { processes }),
  };
}
