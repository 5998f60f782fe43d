import type { Choice } from '../../options/entries.js';

type Values = number | string | boolean | Values[];

/** The text of one SS3 file, as lines of values with comments. */
export class Sheet {
  private readonly lines: string[];

  constructor(title: string) {
    this.lines = ['#V3.30.25', `#C ${title}, written by otolith`];
  }

  get text(): string {
    return `${this.lines.join('\n')}\n`;
  }

  put(values: Values, comment?: string): void {
    const words = ([values] as unknown[])
      .flat(Infinity)
      .map((value) => (typeof value === 'boolean' ? Number(value) : value));
    if (words.length > 0) this.lines.push(words.join(' ') + (comment ? ` # ${comment}` : ''));
  }

  /** The code of an option, with its title and that of the choice. */
  choose<Name extends string>(option: Choice<Name>, name: Name): void {
    this.put(option.codes[name].code, `${option.title}: ${option.codes[name].title}`);
  }

  heading(text: string): void {
    this.lines.push('#', `#_${text}`);
  }

  /** Rows under their column names, and the row of that width which ends them. */
  list(columns: string, rows: Values[][], { width = columns.split(' ').length, end = -9999 } = {}): void {
    this.heading(columns);
    for (const row of rows) this.put(row);
    this.put([end, Array<number>(width - 1).fill(0)], 'terminator');
  }
}

export const codeOf = <Name extends string>(option: Choice<Name>, name: Name): number => option.codes[name].code;
