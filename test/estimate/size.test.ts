import { describe, expect, it } from 'vitest';
import { supportOf } from '../../src/diagnostics/posterior/preconditioner.js';
import { optimise } from '../../src/estimate/search/converge.js';
import { uncertaintyOf } from '../../src/estimate/uncertainty/covariance.js';
import { refuseLargeErrors } from '../../src/estimate/uncertainty/size.js';
import { buildModel } from '../../src/model/model.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallFleet, smallModel } from '../models.js';

/** A deviation for each of 100 ages in each year, and no other parameter. */
function modelOf(years: number) {
  const fleets = { trawl: smallFleet({ selectivity: { age: 1, ageDeviations: { sd: 0.2 } } }) };
  const stocks = { snapper: { naturalMortality: 0.2, weight: 1, fecundity: { age: 1 } } };
  return buildModel(
    parseSpec(smallModel({ years: { first: 1, last: years }, ages: { first: 1, last: 100 }, stocks, fleets })),
  );
}

describe('the covariance', () => {
  it('takes one matrix beside the Hessian, though some parameters are held', () => {
    // The Hessian of an autoregression of variance 1 and correlation 0.5, in all places but 0 and 300. Its inverse is 0.5^lag.
    const size = 600;
    const places = [...Array(size).keys()].filter((place) => place % 300 !== 0);
    const count = places.length;
    const hessian = new Float64Array(count ** 2).map((_, place) => {
      const [i, j] = [Math.floor(place / count), place % count];
      return i === j ? (i % (count - 1) === 0 ? 4 / 3 : 5 / 3) : Math.abs(i - j) === 1 ? -2 / 3 : 0;
    });
    const at = { point: new Float64Array(size), gradient: new Float64Array(size) };
    const slopes = new Float64Array(size).map((_, place) => 1 + place / size);
    const before = process.memoryUsage().arrayBuffers;
    const { covariance } = uncertaintyOf(hessian, at, { places, slopes });
    expect((process.memoryUsage().arrayBuffers - before) / covariance.byteLength).toBeLessThan(1.7);

    const positions = [...Array(size).keys()].map((place) => places.indexOf(place));
    const errors = covariance.map((value, place) => {
      const [row, column] = [Math.floor(place / size), place % size];
      const [i, j] = [positions[row], positions[column]];
      return Math.abs(value - (i < 0 || j < 0 ? 0 : 0.5 ** Math.abs(i - j) * slopes[row] * slopes[column]));
    });
    expect(errors.every((error) => error < 1e-12)).toBe(true);
  });
});

describe('a model that is too large', () => {
  it('for a Hessian is refused before any search or chain', async () => {
    const model = modelOf(161);
    await expect(optimise({ model }, {})).rejects.toThrow(/16,100 parameters.* 16,000.*--no-hessian/);
    expect(() => supportOf(model, model, 'log-uniform')).toThrow('The sampler needs one');
    expect(() => refuseLargeErrors(modelOf(160))).not.toThrow();
  });

  it('for the Jacobian of its yearly estimates is refused too', () => {
    const layout = { years: Array(1000), stocks: Array(10), habitats: Array(2) };
    expect(() => refuseLargeErrors({ parameters: Array(6000), layout })).toThrow('50,000 yearly estimates');
  });

  it('for any fit is refused as it is built', () => {
    expect(() => modelOf(1400)).toThrow(/100,000 parameters.*ageDeviations\.1001\.1\./);
  });
});
