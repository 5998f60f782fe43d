import { range } from '../../../../numerics/lists.js';
import type { Problem } from '../../../../spec/problems.js';
import type { SpecInput } from '../../../../spec/spec.js';
import type { Tables } from '../../../../spec/tables.js';
import type { Input } from '../parse/inputs.js';
import type { BamOutput, Column, Entry, Matrix } from '../parse/output.js';
import { byLikeness, geometricMean, isNamesake, isNear, rounded } from './matching.js';
import { isFree, listedParameters, type BamParameter } from './parameters.js';
import { unlistedParameters } from './unlisted.js';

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
  settings: { weight?: number };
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
  /** Estimated parameters whose estimates the `.rdat` does not list. */
  readonly unknown: Set<BamParameter>;
  /** Whether one of those has been given a place. */
  hasGuessed = false;
  readonly warnings: Problem[] = [];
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
    private readonly guesses: boolean,
  ) {
    [this.years, this.ages] = [output.years, output.ages];
    const listed = listedParameters(output);
    const unlisted = unlistedParameters(output, inputs);
    this.parameters = [...listed, ...unlisted.filter(({ estimate }) => !Number.isNaN(estimate))];
    this.unknown = new Set(unlisted.filter(({ estimate }) => Number.isNaN(estimate)));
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

  /** A value that was solved for: the estimate of a parameter, that of an unknown one whose name fits, or else a constant. */
  solved(value: number, { of, role }: { of: string; role: RegExp }): BamParameter | number {
    const known = this.parameters.find((each) => isFree(each) && isNear(value, each.estimate, 2e-5));
    const isGiven = this.inputs.some(
      ({ values }) => values.length !== 7 && values.some((given) => isNear(value, given, 2e-5)),
    );
    const fitting = [...this.unknown].filter(
      ({ name, lower, upper }) => role.test(name) && value >= lower && value <= upper,
    );
    const [guess] =
      known || isGiven || !this.guesses
        ? []
        : byLikeness(
            of,
            fitting.sort((one, other) => Math.abs(one.start - value) - Math.abs(other.start - value)),
          );
    if (!guess) return known ?? rounded(value);
    this.unknown.delete(guess);
    this.parameters.push(Object.assign(guess, { estimate: rounded(value) }));
    this.hasGuessed = true;
    return guess;
  }

  /** The entry of `like` that is named for a series. */
  termOf(name: string): Column | undefined {
    return [...this.unclaimed].find((term) => isNamesake(term.name, name));
  }

  /** The weights of `like`, and of the `.dat`. */
  weights(): { name: string; values: number[] }[] {
    return [...this.output.columns('like'), ...this.inputs].filter(
      ({ name, values }) => /^(set_)?w[._]/.test(name) && values.length === 1,
    );
  }

  /** One of them, such as `w.U.HB` for `U.HB`. */
  weightOf(name: string): number | undefined {
    return this.weights().find((each) => isNamesake(each.name, name))?.values[0];
  }

  /** The number of last years whose mean F stands for the present. */
  recentYears(): number {
    const rates = this.output.series.find(({ name }) => name === 'F.full')?.values ?? [];
    const current = this.output.scalar('parms', 'Fend.mean');
    return [3, ...range(1, 10)].find((count) => isNear(geometricMean(rates.slice(-count)), current)) ?? 3;
  }

  /** The starting values that the `.dat` gives for a vector of deviations, unless they are all 0. */
  startsOf({ name }: Entry, count: number): number[] | undefined {
    const lists = this.inputs.filter((input) => /vals/.test(input.name));
    const [own] = byLikeness(name, lists);
    return own?.values.length === count && own.values.some(Boolean) ? own.values : undefined;
  }

  /** Gives some deviations or rates their estimates by year, and then at the start any `starts` or else their default. */
  startFrom(
    owner: { values?: string },
    name: string,
    years: number[],
    { estimates, starts }: { estimates: number[]; starts?: number[] },
  ): void {
    const rowsOf = (values: number[] = []): Tables['series'] =>
      values.flatMap((value, place) => (Number.isNaN(value) ? [] : { name, year: years[place], value }));
    owner.values = name;
    this.data.series.push(...rowsOf(estimates));
    this.toStart.push(() => {
      if (rowsOf(starts).length === 0) delete owner.values;
      this.data.series = [...this.data.series.filter((row) => row.name !== name), ...rowsOf(starts)];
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
