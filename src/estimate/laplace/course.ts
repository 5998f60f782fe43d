/** The course of a fit with random effects. See docs/random-effects.md. */
import { addScaled } from '../../numerics/dense.js';
import { InputError } from '../../spec/problems.js';
import { matchCatches } from '../search/catch-matching.js';
import { courseOf, type Course } from '../search/course.js';
import { descend, type Descent } from '../search/descend.js';
import type { Fitting } from '../search/subproblem.js';
import { warmCurvature } from '../search/warm-curvature.js';
import { determinantHessian, profiledHessian } from './curvature.js';
import { dispersionsOf } from './dispersions.js';
import { randomEffectsFollowing } from './followers.js';
import { Marginal } from './marginal.js';
import type { InnerFailure } from './mode.js';

/** The places of the random effects that are not held, by year. */
export function randomEffectsOf({ model: { parameters }, free }: Pick<Fitting, 'model' | 'free'>): number[] {
  const yearOf = (place: number): number => parameters[place].year ?? 0;
  return free.filter((place) => parameters[place].integrated).sort((a, b) => yearOf(a) - yearOf(b));
}

/** With more fixed effects than this, the fishing rates follow the others in the determinant's Hessian. */
const mostLeading = 150;

/** Random effects are states if one product reads this many columns of their Hessian. */
const sparsityOfStates = 4;

/** A failure of the inner problem is named if it is among this many of the last evaluations. */
const recent = 30;

function inWords({ model }: Fitting, { cause, place }: InnerFailure): string {
  const { name } = model.parameters[place];
  return {
    'not-finite': `the objective or its derivatives in ${name} are not finite`,
    'not-converged': `the search for their mode did not converge, and its largest gradient is for ${name}`,
    'not-a-minimum': `their Hessian is not positive definite at ${name}`,
    'nearly-singular': `their Hessian is nearly singular in ${name}, so the Laplace approximation does not hold`,
  }[cause];
}

export class IntegratedCourse implements Course {
  readonly fitting: Fitting<Marginal>;
  obstacle?: string;
  private readonly marginal: Marginal;
  private readonly isDispersion: (place: number) => boolean;

  constructor(
    private readonly joint: Fitting,
    start: Float64Array,
  ) {
    const { parameters } = joint.model;
    const dispersions = dispersionsOf(joint.model);
    this.isDispersion = (place) => dispersions.has(parameters[place].name);
    this.marginal = new Marginal(joint.objective, randomEffectsOf(joint), start);
    this.fitting = {
      ...joint,
      objective: this.marginal,
      free: joint.free.filter((place) => !parameters[place].integrated),
    };
  }

  private lateFailure(): string | undefined {
    const { failure } = this.marginal;
    if (!failure || failure.since > recent) return undefined;
    return `The inner problem, which finds the random effects, failed near this point: ${inWords(this.joint, failure)}. Try other starting values, or bound or fix the sd of these deviations.`;
  }

  /** The point with its random effects at their mode. Without a mode there is no objective to report. */
  private settled(point: Float64Array): Float64Array {
    const mode = this.marginal.modeAt(point);
    if (!mode) throw new InputError(`The random effects cannot be integrated out. ${this.lateFailure()}`);
    return mode;
  }

  /** The marginal's Hessian but for the determinant's curvature in all that is not a dispersion, which is slight. */
  private readonly roughHessianAt = async (point: Float64Array): Promise<Float64Array | undefined> => {
    const { marginal, joint } = this;
    const places = this.fitting.free;
    const mode = marginal.modeAt(point);
    const profiled = mode && (await profiledHessian(joint, { marginal, mode, places }));
    if (!profiled) return undefined;
    const leading = [...places.keys()].filter((position) => this.isDispersion(places[position]));
    const determinant = leading.length > 0 && (await determinantHessian(joint, profiled, { leading }));
    if (determinant) addScaled(profiled.matrix, 1, determinant);
    return profiled.matrix;
  };

  /** It ends early if it is drawn to where the Hessian is singular, as there is no minimum there to find. */
  async descend(point: Float64Array, descent: Descent = {}): Promise<Float64Array> {
    const { marginal, roughHessianAt: hessianAt } = this;
    const mayEndAt = (): boolean => marginal.failure?.cause === 'nearly-singular' && marginal.failure.since === 0;
    const start = this.settled(point);
    const end = await descend(this.fitting, start, {
      ...descent,
      latest: marginal.latest,
      hessianAt,
      leastGain: Infinity,
      mayEndAt,
    });
    this.obstacle = this.lateFailure();
    return this.settled(end);
  }

  /** States are too many for the penalised search, and their marginal is cheap. */
  private hasStates(): boolean {
    const { random, hessian } = this.marginal;
    return random.length > sparsityOfStates * hessian.colours && this.fitting.free.length < mostLeading;
  }

  /** A joint gradient costs a small part of a marginal one, so the penalised search explores, with the dispersions held. */
  private explore(start: Float64Array): Promise<Float64Array> {
    const { joint } = this;
    return courseOf({ ...joint, free: joint.free.filter((place) => !this.isDispersion(place)) }).search(start, false);
  }

  async search(start: Float64Array, isWarm: boolean): Promise<Float64Array> {
    const { joint, marginal } = this;
    const { evaluateOnly, warmStart, rivals, backend = 'float64' } = joint.options;
    const mayDescend = !rivals && backend === 'float64';
    if (evaluateOnly || this.fitting.free.length === 0) return this.settled(start);
    if (mayDescend && isWarm && marginal.modeAt(start)) {
      return this.descend(start, { guide: warmStart && warmCurvature(this.fitting, warmStart) });
    }
    const direct = mayDescend && this.hasStates() && marginal.modeAt(matchCatches(joint, start));
    return this.descend(direct || (await this.explore(start)));
  }

  async hessianAt(mode: Float64Array, places: readonly number[]): ReturnType<Course['hessianAt']> {
    const { joint, marginal } = this;
    const profiled = await profiledHessian(joint, { marginal, mode, places });
    const follows = (position: number): boolean =>
      places.length > mostLeading && joint.model.parameters[places[position]].role === 'fishing-rate';
    const positions = [...places.keys()];
    const parts = { leading: positions.filter((position) => !follows(position)), following: positions.filter(follows) };
    const determinant = profiled && (await determinantHessian(joint, profiled, parts));
    if (!determinant || !marginal.modeAt(mode)) return void (this.obstacle = this.lateFailure());
    addScaled(profiled.matrix, 1, determinant);
    return { matrix: profiled.matrix, followers: randomEffectsFollowing(profiled, joint.scale.slopes(mode)) };
  }
}
