/** The R text that ADMB2R and R's `dput` write: nested calls of `structure`, `list` and `c`. Nothing in it is run. */
import { InputError } from '../../../../spec/problems.js';

/** A list, or a vector of numbers or of strings. */
export interface RValue {
  /** Where it starts in the text. */
  offset: number;
  items: RValue[];
  names: string[];
  strings: string[];
  /** Missing values are NaN. Long vectors that no one asks for are never converted. */
  numbers(): number[];
  /** By their names in lower case, without a leading dot. */
  attributes: Map<string, RValue>;
}

const deepest = 20;
const longestRange = 1e6;
const blank = /(?:\s+|#.*)*/y;
const argumentName = /(?:([A-Za-z.][\w.]*)|`([^`]*)`|"([^"\n]*)")\s*=/y;
const call = /([A-Za-z.][\w.]*)\s*\(/y;
const quoted = /"((?:[^"\\\n]|\\.)*)"/y;
const atom = /[^\s,()"=]+/y;
const plainNumbers = /[^()"=]*\)/y;
const missing = /^(NA(_\w+_)?|[-+]?(nan(\(ind\))?|inf|1\.#\w+.*)|NULL)$/i;

/** BAM's own mark of a missing value. */
const absent = -99999;

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

export function parseRdat(text: string, file: string): RValue {
  let at = 0;
  const fault = (message: string, offset = at): InputError =>
    new InputError({ file, line: lineAt(text, offset), message });

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  }

  function unexpected(): InputError {
    if (text.slice(at).trim() === '')
      return fault(
        'ends in the middle of a value, so it has been cut short. Copy it again, or run BAM again.',
        text.trimEnd().length,
      );
    return fault(
      `cannot be read from "${text.slice(at, at + 20).split(/[\r\n]/)[0]}" on. An .rdat is the R text that BAM writes.`,
    );
  }

  function numbersIn(from: number, to: number): number[] {
    const numbers: number[] = [];
    let offset = from;
    for (const piece of text.slice(from, to).split(',')) {
      const word = piece.trim();
      const value = word === '' ? NaN : Number(word);
      const ends = Number.isNaN(value) && /^(-?\d+)L?:(-?\d+)L?$/.exec(word);
      if (Number.isFinite(value)) numbers.push(value === absent ? NaN : value);
      else if (missing.test(word)) numbers.push(NaN);
      else if (/^(TRUE|FALSE|-?\d+L)$/.test(word)) numbers.push(word === 'TRUE' ? 1 : parseInt(word) || 0);
      else if (ends && Number(ends[2]) - Number(ends[1]) < longestRange)
        for (let each = Number(ends[1]); each <= Number(ends[2]); each++) numbers.push(each);
      else if (word !== '' || piece.length < to - from)
        throw fault(`"${word.slice(0, 30)}" is not a number.`, offset + piece.indexOf(word));
      offset += piece.length + 1;
    }
    return numbers;
  }

  const valueAt = (offset: number, parts: Partial<RValue>): RValue => ({
    offset,
    items: [],
    names: [],
    strings: [],
    numbers: () => [],
    attributes: new Map(),
    ...parts,
  });

  function argumentsOf(depth: number): Pick<RValue, 'items' | 'names'> {
    const [items, names]: [RValue[], string[]] = [[], []];
    for (take(blank); text[at] !== ')'; take(blank)) {
      if (items.length > 0) {
        if (text[at] !== ',') throw unexpected();
        at++;
        take(blank);
      }
      names.push(take(argumentName)?.slice(1).find(Boolean) ?? '');
      items.push(value(depth + 1));
    }
    at++;
    return { items, names };
  }

  function value(depth: number): RValue {
    take(blank);
    const start = at;
    if (depth > deepest) throw unexpected();
    const string = take(quoted);
    if (string) return valueAt(start, { strings: [string[1]] });
    const called = take(call)?.[1];
    const from = at;
    if (called === undefined ? take(atom) : called === 'c' && take(plainNumbers)) {
      const to = called ? at - 1 : at;
      return valueAt(start, { numbers: () => numbersIn(from, to) });
    }
    if (called === undefined) throw unexpected();
    const { items, names } = argumentsOf(depth);
    if (called === 'list') return valueAt(start, { items, names });
    if (called === 'c') {
      const strings = items.flatMap((item) => item.strings);
      return valueAt(start, { items, names, strings, numbers: () => items.flatMap((item) => item.numbers()) });
    }
    if (called !== 'structure' || items.length === 0) return valueAt(start, {});
    const attributes = new Map(
      items.slice(1).map((item, place) => [names[place + 1].replace(/^\./, '').toLowerCase(), item]),
    );
    return { ...items[0], attributes, names: attributes.get('names')?.strings ?? items[0].names };
  }

  return value(0);
}
