import { describe, expect, it } from 'vitest';
import { supportOf } from '../../src/diagnostics/posterior/preconditioner.js';
import { optimise } from '../../src/estimate/search/converge.js';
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
