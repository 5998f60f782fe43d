import { closest, distance } from 'fastest-levenshtein';

/** One thing wrong with, or worth knowing about, a user's input. */
export interface Problem {
  /** The cause and the remedy, in a colleague's words. */
  message: string;
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Where in the spec, for input that did not come from a file: `['fleets', 'handline', 'habitats', 0]`. */
  path?: (string | number)[];
}

/** `data/indices.csv:41: fleet "Video_Eest" is not in model.yaml. Did you mean "Video_East"?` */
export function formatProblem({ message, file, line, path }: Problem): string {
  const place = file === undefined ? path?.join('.') : line === undefined ? file : `${file}:${line}`;
  return place ? `${place}: ${message}` : message;
}

/** Bad input, with every problem that was found. The command line exits with status 2. */
export class InputError extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[] | Problem | string) {
    const list = typeof problems === 'string' ? [{ message: problems }] : [problems].flat();
    super(list.map(formatProblem).join('\n'));
    this.name = 'InputError';
    this.problems = list;
  }
}

/** The remedy for a name that is not known: the nearest valid one, or else the choices. Starts with a space. */
export function suggest(name: string, valid: readonly string[]): string {
  if (valid.length === 0) return '';
  const lowered = valid.map((candidate) => candidate.toLowerCase());
  const nearest = closest(name.toLowerCase(), lowered);
  if (distance(name.toLowerCase(), nearest) <= Math.max(2, name.length / 3)) {
    return ` Did you mean "${valid[lowered.indexOf(nearest)]}"?`;
  }
  return ` The choices are ${valid.slice(0, 12).join(', ')}${valid.length > 12 ? ', …' : ''}.`;
}
