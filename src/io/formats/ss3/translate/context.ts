import { range } from '../../../../numerics/lists.js';
import type { SpecInput } from '../../../../spec/spec.js';
import type { Findings, Place } from '../findings.js';
import type { Model } from '../parse/model.js';
import { Calendar } from './calendar.js';
import { Numbers } from './numbers.js';
import { Phases } from './phases.js';

export type TablesInput = Required<NonNullable<SpecInput['data']>>;
export type FleetInput = SpecInput['fleets'][string];
export type StockInput = SpecInput['stocks'][string];

/** One platoon of one sex of one growth pattern, which becomes a stock. */
export interface Morph {
  name: string;
  sex: number;
  pattern: number;
  platoon: number;
}

export const sexNames = ['female', 'male'] as const;

/** Undefined in place of a default, so that an imported model says only what is particular to it. */
export function unless<T>(value: T, usual: T): T | undefined {
  return value === usual ? undefined : value;
}

/** A parsed model, and what the parts of its translation share. */
export class Context {
  readonly phases: Phases;
  readonly numbers: Numbers;
  readonly calendar: Calendar;
  readonly morphs: Morph[];
  readonly tables: TablesInput = {
    catches: [],
    effort: [],
    indices: [],
    ageCompositions: [],
    lengthCompositions: [],
    sizeCompositions: [],
    meanSizes: [],
    sizesAtAge: [],
    series: [],
    valuesAtAge: [],
  };
  readonly spans: NonNullable<SpecInput['spans']> = {};
  /** The line from which each part of the spec came. */
  readonly origins = new WeakMap<object, Place>();

  constructor(
    readonly model: Model,
    readonly findings: Findings,
  ) {
    this.phases = new Phases(model);
    this.calendar = new Calendar(model.data);
    this.numbers = new Numbers(this);
    const { patterns, platoons } = model.control.structure;
    const { sexes } = model.data;
    this.morphs = range(0, sexes - 1).flatMap((sex) =>
      range(0, patterns - 1).flatMap((pattern) =>
        platoons.shares.map((_, platoon, all) => {
          const parts = [
            patterns > 1 && `pattern${pattern + 1}`,
            sexes > 1 && sexNames[sex],
            all.length > 1 && `platoon${platoon + 1}`,
          ];
          return { name: parts.filter(Boolean).join('-') || 'stock', sex, pattern, platoon };
        }),
      ),
    );
  }

  habitat(area: number): string {
    return this.model.data.areas > 1 ? `area${area + 1}` : 'all';
  }

  fleetName(fleet: number): string {
    return this.model.data.fleets[fleet].name;
  }

  /** Notes where a part of the spec came from, and returns it. */
  at<Part extends object>(place: Place, part: Part): Part {
    this.origins.set(part, place);
    return part;
  }

  /** Adds yearly values to the series table, and returns their name. */
  addSeries(name: string, values: { year: number; season?: number; value: number }[]): string {
    for (const row of values) this.tables.series.push({ name, ...row });
    return name;
  }
}
