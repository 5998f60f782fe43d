import { InputError, type Problem } from '../../spec/problems.js';
import type { Choice, Feature } from './options/index.js';

/** A line of an SS3 file. */
export interface Place {
  file: string;
  line: number;
}

/** Gathers refusals, errors and warnings, so that all are reported at once and each only once. */
export class Findings {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  private readonly seen = new Set<string>();

  /** Input that SS3 itself would stop at. */
  error(place: Place, message: string): void {
    this.add(this.errors, { ...place, message });
  }

  warn(place: Place, message: string): void {
    this.add(this.warnings, { ...place, message });
  }

  /** Notes that the model uses a feature, which is refused if the table of options says so. */
  use({ title, support, note }: Feature, place: Place): void {
    if (support === 'refused') this.refuse(title, note, place);
  }

  /** As `use`, for one of an option's codes. */
  choose<Name extends string>(option: Choice<Name>, name: Name, place: Place): void {
    const { code, title, support, note } = option.codes[name];
    if (support === 'refused') this.refuse(`${option.title} ${code} (${title})`, note, place);
  }

  throwIfAny(): void {
    if (this.errors.length > 0) throw new InputError(this.errors);
  }

  private refuse(title: string, remedy: string | undefined, place: Place): void {
    this.error(place, `not supported: ${title}.${remedy ? ` ${remedy}` : ''}`);
  }

  private add(list: Problem[], problem: Problem): void {
    const key = `${problem.file} ${problem.message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    list.push(problem);
  }
}
