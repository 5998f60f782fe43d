/** The stock-recruit curves that level off at R0, and do not fit the one formula of the others. */
import {
  add,
  complement,
  div,
  exp,
  log,
  maximum,
  minimum,
  mul,
  neg,
  pow,
  sigmoid,
  sub,
  whereGreater,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';

/** One pool's curve. φ is spawn over its unfished level. */
export interface LevellingCurve {
  /** R / R0 */
  relative(depletion: Tensor): Tensor;
  /** The slope of its logarithm against log φ. */
  elasticity(depletion: Tensor): Tensor;
  /** R / R0 in equilibrium at a spawning potential ratio. 0 past collapse. */
  sustained(ratio: Tensor): Tensor;
}

const tiny = 1e-30;

/** Rounds the hockey stick's corner over about a hundredth of unfished spawn, so that it has a derivative. */
const sharpness = 1000;

/** A line from `floor` at φ = 0 to 1 at the `breakpoint` (Barrowman and Myers, 2000). `sustained` has a sharp corner. */
export function hockeyStick(breakpoint: Operand, floor: Operand): LevellingCurve {
  const slope = div(complement(floor), breakpoint);
  const isBelow = (depletion: Tensor): Tensor => sigmoid(mul(sharpness, sub(breakpoint, depletion)));
  const relative = (depletion: Tensor): Tensor => {
    const below = isBelow(depletion);
    return add(mul(below, add(floor, mul(slope, depletion))), complement(below));
  };
  return {
    relative,
    elasticity(depletion) {
      const below = isBelow(depletion);
      const bend = mul(mul(sharpness, complement(below)), sub(breakpoint, depletion));
      return div(mul(mul(depletion, slope), mul(below, add(1, bend))), add(relative(depletion), tiny));
    },
    sustained: (ratio) => whereGreater(ratio, breakpoint, 1, div(floor, maximum(complement(mul(slope, ratio)), tiny))),
  };
}

/** R / R0 = φ·α^((1 − φ)ᵖ) (Punt and Cope, 2019), and 1 above unfished spawn. */
export function rickerPower(logAlpha: Operand, power: Operand): LevellingCurve {
  const room = (depletion: Tensor): Tensor => maximum(complement(depletion), tiny);
  const gain = (depletion: Tensor): Tensor => mul(logAlpha, pow(room(depletion), power));
  return {
    relative: (depletion) => mul(minimum(depletion, 1), exp(gain(depletion))),
    elasticity: (depletion) =>
      whereGreater(1, depletion, complement(div(mul(mul(power, depletion), gain(depletion)), room(depletion))), 0),
    sustained(ratio) {
      const needed = maximum(div(neg(log(ratio)), logAlpha), tiny);
      return whereGreater(ratio, 1, 1, maximum(0, div(complement(pow(needed, div(1, power))), ratio)));
    },
  };
}
