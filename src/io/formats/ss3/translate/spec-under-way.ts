import type { SpecInput } from '../../../../spec/spec.js';
import type { Findings, Place } from '../findings.js';
import type { Model } from '../parse/model.js';
import { Phases } from './phases.js';

export type TablesInput = Required<NonNullable<SpecInput['data']>>;

/** A parsed model, and the tables that its translation has filled so far. */
export class SpecUnderWay {
  readonly phases: Phases;
  readonly tables: TablesInput = {
    catches: [],
    effort: [],
    indices: [],
    catchesAtAge: [],
    indicesAtAge: [],
    ageCompositions: [],
    lengthCompositions: [],
    sizeCompositions: [],
    meanSizes: [],
    sizesAtAge: [],
    stockCompositions: [],
    tagReleases: [],
    tagRecaptures: [],
    series: [],
    valuesAtAge: [],
  };
  readonly spans: NonNullable<SpecInput['spans']> = {};
  /** Terms of the objective that no parameter changes, by fleet and kind. */
  readonly constants = new Map<number, Record<string, number>>();
  /** The line from which each part of the spec came. */
  readonly origins = new WeakMap<object, Place>();

  constructor(
    readonly model: Model,
    readonly findings: Findings,
  ) {
    this.phases = new Phases(model);
  }

  /** Notes where a part of the spec came from, and returns it. */
  at<Part extends object>(place: Place, part: Part): Part {
    this.origins.set(part, place);
    return part;
  }

  /** Adds a term of SS3's objective that no parameter changes. */
  addConstant({ fleet, kind, value }: { fleet: number; kind: string; value: number }): void {
    const own = this.constants.get(fleet);
    this.constants.set(fleet, { ...own, [kind]: (own?.[kind] ?? 0) + value });
  }

  /** Adds yearly values to the series table, and returns their name. */
  addSeries(name: string, values: { year: number; season?: number; value: number }[]): string {
    for (const row of values) this.tables.series.push({ name, ...row });
    return name;
  }
}
