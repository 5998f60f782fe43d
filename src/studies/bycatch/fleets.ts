import type { Assessment } from '../../advice/advisor.js';
import { fisheriesNamed } from '../../advice/basis.js';
import { cellsOf } from '../../advice/effort.js';
import { requireFisheries } from '../../advice/fleet-names.js';
import { EffortResponse } from '../../advice/reference-points/effort-response.js';
import type { Estimates } from '../../advice/warnings.js';
import { conditionsOf } from '../../model/conditions.js';
import { fittedScope, type Model } from '../../model/model.js';
import type { Scope } from '../../model/parameters/scope.js';
import { total } from '../../numerics/lists.js';
import { sumInto } from '../../numerics/tensor-algebra.js';
import type { ReferencePointSettings } from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import { addN, constant, evaluate, mul, reshape, sum } from '../../tensor/index.js';

export interface BycatchSettings {
  /** Default: the bycatch fleets that are hardest on the two youngest ages, or else all bycatch fleets. */
  fleets?: string[];
  /** The first age after the bycatch. Default: that by which a fish has met 95% of it. */
  reefAge?: number;
}

/** The mortality that a fishery puts on each whole age at an F of 1, in the last year. */
function killByAge(scope: Scope, fishery: number): number[] {
  const { cells, wholeAges, durations } = scope.layout;
  const conditions = conditionsOf(scope, scope.spec.years.last);
  const bySeason = scope.fisheries[fishery].seasons.map((season) => {
    const bins = cells[season].flat().map(({ alive, age }) => (alive ? age - wholeAges[0] : -1));
    const kills = sum(conditions[season].take(fishery, 'kill', 'numbers'), 0);
    return mul(sumInto(reshape(kills, [-1]), bins, wholeAges.length), durations[season]);
  });
  return Array.from(evaluate(() => ({ kills: addN(bySeason) })).kills);
}

/** How many ages it takes for 95% of a fleet's mortality to be over. */
function agesUntilOver(kills: number[]): number {
  return 1 + kills.findIndex((_, age) => total(kills.slice(0, age + 1)) >= 0.95 * total(kills));
}

/** The fleets that take young fish as bycatch, and the age at which they are past it. */
export function resolveBycatch(model: Model, fit: Estimates, settings: BycatchSettings): Required<BycatchSettings> {
  const scope = fittedScope(model, constant(fit.parameters.map(({ value }) => value)));
  const all = model.fisheries.map(({ name, fleet }, fishery) => {
    const kills = killByAge(scope, fishery);
    return { name, kills, isBycatch: fleet.type === 'bycatch', isOnYoung: kills.indexOf(Math.max(...kills)) <= 1 };
  });
  const bycatch = all.filter(({ isBycatch }) => isBycatch);
  const onYoung = bycatch.filter(({ isOnYoung }) => isOnYoung);
  const fleets = requireFisheries(
    model,
    settings.fleets ?? (onYoung.length > 0 ? onYoung : bycatch).map(({ name }) => name),
  );

  const { first, last } = model.spec.ages;
  const spans = all
    .filter(({ name, isOnYoung }) => isOnYoung && fleets.includes(name))
    .map(({ kills }) => agesUntilOver(kills));
  const { reefAge = Math.min(last - 1, first + (spans.length > 0 ? Math.max(...spans) : 2)) } = settings;
  if (!Number.isInteger(reefAge) || reefAge <= first || reefAge >= last)
    throw new InputError(
      `The reef age must be a whole number above the first age, ${first}, and under the last, ${last}.`,
    );
  return { fleets, reefAge };
}

/**
 * The model's reference points, as the true MSY of landings with some fleets' bycatch held at its recent level. Under the
 * alternative `linked` those fleets are scaled with the directed ones.
 */
export function heldBycatch({ spec }: Model, fleets: string[]): ReferencePointSettings {
  const own = spec.referencePoints ?? {};
  const withRole = (role: 'held' | 'scaled'): ReferencePointSettings['fleets'] =>
    Object.fromEntries(fleets.map((name) => [name, { ...own.fleets?.[name], role, inYield: false, multiplier: 1 }]));
  return {
    ...own,
    fleets: { ...own.fleets, ...withRole('held') },
    yield: { ...own.yield, quantity: 'landings' },
    msyProxy: undefined,
    status: { ...own.status, reference: 'msy' },
    alternatives: { linked: { fleets: withRole('scaled') } },
  };
}

/** The equilibria with some held fleets at a multiple of their recent effort. */
export function withBycatchTimes(assessment: Assessment, fleets: string[], multiplier: number): EffortResponse {
  const { model } = assessment.advisor;
  const { graph, given } = assessment.equilibria();
  const cells = cellsOf(model, fisheriesNamed(model, fleets));
  const rates = given.effort.rates.map((rate, cell) => (cells.includes(cell) ? multiplier * rate : rate));
  return new EffortResponse(graph, { values: given.values, effort: { ...given.effort, rates } });
}
