/** The numbers of a `.dat`, named and shaped by the `init_` declarations of its template. None of the template's code is run. */
import { InputError, type Problem } from '../../../../spec/problems.js';

/** A number, a vector, or a matrix row by row. */
export interface Input {
  name: string;
  values: number[];
  line: number;
}

export interface TextFile {
  file: string;
  text: string;
}

interface Declaration {
  name: string;
  /** The lowest and highest index of each axis, as arithmetic on earlier values. */
  bounds: string[];
  line: number;
}

const endMark = 999;
const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

/** The numbers of each line that has any. */
function linesOf({ file, text }: TextFile): Input[] {
  const lines: Input[] = [];
  for (const [place, content] of text.split(/\r\n?|\n/).entries()) {
    const words = content
      .replace(/#.*/, '')
      .split(/[\s,]+/)
      .filter(Boolean);
    const odd = words.findIndex((word) => !Number.isFinite(Number(word)));
    const values = words.slice(0, odd < 0 ? undefined : odd).map(Number);
    if (values.length > 0) lines.push({ name: '', values, line: place + 1 });
    if (odd < 0) continue;
    // ADMB stops reading at the end mark, so anything may follow it.
    if (lines.at(-1)?.values.at(-1) === endMark) break;
    throw new InputError({
      file,
      line: place + 1,
      message: `"${words[odd].slice(0, 30)}" is not a number. Start a comment with #.`,
    });
  }
  return lines;
}

/** The declarations of the data section, and the sizes that it defines as arithmetic, such as `nyrs=endyr-styr+1`. */
function declarationsOf({ file, text }: TextFile): { declarations: Declaration[]; sizes: Map<string, string> } {
  const code = text.replace(/\r\n?/g, '\n').replace(/\/\/.*|\/\*[\s\S]*?\*\/|"[^"\n]*"/g, blanked);
  const start = code.search(/^\s*DATA_SECTION/m);
  if (start < 0) throw new InputError({ file, message: 'has no DATA_SECTION, so it is not a template of BAM.' });
  const end = code.search(/^(?!DATA_)[A-Z_]+_SECTION(?![\s\S]*^DATA_SECTION)/m);
  const section = blanked(code.slice(0, start)) + code.slice(start, end < 0 ? undefined : end);
  const definitions = section.matchAll(/(?:^|[;!])[ \t]*(?:(?:const|int|double)\s+)*(\w+)\s*=([\w \t.+*/()-]+)(?=;)/gm);
  const declared = section.replace(/\bLOC(AL)?_CALCS\b[\s\S]*?\bEND_CALCS\b|!!.*/g, blanked);
  return {
    sizes: new Map([...definitions].map(([, name, expression]) => [name, expression])),
    declarations: declared.split('\n').flatMap((content, place) =>
      [...content.matchAll(/\binit_\w+\s+(\w+)\s*(?:\(([^;]*)\))?/g)].map(([, name, bounds]) => ({
        name,
        bounds: bounds?.split(',') ?? [],
        line: place + 1,
      })),
    ),
  };
}

/** The value of sums, products and brackets of numbers and names. NaN for anything else. */
function arithmetic(expression: string, valueOf: (name: string) => number): number {
  const words = expression.match(/\d+\.?\d*|\w+|\S/g) ?? [];
  function factor(): number {
    const word = words.shift() ?? '';
    if (word === '-') return -factor();
    if (word === 'int' || word === 'double') return factor();
    if (word !== '(') return /^\d/.test(word) ? Number(word) : valueOf(word);
    const inner = sum();
    return words.shift() === ')' ? inner : NaN;
  }
  function product(): number {
    let value = factor();
    while (words[0] === '*' || words[0] === '/') value = words.shift() === '*' ? value * factor() : value / factor();
    return value;
  }
  function sum(): number {
    let value = product();
    while (words[0] === '+' || words[0] === '-') value = words.shift() === '+' ? value + product() : value - product();
    return value;
  }
  const value = words.length > 100 ? NaN : sum();
  return words.length > 0 ? NaN : value;
}

/** Without names, each line is an input, and so is each run of lines of one length. */
function byLines(lines: Input[]): Input[] {
  const runs: Input[][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    if (run?.[0].values.length === line.values.length) run.push(line);
    else runs.push([line]);
  }
  const matrices = runs.filter((run) => run.length > 2 && run[0].values.length > 1);
  return [...lines, ...matrices.map((run) => ({ ...run[0], values: run.flatMap(({ values }) => values) }))];
}

export function readInputs(dat: TextFile, template: TextFile | undefined, warnings: Problem[]): Input[] {
  const lines = linesOf(dat);
  if (!template) return byLines(lines);
  const numbers = lines.flatMap(({ values }) => values);
  const lineOf = lines.flatMap(({ values, line }) => values.map(() => line));
  const { declarations, sizes } = declarationsOf(template);
  const known = new Map<string, number>();
  let takesDefinitions = false;
  function valueOf(name: string): number {
    const definition = sizes.get(name);
    if (!known.has(name) && definition !== undefined) {
      takesDefinitions = true;
      // NaN stands in first, which ends a definition that leads back to itself.
      known.set(name, NaN);
      known.set(name, arithmetic(definition, valueOf));
    }
    return known.get(name) ?? NaN;
  }

  /** A size that the template's code defines may be changed by other code, so a misfit is then no fault of the `.dat`. */
  function misfit(problem: Problem): Input[] {
    if (!takesDefinitions || numbers.at(-1) !== endMark) throw new InputError(problem);
    warnings.push({ ...problem, message: `${problem.message} It is read without names.` });
    return byLines(lines);
  }

  const inputs: Input[] = [];
  let at = 0;
  for (const { name, bounds, line } of declarations) {
    const ends = bounds.map((bound) => Math.trunc(arithmetic(bound, valueOf)));
    const count = ends.reduce(
      (all, end, place) => (place % 2 === 0 ? all * Math.max(0, ends[place + 1] - end + 1) : all),
      1,
    );
    if (Number.isNaN(count)) {
      const message = `the size of ${name} is not arithmetic on earlier values, so the .dat is read without names.`;
      warnings.push({ file: template.file, line, message });
      return byLines(lines);
    }
    if (at + count > numbers.length) {
      const message = `ends before the last of the ${count} values of ${name}. It has been cut short, or belongs to another template.`;
      return misfit({ file: dat.file, line: lineOf.at(-1), message });
    }
    inputs.push({ name, values: numbers.slice(at, at + count), line: lineOf[at] });
    if (count === 1) known.set(name, numbers[at]);
    at += count;
  }
  if (at < numbers.length && numbers.at(-1) === endMark && numbers[at - 1] !== endMark) {
    const message = `has ${numbers.length - at} more numbers than its template reads. One is too many, or it belongs to another template.`;
    return misfit({ file: dat.file, line: lineOf[at], message });
  }
  return inputs;
}
