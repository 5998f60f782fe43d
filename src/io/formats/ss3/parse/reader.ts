import { InputError, type Problem } from '../../../../spec/problems.js';
import type { Choice, Feature } from '../options/index.js';
import type { Findings, Place } from '../findings.js';

interface Token {
  text: string;
  line: number;
}

/** The values of one row of a table, and where it starts. */
export interface Row {
  values: number[];
  place: Place;
}

export type Version = '3.24' | '3.30';

/** Limits on a value, both included. */
export interface Range {
  min?: number;
  max?: number;
}

/** A number, and whatever harmless text SS3 lets follow it without a space: `0.5,` or `3#note`. */
const numberPattern = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?:[,;]|[#_].*)?$/i;
const numberIn = (text: string): number => (numberPattern.test(text) ? parseFloat(text) : NaN);
const endOfList = -9999;
const ctrlZ = String.fromCharCode(26);

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const lines = text.replaceAll(ctrlZ, ' ').split(/\r\n|\r|\n/);
  lines.forEach((content, index) => {
    const words = content.replace(/(?<!\S)#[^]*/, '').match(/\S+/g) ?? [];
    for (let position = 0; position < words.length; position++) {
      const word = words[position];
      tokens.push({ text: word, line: index + 1 });
      // SS3 reads on after `3#note`, so numbers that follow count; words that follow can only be a comment.
      if (word.includes('#') && !numberPattern.test(words[position + 1] ?? '')) break;
    }
  });
  return tokens;
}

/** Reads one SS3 file as SS3 does: a stream of values in which line breaks mean nothing and `#` starts a comment. */
export class Reader {
  private readonly tokens: Token[];
  private position = 0;
  readonly version: Version;
  /** Where each line came from, if the text restates another. */
  private readonly places?: Place[];
  /** The first row that did not fill its line: the likely cause of a later error. */
  private ragged?: Problem;

  constructor(
    readonly file: string,
    text: string,
    readonly findings: Findings,
    { version = '3.30', places }: { version?: Version; places?: Place[] } = {},
  ) {
    this.tokens = tokenize(text);
    this.version = version;
    this.places = places;
  }

  /** Where the value last read stands. */
  get place(): Place {
    return this.placeOf(this.position - 1);
  }

  private placeOf(position: number): Place {
    const line = this.tokens[Math.max(0, Math.min(position, this.tokens.length - 1))]?.line ?? 1;
    return this.places?.[line - 1] ?? { file: this.file, line };
  }

  get atEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  /** The next value or a later one, left unread; NaN if it is not a number. */
  peek(ahead = 0): number {
    return numberIn(this.tokens[this.position + ahead]?.text ?? '');
  }

  /** How many values remain on the line of the next one. */
  leftOnLine(): number {
    const line = this.tokens[this.position]?.line;
    let end = this.position;
    while (end < this.tokens.length && this.tokens[end].line === line) end++;
    return end - this.position;
  }

  /** Stops at an error past which the file cannot be followed, reporting it with all that was found before. */
  fail(message: string, place: Place = this.place): never {
    const cause = this.ragged ? [this.ragged] : [];
    throw new InputError([...this.findings.errors, { ...place, message }, ...cause]);
  }

  word(what: string): string {
    if (this.atEnd) this.fail(`the file ends where ${what} should be. It may have been cut short.`);
    return this.tokens[this.position++].text;
  }

  number(what: string, range: Range = {}): number {
    const text = this.word(what);
    const value = numberIn(text);
    if (!Number.isFinite(value)) {
      this.fail(`expected a number for ${what}, but found "${text.slice(0, 40)}". A comment must start with #.`);
    }
    return this.within(value, what, range);
  }

  /** A whole number. As in SS3, a fraction is dropped. */
  integer(what: string, range: Range = {}): number {
    return this.within(Math.trunc(this.number(what)), what, range);
  }

  /** How many of something follow. */
  count(what: string, { min = 0, max = 100_000 }: Range = {}): number {
    return this.integer(`the number of ${what}`, { min, max });
  }

  within(value: number, what: string, { min = -Infinity, max = Infinity }: Range, place = this.place): number {
    if (value >= min && value <= max) return value;
    const allowed = max === Infinity ? `${min} or more` : min === -Infinity ? `${max} or less` : `${min} to ${max}`;
    return this.fail(`${what} is ${value}, but must be ${allowed}.`, place);
  }

  /** SS3's number for one of `count` fleets, areas or the like, as an index from 0. */
  index(value: number, what: string, count: number, place = this.place): number {
    return this.within(Math.trunc(value), what, { min: 1, max: count }, place) - 1;
  }

  /** Calls `read` `count` times. Nothing is allocated ahead, so a wild count ends with the file. */
  repeat<T>(count: number, read: (index: number) => T): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(read(items.length));
    return items;
  }

  numbers(count: number, what: string, range: Range = {}): number[] {
    return this.repeat(count, () => this.number(what, range));
  }

  /** Lower edges of bins, which must rise. */
  edges(count: number, what: string): number[] {
    const edges = this.numbers(count, what);
    const fall = edges.findIndex((edge, bin) => bin > 0 && edge <= edges[bin - 1]);
    if (fall > 0) this.fail(`${what} must rise, but ${edges[fall]} follows ${edges[fall - 1]}.`);
    return edges;
  }

  row(width: number, what: string): Row {
    const found = this.leftOnLine();
    const place = this.placeOf(this.position);
    if (found > 0 && found !== width) {
      const message = `this line has ${found} values where ${what} takes ${width}, which may be the cause.`;
      this.ragged ??= { ...place, message };
    }
    return { values: this.numbers(width, what), place };
  }

  /** Rows up to the one that ends the list, by default with -9999. That row is as wide as the others. */
  list(width: number, what: string, ends = (first: number): boolean => first === endOfList): Row[] {
    const rows: Row[] = [];
    for (;;) {
      const row = this.row(width, `a row of ${what}`);
      if (ends(row.values[0])) return rows;
      rows.push(row);
    }
  }

  /** Reads a code and returns its name in the table of options, noting a refusal if the table says so. */
  choice<Name extends string>(option: Choice<Name>): Name {
    return this.named(option, this.integer(`"${option.title}"`));
  }

  /** As `choice`, for a code that has been read. */
  named<Name extends string>(option: Choice<Name>, code: number, place = this.place): Name {
    const names = Object.keys(option.codes) as Name[];
    const listed = names.find((candidate) => option.codes[candidate].code === code);
    const name = listed ?? option.unlisted?.(code);
    if (name === undefined) {
      const codes = names.map((candidate) => option.codes[candidate].code).join(', ');
      return this.fail(
        `${code} is not a choice for "${option.title}" in SS3 ${this.version}. The choices are ${codes}.`,
        place,
      );
    }
    if (listed === undefined) {
      const { code: taken, title } = option.codes[name];
      const message = `SS3's manual has no ${option.title} ${code}. As in SS3, it is read as ${taken} (${title}).`;
      this.findings.warn(place, `${message} Check that this was meant.`);
    }
    this.findings.choose(option, name, place);
    return name;
  }

  /** Notes that the model uses a feature, which is refused if the table says so. */
  use(feature: Feature, place = this.place): void {
    this.findings.use(feature, place);
  }

  /** Stops at a refused feature, past which the file cannot be followed. */
  refuse(feature: Feature, place = this.place): never {
    this.use(feature, place);
    throw new InputError(this.findings.errors);
  }

  /** The 999 with which SS3 checks that it has read the right number of values. */
  end(): void {
    const value = this.number('the closing 999');
    if (value !== 999) this.fail(`expected the closing 999, but found ${value}. A value above is missing or extra.`);
  }
}
