import type { Model } from '../../../../../model/model.js';
import { scopeOf, type Scope } from '../../../../../model/parameters/scope.js';
import { remember } from '../../../../../numerics/lists.js';
import type { Deviations } from '../../../../../spec/number.js';
import type { Problem } from '../../../../../spec/problems.js';
import type { Spec } from '../../../../../spec/spec.js';
import { constant } from '../../../../../tensor/index.js';
import type { Place } from '../../findings.js';
import type { Lambda, VarianceAdjustment } from '../../parse/control.js';
import type { Parameter } from '../../parse/parameters.js';

/** The place of what has not been written yet. */
export const place: Place = { file: '', line: 0 };

/** The last phase of the starter file. A parameter of the next is fixed, and keeps its soft bounds. */
export const lastPhase = 50;

/** Rids a derived value of the noise in its last digits. */
export const tidy = (value: number): number => Number(value.toPrecision(14));

/** A spec at its estimates, and what the parts of its restatement in SS3's terms share. */
export class Restating {
  readonly spec: Spec;
  readonly scope: Scope;
  readonly fleetNames: string[];
  readonly lambdas: Lambda[] = [];
  readonly adjustments: VarianceAdjustment[] = [];
  /** The names of the series that are environmental data, in SS3's order. */
  readonly covariates: string[] = [];
  /** The number of each design of blocks, by its years. */
  readonly blockDesigns = new Map<string, number>();
  /** The written form of each parameter's deviations. */
  readonly deviations = new Map<Deviations, Parameter['deviations']>();
  /** The estimated parts of the spec that have found a place in SS3's files. */
  readonly written = new Set<object>();
  /** Parameters without effect on the population. */
  readonly idle = new Set<object>();
  private readonly paths = new WeakMap<object, (string | number)[]>();
  private readonly refused = new Map<string, Problem>();

  constructor(
    readonly model: Model,
    private readonly values: Float64Array,
    readonly lastForecastYear: number,
  ) {
    this.spec = model.spec;
    this.scope = scopeOf(model, constant(values));
    this.fleetNames = Object.keys(this.spec.fleets);
    const visit = (node: unknown, path: (string | number)[]): void => {
      if (typeof node !== 'object' || node === null) return;
      this.paths.set(node, path);
      for (const [key, part] of Object.entries(node))
        if (typeof part === 'object') visit(part, [...path, Array.isArray(node) ? Number(key) : key]);
    };
    visit(this.spec, []);
  }

  get refusals(): Problem[] {
    return [...this.refused.values()];
  }

  pathOf(part: unknown): (string | number)[] {
    return this.paths.get(part as object) ?? [];
  }

  /** Refuses a part of the spec, or one of its keys. Of a table's rows with the same fault, only the first is named. */
  refuse(part: unknown, key: string | undefined, reason?: string): void {
    const path = [...this.pathOf(part), ...(key === undefined ? [] : [key])];
    const message = `cannot be exported to SS3${reason ? `: ${reason}` : ''}.`;
    const id = path[0] === 'data' ? `${path[1]} ${key} ${message}` : path.join('.');
    remember(this.refused, id, () => ({ path, message }));
  }

  /** Refuses every key of a part but these. */
  only<Part extends object>(part: Part, keys: readonly (keyof Part)[]): void {
    for (const [key, value] of Object.entries(part))
      if (value !== undefined && !keys.includes(key as keyof Part)) this.refuse(part, key);
  }

  /** The values that a part of the spec owns, at the estimates. */
  valuesOf(owner: object): number[] {
    const { start = [], offset } = this.model.registry.holdings.get(owner) ?? {};
    return offset === undefined ? [...start] : [...this.values.subarray(offset, offset + start.length)];
  }

  isEstimated(owner: object): boolean {
    return this.model.registry.holdings.get(owner)?.offset !== undefined;
  }

  /** SS3 has one setting for all of some parts. Gives that of the first, and refuses any that differs. */
  shared<Part, Value>(parts: Part[], key: string, valueOf: (part: Part) => Value): Value | undefined {
    const values = parts.map(valueOf);
    const odd = values.findIndex((value) => JSON.stringify(value) !== JSON.stringify(values[0]));
    if (odd > 0) {
      const first = this.pathOf(parts[0]).join('.') || 'the others';
      this.refuse(parts[odd], key, `it must be the same here as in ${first}`);
    }
    return values[0];
  }

  weigh(component: Lambda['component'], value = 1, { fleet = 0, sizeMethod = 0 } = {}): void {
    if (value !== 1) this.lambdas.push({ place, component, fleet, sizeMethod, phase: 1, value });
  }

  /** SS3's month at a part of a season. */
  monthOf(season: number, timing: number): number {
    const { seasonStarts, durations } = this.model.layout;
    return Number((1 + 12 * (seasonStarts[season] + timing * durations[season])).toPrecision(12));
  }
}
