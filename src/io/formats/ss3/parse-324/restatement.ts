import type { Place } from '../findings.js';
import { Reader, type Row } from '../parse/reader.js';

interface Line {
  values: (number | string)[];
  place: Place;
}

/**
 * A file of SS3 3.24, set out row by row as 3.30 has it, so that one parser gives both their meaning.
 * Each row keeps the place that it came from, and that very object becomes the place of what is parsed from it.
 */
export class Restatement {
  private readonly parts: (Line | Restatement)[] = [];

  constructor(readonly source: Reader) {}

  add(values: Line['values'], place = this.source.place): void {
    this.parts.push({ values, place });
  }

  /** Rows, and the row of this width that ends a list. */
  addList(rows: Line[], width: number): void {
    for (const { values, place } of rows) this.add(values, place);
    this.add([-9999, ...Array<number>(width - 1).fill(0)]);
  }

  /** Keeps room for rows that are known only later. */
  gap(): Restatement {
    const gap = new Restatement(this.source);
    this.parts.push(gap);
    return gap;
  }

  /** Reads a value that both versions have, and passes it on. */
  copy(what: string): number {
    return this.passed(this.source.number(what));
  }

  copyCount(what: string, range?: { min?: number; max?: number }): number {
    return this.passed(this.source.count(what, range));
  }

  copyEach(count: number, what: string): number[] {
    return this.source.repeat(count, () => this.copy(what));
  }

  copyRows(count: number, width: number, what: string): Row[] {
    const rows = readRows(this.source, count, width, what);
    for (const { values, place } of rows) this.add(values, place);
    return rows;
  }

  /** Passes on a value that has been read. */
  passed(value: number): number {
    this.add([value]);
    return value;
  }

  reader(): Reader {
    const lines = this.lines();
    const text = lines.map(({ values }) => values.join(' ')).join('\n');
    const places = lines.map(({ place }) => place);
    return new Reader(this.source.file, text, this.source.findings, { version: '3.24', places });
  }

  private lines(): Line[] {
    return this.parts.flatMap((part) => (part instanceof Restatement ? part.lines() : part));
  }
}

export function readRows(reader: Reader, count: number, width: number, what: string): Row[] {
  return reader.repeat(count, () => reader.row(width, what));
}

/** A negative number of rows is none, and is how some files switch a table off. */
export function countRows(reader: Reader, what: string): number {
  return Math.max(0, reader.count(`rows of ${what}`, { min: -Infinity, max: 1e7 }));
}

/** A list as 3.24 has it: the number of rows, and then the rows. */
export function countedRows(reader: Reader, width: number, what: string): Row[] {
  return readRows(reader, countRows(reader, what), width, `a row of ${what}`);
}
