import { range } from '../../../../numerics/lists.js';
import { InputError } from '../../../../spec/problems.js';
import type { TextFile } from './inputs.js';
import { lineAt, parseRdat, type RValue } from './rdat.js';

/** Something that an `.rdat` names. */
export interface Entry {
  name: string;
  offset: number;
}

export interface Column extends Entry {
  values: number[];
}

export interface Matrix extends Entry {
  rows: number[][];
  /** The years, ages or lengths that label them. */
  rowLabels: number[];
  columnLabels: number[];
}

/** BAM's `.rdat`, as columns and matrices on its years and ages. */
export class BamOutput {
  readonly file: string;
  readonly years: number[];
  readonly ages: number[];
  /** The columns of `t.series`, by year. */
  readonly series: Column[];
  private readonly text: string;
  private readonly root: RValue;
  private readonly read = new Map<string, Column[]>();

  constructor({ file, text }: TextFile) {
    [this.file, this.text, this.root] = [file, text, parseRdat(text, file)];
    this.ages = this.column('a.series', 'age').values;
    const [first, last] = ['styr', 'endyr'].map((name) => this.column('parms', name).values[0]);
    const listed = this.column('t.series', 'year');
    if (
      !listed.values.includes(first) ||
      !listed.values.includes(last) ||
      !(first < last && last - first < listed.values.length)
    )
      throw this.fault(listed, `t.series does not run from styr to endyr, ${first} to ${last}.`);
    if (this.ages.length < 2 || this.ages.some((age, place) => !Number.isInteger(age) || age !== this.ages[0] + place))
      throw this.fault(this.column('a.series', 'age'), 'the ages are not whole numbers in a row.');
    this.years = range(first, last);
    this.series = this.yearly('t.series');
  }

  lineOf({ offset }: Entry): number {
    return lineAt(this.text, offset);
  }

  fault(entry: Entry, message: string): InputError {
    return new InputError({ file: this.file, line: this.lineOf(entry), message });
  }

  private entriesOf(section: string): [string, RValue][] {
    const whole = this.root.items[this.root.names.indexOf(section)];
    if (!whole) return [];
    const items =
      whole.items.length > 0 ? whole.items : whole.numbers().map((value) => ({ ...whole, numbers: () => [value] }));
    return items.map((item, place) => [whole.names[place] ?? '', item]);
  }

  private lacking(name: string): InputError {
    return new InputError({ file: this.file, message: `has no ${name}, which the .rdat of a BAM assessment has.` });
  }

  info(name: string): string | undefined {
    return new Map(this.entriesOf('info')).get(name)?.strings[0];
  }

  /** The vectors of a list or a data frame. None if there is no such section. */
  columns(section: string): Column[] {
    if (!this.read.has(section)) {
      const vectors = this.entriesOf(section).filter(([, { attributes }]) => !attributes.has('dim'));
      this.read.set(
        section,
        vectors.map(([name, item]) => ({ name, offset: item.offset, values: item.numbers() })),
      );
    }
    return this.read.get(section)!;
  }

  find(section: string, name: string | RegExp): Column | undefined {
    return this.columns(section).find((each) => (typeof name === 'string' ? each.name === name : name.test(each.name)));
  }

  column(section: string, name: string): Column {
    const column = this.find(section, name);
    if (!column) throw this.lacking(`${section}$${name}`);
    return column;
  }

  /** The first value of an entry, or NaN without one. */
  scalar(section: string, name: string | RegExp): number {
    return this.find(section, name)?.values[0] ?? NaN;
  }

  /** The columns of a data frame with years, cut to those of the model. */
  yearly(section: string): Column[] {
    const listed = this.find(section, 'year')?.values ?? [];
    const places = this.years.map((year) => listed.indexOf(year));
    return this.columns(section).map((column) => ({
      ...column,
      values: places.map((place) => column.values[place] ?? NaN),
    }));
  }

  inYears(name: string): Column {
    const column = this.series.find((each) => each.name === name);
    if (!column) throw this.lacking(`t.series$${name}`);
    return column;
  }

  /** A column of `a.series` with a value for every age. */
  atAge(name: string | RegExp): Column | undefined {
    const column = this.find('a.series', name);
    if (column && (column.values.length !== this.ages.length || column.values.some(Number.isNaN)))
      throw this.fault(column, `${column.name} lacks a value for some age.`);
    return column;
  }

  private matrixOf(name: string, item: RValue): Matrix {
    const [values, entry] = [item.numbers(), { name, offset: item.offset }];
    const [height, width] = item.attributes.get('dim')?.numbers() ?? [];
    if (height * width !== values.length || !(width > 0))
      throw this.fault(entry, `${name} has ${values.length} values, and not ${height} × ${width}.`);
    const [rowLabels = [], columnLabels = []] =
      item.attributes.get('dimnames')?.items.map(({ strings }) => strings.map(Number)) ?? [];
    const rows = range(0, height - 1).map((row) => range(0, width - 1).map((column) => values[column * height + row]));
    return { ...entry, rows, rowLabels, columnLabels };
  }

  /** The matrices of a list. */
  matrices(section: string, names = /./): Matrix[] {
    return this.entriesOf(section).flatMap(([name, item]) =>
      item.attributes.has('dim') && names.test(name) ? this.matrixOf(name, item) : [],
    );
  }

  /** A matrix or a vector with a row for each of the model's years, if it has a value for each age. */
  byYearAndAge(source: Matrix | Column): Matrix | undefined {
    const { name, offset } = source;
    const rows = this.years.map((year, place) =>
      'values' in source
        ? source.values
        : (source.rows[source.rowLabels.length > 0 ? source.rowLabels.indexOf(year) : place] ?? this.ages.map(() => 0)),
    );
    if (rows[0].length !== this.ages.length) return undefined;
    return { name, offset, rows, rowLabels: this.years, columnLabels: this.ages };
  }

  /** A matrix by year and age that stands at the top of the file. */
  state(name: string): Matrix | undefined {
    const item = this.root.items[this.root.names.indexOf(name)];
    return item && this.byYearAndAge(this.matrixOf(name, item));
  }

  /** Every such matrix whose name fits. */
  states(names: RegExp): Matrix[] {
    return this.root.names.flatMap(
      (name, place) => (names.test(name) && this.root.items[place].attributes.has('dim') && this.state(name)) || [],
    );
  }

  neededState(name: string): Matrix {
    const matrix = this.state(name);
    if (!matrix) throw this.lacking(`${name} by year and age`);
    const gap = matrix.rows.findIndex((row) => row.some(Number.isNaN));
    if (gap >= 0) throw this.fault(matrix, `${name} lacks a value in ${this.years[gap]}.`);
    return matrix;
  }
}
