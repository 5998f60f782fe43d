import { formatProblem, InputError, type Problem } from '../../../spec/problems.js';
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
  /** Refusals that wait until the advice that they bear on is asked for. */
  readonly deferred = { referencePoints: new Set<string>(), projections: new Set<string>() };
  private readonly seen = new Set<string>();

  /** Input that SS3 itself would stop at. */
  error(place: Place, message: string): void {
    this.add(this.errors, { ...place, message });
  }

  warn(place: Place, message: string): void {
    this.add(this.warnings, { ...place, message });
  }

  /** Notes that the model uses a feature, which is refused or gets a warning if the table of options says so. */
  use({ title, support, note, differs }: Feature, place: Place): void {
    if (support === 'followed in part') this.warn(place, `${differs} may differ from SS3's with ${title}. ${note}`);
    const message = `not supported: ${title}.${note ? ` ${note}` : ''}`;
    if (support === 'refused') this.error(place, message);
    if (support !== 'refused in reference points' && support !== 'refused in projections') return;
    const ofProjections = support === 'refused in projections';
    this.deferred[ofProjections ? 'projections' : 'referencePoints'].add(formatProblem({ ...place, message: title }));
    this.warn(
      place,
      `${message} The model can be fitted, but ${ofProjections ? 'not projected' : 'gives no reference points'}.`,
    );
  }

  /** As `use`, for one of an option's codes. */
  choose<Name extends string>(option: Choice<Name>, name: Name, place: Place): void {
    const chosen = option.codes[name];
    this.use({ ...chosen, title: `${option.title} ${chosen.code} (${chosen.title})` }, place);
  }

  throwIfAny(): void {
    if (this.errors.length > 0) throw new InputError(this.errors);
  }

  private add(list: Problem[], problem: Problem): void {
    const key = `${problem.file} ${problem.message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    list.push(problem);
  }
}
