/** Recruits from spawning output, for the fitted years and projections alike. */
import { blend } from '../../numerics/tensor-algebra.js';
import { add, constant, div, mul, sigmoid, sub, whereGreater, type Operand, type Tensor } from '../../tensor/index.js';
import type { Scope } from '../parameters/scope.js';
import { medianRecruits, type Curves } from './stock-recruit.js';

/** The recruits of one spawning. */
export interface Recruits {
  /** [pool] */
  numbers: Tensor;
  /** How they came about. Only compensation asks. */
  origin?: {
    curves: Curves;
    /** The spawning output that sets how crowded they are, [pool]. */
    spawn: Tensor;
    /** The factor e^ε by which a deviation has multiplied them, [pool]. */
    deviation?: Tensor;
  };
}

/** All that sets a year's recruits but spawning output. Each is by [pool]. */
export interface RecruitmentTerms {
  curves: Curves;
  /** 1 where recruits follow the curve, and 0 where `level` takes its place. Default 1. */
  onCurve?: Operand;
  /** The recruits of the pools that are off the curve, before any deviation. 0 in the others. */
  level?: Operand;
  /** 1 where spawning output sets how crowded the young are, and 0 where they are as in an unfished stock. Default `onCurve`. */
  crowdedBySpawn?: Operand;
  /** e^ε, less any bias correction. */
  deviation: Tensor;
  /** The deviation times all else that multiplies recruits, such as a regime. Default: the deviation. */
  multiplier?: Tensor;
}

/** Keeps 0 / 0 out of a stock that has died out. */
const tiny = 1e-30;

/** On the survival curve no deviation gives more recruits, [pool], than were born. The limit is smooth. */
function withinBirths({ spec }: Scope, recruits: Tensor, spawn: Tensor): Tensor {
  const isLimited = Object.values(spec.recruitment).map(({ curve }) => curve === 'survival');
  if (!isLimited.some(Boolean)) return recruits;
  const isOver = sigmoid(mul(100, sub(div(recruits, add(spawn, tiny)), 1)));
  return add(recruits, blend(isLimited, mul(isOver, sub(spawn, recruits)), 0));
}

/** The median × e^ε (Porch, eq. 8). */
export function recruitsFrom(scope: Scope, spawn: Tensor, terms: RecruitmentTerms): Recruits {
  const { curves, onCurve = 1, level = 0, crowdedBySpawn = onCurve, deviation, multiplier = deviation } = terms;
  const added = Object.values(scope.spec.recruitment).map((pool) => pool.addedSpawn ?? 0);
  const births = added.some(Boolean)
    ? add(
        spawn,
        scope.once([recruitsFrom], () => constant(added)),
      )
    : spawn;
  const median = onCurve === 0 ? level : add(mul(onCurve, medianRecruits(curves, births)), level);
  const crowding = crowdedBySpawn === 1 ? spawn : whereGreater(crowdedBySpawn, 0, spawn, curves.spawn);
  return {
    numbers: withinBirths(scope, mul(median, multiplier), births),
    origin: { curves, spawn: crowding, deviation },
  };
}
