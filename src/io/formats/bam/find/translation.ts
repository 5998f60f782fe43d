import type { Problem } from '../../../../spec/problems.js';
import type { SpecInput } from '../../../../spec/spec.js';
import type { Tables } from '../../../../spec/tables.js';
import type { Input } from '../parse/inputs.js';
import type { BamOutput, Column, Entry, Matrix } from '../parse/output.js';
import { isNamesake, isNear } from './matching.js';
import { isFree, listedParameters, type BamParameter } from './parameters.js';

export type FleetInput = SpecInput['fleets'][string];

/** A fleet of the spec as it is put together. */
export interface FoundFleet {
  name: string;
  entry: Entry;
  spec: FleetInput & Required<Pick<FleetInput, 'observations'>>;
  selectivity: Matrix;
  /** Of one fish in pounds. */
  weights?: Matrix;
  /** The places of the years in which its selectivity matters. */
  used: Set<number>;
}

/** What BAM had for some data, which the proof holds our model to. */
export interface Expectation {
  entry: Entry;
  fleet: string;
  kind: string;
  /** In the units and order of our predictions, with the year of each. */
  predicted: number[];
  years: number[];
  term?: Term;
}

/** A part of BAM's objective. */
export interface Term {
  entry: Entry;
  /** With any weight that BAM's total gives it. */
  value: number;
  /** Our term less BAM's, which no parameter moves. */
  constant: number;
}

/** An assessment on its way to a spec at BAM's estimates. */
export class Translation {
  readonly years: number[];
  readonly ages: number[];
  readonly parameters: BamParameter[];
  readonly numbers: Matrix;
  readonly mortality: Matrix;
  readonly fleets: FoundFleet[] = [];
  readonly data: Pick<
    Tables,
    'catches' | 'indices' | 'ageCompositions' | 'lengthCompositions' | 'series' | 'valuesAtAge'
  > = {
    catches: [],
    indices: [],
    ageCompositions: [],
    lengthCompositions: [],
    series: [],
    valuesAtAge: [],
  };
  /** Keys at the top of the spec. */
  readonly keys: Pick<SpecInput, 'spans' | 'ageingErrors' | 'lengths'> = {};
  readonly expectations: Expectation[] = [];
  /** Parts of the objective that are no dataset's, by our kind of term. */
  readonly penalties: (Term & { kind: string })[] = [];
  /** What could not be reproduced, in the order in which it was met. */
  readonly faults: Problem[] = [];
  /** Changes that put BAM's starting values in place of its estimates. */
  readonly toStart: (() => void)[] = [];
  /** Parameters that the spec has in another form, such as the mean of a fleet's log F. */
  readonly restated = new Set<BamParameter>();
  /** The entries of `like` that no part of the model has taken yet. */
  readonly unclaimed: Set<Column>;

  constructor(
    readonly output: BamOutput,
    readonly inputs: Input[],
    readonly warnings: Problem[],
  ) {
    [this.years, this.ages] = [output.years, output.ages];
    this.parameters = listedParameters(output);
    [this.numbers, this.mortality] = [output.neededState('N.age'), output.neededState('Z.age')];
    output.column('like', 'lk.total');
    this.unclaimed = new Set(output.columns('like').filter(({ name }) => /^lk\.(?!total|unwgt|data)/.test(name)));
  }

  private problem(entry: Entry, message: string): Problem {
    return { file: this.output.file, line: this.output.lineOf(entry), message };
  }

  fail(entry: Entry, message: string): void {
    this.faults.push(this.problem(entry, `${entry.name} ${message}`));
  }

  warn(entry: Entry, message: string): void {
    this.warnings.push(this.problem(entry, message));
  }

  /** The remedy for a fault that the `.dat` could have mended. */
  needsDat(what: string): string {
    return this.inputs.length > 0 ? '' : ` ${what} in the .dat: put that and its .tpl beside this file.`;
  }

  named(pattern: RegExp): BamParameter | undefined {
    return this.parameters.find(({ name }) => pattern.test(name));
  }

  /** The parameter with a value: an estimated one, or else a fixed one whose name fits. */
  withEstimate(value: number, fixedName: RegExp): BamParameter | undefined {
    const near = this.parameters.filter(({ estimate }) => isNear(value, estimate, 1e-5));
    return near.find(isFree) ?? near.find(({ name }) => fixedName.test(name));
  }

  /** The entries of `like` that may be the term of a series: its namesake, or without one any that is left. */
  termsFor(name: string): Column[] {
    const own = [...this.unclaimed].filter((term) => isNamesake(term.name, name));
    return own.length > 0 ? own : [...this.unclaimed];
  }

  /** A weight of `like`, such as `w.U.HB` for `U.HB`. */
  weightOf(name: string): number | undefined {
    return this.output.columns('like').find((each) => each.name.startsWith('w.') && isNamesake(each.name, name))
      ?.values[0];
  }

  /** Gives some deviations or rates their estimates by year, from which they go back to their default at the start. */
  startFrom(owner: { values?: string }, name: string, estimates: [year: number, value: number][]): void {
    owner.values = name;
    this.data.series.push(...estimates.map(([year, value]) => ({ name, year, value })));
    this.toStart.push(() => {
      delete owner.values;
      this.data.series = this.data.series.filter((row) => row.name !== name);
    });
  }

  /** The phase and bounds of a vector of deviations. */
  estimationOf(
    { name }: Entry,
    section = 'parm.tvec.cons',
  ): { min?: number; max?: number; phase?: number; estimate?: false } {
    const [min, max, phase = 1] = this.output.find(section, name)?.values ?? [];
    return phase > 0 ? { min, max, phase } : { estimate: false };
  }

  addFleet(wanted: string, fleet: Omit<FoundFleet, 'name' | 'used'>): FoundFleet {
    const stem = wanted.replaceAll('.', '_');
    const names = [stem, `${stem}_survey`, `${stem}_survey_${this.fleets.length}`];
    const name = names.find((each) => !this.fleets.some((other) => other.name === each))!;
    this.fleets.push({ ...fleet, name, used: new Set() });
    return this.fleets.at(-1)!;
  }
}
