/** The uncertainty of the random effects: their own, and what they take from the fixed effects. */
import { addScaled, dot, entriesAt } from '../../numerics/dense.js';
import type { Followers } from '../uncertainty/covariance.js';
import type { ProfiledHessian } from './curvature.js';

/**
 * With V the covariance of the fixed effects and R the slopes of the mode against them, that of the random effects is
 * H⁻¹ + R·V·Rᵀ, and R·V is between the two. H must still be factored at the mode. `slopes` are those of all parameters
 * against their search scale, which for a random effect is its natural one.
 */
export function randomEffectsFollowing(profiled: ProfiledHessian, slopes: Float64Array): Followers {
  const { marginal, places, responses } = profiled;
  const { random, size } = marginal;
  const column = new Float64Array(random.length);
  return {
    places: random,
    follow(change) {
      column.fill(0);
      places.forEach((place, k) => addScaled(column, change[place], responses[k]));
      random.forEach((place, i) => (change[place] = column[i]));
    },
    complete(covariance) {
      const ofFixed = places.map((place) => entriesAt(covariance.subarray(place * size), places));
      for (const [i, row] of random.entries()) {
        const own = Float64Array.from(places, (place, k) => responses[k][i] / slopes[place]);
        column.fill(0)[i] = 1;
        marginal.hessian.solve(column);
        places.forEach((place, k) => {
          const between = (covariance[row * size + place] = covariance[place * size + row] = dot(ofFixed[k], own));
          addScaled(column, between / slopes[place], responses[k]);
        });
        for (let j = 0; j < random.length; j++) covariance[row * size + random[j]] = column[j];
      }
    },
  };
}
