import { solveSystem, type Search } from '../../numerics/broyden.js';
import { remember } from '../../numerics/lists.js';
import { InputError, suggest } from '../../spec/problems.js';
import { cellShares, requireEffortInGroups, type Effort } from '../effort.js';
import { groupShares, type EquilibriumGraph, type EquilibriumName } from './compiled-equilibrium.js';
import { PackedValues } from '../packing.js';
import { findTarget, type Found, type ReferenceTarget, type SoughtTarget } from './targets.js';

/** An equilibrium, with the input that gave it. */
export class EquilibriumPoint extends PackedValues<EquilibriumName> {
  constructor(
    readonly graph: EquilibriumGraph,
    readonly inputs: { values: Float64Array; fishing: number[]; shares: number[] },
  ) {
    super(graph.places, graph.compiled.run(inputs).all);
  }
}

/** No group's effort is weighted by more than e to this power against another's. */
export const largestLogWeight = 25;

/** The equilibria of one basis at one vector of parameters. */
export class EffortResponse {
  private readonly points = new Map<number, EquilibriumPoint>();
  private readonly found = new Map<string | number, Found>();
  private readonly shares: number[];
  private shareSearch: Search;
  private withoutHeld?: EffortResponse;
  private offCurve?: EffortResponse;

  /** `near` has like parameters. Its solutions start the searches here. `isOffCurve` takes the effort's `recruits`. */
  constructor(
    readonly graph: EquilibriumGraph,
    readonly given: { values: Float64Array; effort: Effort; near?: EffortResponse; isOffCurve?: boolean },
  ) {
    requireEffortInGroups(given.effort, graph.basis.shares && cellShares(graph.model, graph.basis.shares));
    this.shares = groupShares(graph.basis);
    this.shareSearch = { point: Array<number>(graph.weights).fill(0) };
  }

  /** With the scaled fleets at a multiple of their recent effort, and any catch shares met. */
  at(multiplier: number): EquilibriumPoint {
    return remember(this.points, multiplier, () =>
      this.graph.weights > 0 ? this.sharing(multiplier) : this.evaluate(this.given.effort.rates, [multiplier]),
    );
  }

  /** With named fleets, held or scaled, at multiples of their recent effort. Catch shares play no part. */
  atMultipliers(multipliers: Record<string, number>): EquilibriumPoint {
    const names = this.graph.model.fisheries.map(({ name }) => name);
    const unknown = Object.keys(multipliers).find((name) => !names.includes(name));
    if (unknown !== undefined) throw new InputError(`fleet "${unknown}" does not fish.${suggest(unknown, names)}`);
    const { rates, current } = this.given.effort;
    const multiplied = rates.map((rate, cell) => rate * (multipliers[names[cell % names.length]] ?? 1));
    return this.evaluate(multiplied, [current, ...Array<number>(this.graph.weights).fill(0)]);
  }

  /** The equilibria among which a point lies: these, or for an SPR point those at the basis's `sprRecruits`. */
  holding(target: SoughtTarget): EffortResponse {
    const { msyProxy, sprRecruits } = this.graph.basis;
    const sought = target === 'msy' ? msyProxy : target;
    const isBySpr = sought === 'spr' || (typeof sought === 'object' && 'spr' in sought);
    if (!sprRecruits || !isBySpr || this.given.isOffCurve) return this;
    return (this.offCurve ??= new EffortResponse(this.graph, { ...this.given, isOffCurve: true }));
  }

  find(target: SoughtTarget): Found {
    const { msyProxy } = this.graph.basis;
    const sought = target === 'msy' ? (msyProxy ?? target) : target;
    const key = typeof sought === 'string' ? sought : JSON.stringify(sought);
    return remember(this.found, key, () => findTarget(this.holding(sought), sought, this.given.near?.find(sought)));
  }

  /** The equilibrium at a reference point. */
  pointOf(target: ReferenceTarget): EquilibriumPoint {
    return this.holding(target).at(this.find(target).multiplier);
  }

  /** The same with the held fleets removed, so that a multiplier of 0 is no fishing at all. */
  unfished(): EffortResponse {
    const { values, effort } = this.given;
    const rates = effort.rates.map((rate, cell) => (effort.scaled.includes(cell) ? rate : 0));
    return (this.withoutHeld ??= new EffortResponse(this.graph, { values, effort: { ...effort, rates } }));
  }

  private evaluate(rates: number[], scaling: number[]): EquilibriumPoint {
    const { values, effort, isOffCurve } = this.given;
    const fishing = [...rates, ...effort.recruits.map((recruits) => (isOffCurve ? recruits : 0)), ...scaling];
    return new EquilibriumPoint(this.graph, { values, fishing, shares: this.shares });
  }

  private sharing(multiplier: number): EquilibriumPoint {
    let point!: EquilibriumPoint;
    const upper = this.shareSearch.point.map(() => largestLogWeight);
    const system = {
      residuals: (logWeights: readonly number[]): number[] => {
        point = this.evaluate(this.given.effort.rates, [multiplier, ...logWeights]);
        return Array.from(point.all('shareErrors').subarray(1));
      },
      lower: upper.map((bound) => -bound),
      upper,
      tolerance: 1e-12,
    };
    const warm = solveSystem(system, this.shareSearch);
    const solution = warm.solved ? warm : solveSystem(system, { point: upper.map(() => 0) });
    if (!point.all('shareErrors').every(Number.isFinite) && multiplier === 0) {
      throw new InputError(
        'A group with a share of the catch takes none of it. Check its retention, or share the kill.',
      );
    }
    if (solution.solved && !solution.pressing.some(Boolean)) this.shareSearch = solution;
    return point;
  }
}
