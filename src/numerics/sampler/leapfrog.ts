/** Steps of Hamiltonian motion that shorten where the density bends sharply, after the WALNUTS sampler. */
import type { Differentiable } from '../../tensor/index.js';
import { addScaled, blankVector, dot } from '../dense.js';

/** A position, with the potential (the negative log density) and its gradient there. */
export interface Point {
  position: Float64Array;
  potential: number;
  gradient: Float64Array;
}

export interface State extends Point {
  momentum: Float64Array;
}

export interface Step {
  /** Left out if the way back would take other steps: to go on would then change the density. */
  state?: State;
  halvings: number;
  gradients: number;
}

/** A step is halved until the energy along it keeps within this range, but no more often than that. */
const energyRange = 2;
const mostHalvings = 6;

export function pointAt(target: Differentiable, position: Float64Array): Point {
  const gradient = blankVector(position.length);
  return { position, potential: target.valueAndGradient(position, gradient), gradient };
}

export function plus(base: Float64Array, addend: Float64Array, factor = 1): Float64Array {
  const result = blankVector(base.length);
  for (let i = 0; i < base.length; i++) result[i] = base[i] + factor * addend[i];
  return result;
}

export function energyOf({ potential, momentum }: State): number {
  const energy = potential + dot(momentum, momentum) / 2;
  return Number.isFinite(energy) ? energy : Infinity;
}

function leapfrog(target: Differentiable, from: State, step: number): State {
  const momentum = plus(from.momentum, from.gradient, -step / 2);
  const { position, potential, gradient } = pointAt(target, plus(from.position, momentum, step));
  addScaled(momentum, -step / 2, gradient);
  return { position, potential, gradient, momentum };
}

/** Crosses a step in the fewest equal leapfrogs that hold the energy steady. */
export function stepFrom(target: Differentiable, from: State, step: number): Step {
  let gradients = 0;

  function crossed(start: State, length: number, halvings: number): State | undefined {
    let state = start;
    const energies = [energyOf(start)];
    for (let part = 0; part < 2 ** halvings && energies[part] < Infinity; part++) {
      state = leapfrog(target, state, length / 2 ** halvings);
      gradients++;
      energies.push(energyOf(state));
      if (Math.max(...energies) - Math.min(...energies) > energyRange && halvings < mostHalvings) return undefined;
    }
    return state;
  }

  for (let halvings = 0; ; halvings++) {
    const state = crossed(from, step, halvings);
    if (!state) continue;
    for (let fewer = 0; fewer < halvings && energyOf(state) < Infinity; fewer++) {
      if (crossed(state, -step, fewer)) return { halvings, gradients };
    }
    return { state, halvings, gradients };
  }
}
