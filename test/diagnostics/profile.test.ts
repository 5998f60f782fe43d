import { beforeAll, describe, expect, it } from 'vitest';
import { planProfile, profileTask, summariseProfile } from '../../src/diagnostics/profile/profile.js';
import { shapeOf } from '../../src/diagnostics/profile/profile-shape.js';
import { findVariedParameter, membersAt } from '../../src/diagnostics/varied-parameter.js';
import { baseOf } from '../../src/diagnostics/task.js';
import { fitSpec } from '../../src/estimate/index.js';
import { total } from '../../src/numerics/lists.js';
import { assess, runTask, starterSpec } from './starter.js';

let base;
beforeAll(async () => void (base = await assess()));

async function profileOf(options, assessment = base) {
  const settings = planProfile(assessment, options);
  const batch = await runTask(profileTask, { ...baseOf(assessment), ...settings }, settings.values.length);
  return summariseProfile(assessment, settings, batch);
}

describe('a profile', () => {
  it('is of log R0 by default, has its minimum at the fit, and curves as the standard error says', async () => {
    const { parameter, points, curvatureError, interval, complete, warnings } = await profileOf({});
    const { value, standardError } = base.fit.parameters.find(({ name }) => name === parameter);
    expect([parameter, points.length, complete, warnings]).toEqual(['recruitment.snapper.logR0', 9, true, []]);
    const [lowest] = points.toSorted((a, b) => a.objective - b.objective);
    expect(lowest.value).toBe(value);
    expect(lowest.objective).toBeCloseTo(base.fit.objective, 8);
    expect(curvatureError / standardError).toBeCloseTo(1, 2);
    expect((interval.upper - interval.lower) / (2 * 1.96 * standardError)).toBeCloseTo(1, 1);
    for (const { objective, components } of points) {
      expect(total(components.map((component) => component.value))).toBeCloseTo(objective, 8);
    }
  });

  it.each([
    ['steepness', 0.6, (spec) => (spec.recruitment.snapper.steepness = 0.6)],
    ['M', 0.3, (spec) => (spec.stocks.snapper.naturalMortality = 0.3)],
    ['recruitment.snapper.deviations.weight', 2, (spec) => (spec.recruitment.snapper.deviations.weight = 2)],
  ])('of the fixed number %s equals a fit with it changed by hand', async (parameter, value, change) => {
    const { points, estimated } = await profileOf({ parameter, values: [value] });
    expect(estimated).toBe(false);
    expect(points[0].objective).toBeCloseTo((await fitSpec(starterSpec(change), { hessian: false })).objective, 7);
  });

  it('says loudly when it finds a better fit than the base run', async () => {
    const worse = { ...base, fit: { ...base.fit, objective: base.fit.objective + 5 } };
    const { warnings } = await profileOf({ values: [base.fit.parameters[0].value + 0.01] }, worse);
    expect(warnings[0]).toMatch(/^THE BASE RUN IS NOT THE BEST FIT/);
  });

  it('keeps its default values inside the bounds, with the base value among them', () => {
    const { values } = planProfile(base, { parameter: 'h' });
    expect(values).toContain(0.8);
    expect([values.length, values[0], values[8]]).toEqual([9, 0.56, 0.98]);
  });

  it.each([
    [{ parameter: 'stepness' }, 'Did you mean "steepness"?'],
    [{ parameter: 'midpoint' }, 'could be'],
    [{ parameter: 'steepness', values: [1.2] }, 'its bounds are 0.2 and 1'],
    [{ parameter: 'R0', from: 2000, to: 4000 }, 'profiled as its logarithm'],
    [{ from: 9, to: 8 }, 'Put --from under --to'],
    [{ values: [8], points: 3 }, 'one or the other'],
  ])('refuses %j', (options, message) => {
    expect(() => planProfile(base, options)).toThrow(message);
  });
});

describe('findTarget', () => {
  const unfitted = (change) => ({ spec: starterSpec(change), fit: { parameters: [] } });

  it('takes a unique end of a name, and a yearly parameter', () => {
    expect(findVariedParameter(base, 'video.selectivity.age.slope').members).toEqual({
      'fleets.video.selectivity.age.slope': 2,
    });
    expect(findVariedParameter(base, 'deviations.2010').name).toBe('recruitment.snapper.deviations.2010');
  });

  it('moves rates of M at age in proportion to their median', () => {
    const target = findVariedParameter(
      unfitted((spec) => (spec.stocks.snapper.naturalMortality = { byAge: { 1: 0.8, 2: 0.2, 5: 0.1 } })),
      'M',
    );
    expect([target.name, target.value]).toEqual(['M', 0.2]);
    expect(Object.values(membersAt(target, 0.1)).map((value) => +value.toFixed(12))).toEqual([0.4, 0.1, 0.05]);
  });

  it('follows a tie to the number that has the value', () => {
    const tied = unfitted((spec) => {
      spec.parameters = { rate: 0.25 };
      spec.stocks.snapper.naturalMortality = { sameAs: 'rate' };
    });
    expect(findVariedParameter(tied, 'M').members).toEqual({ 'parameters.rate': 0.25 });
  });
});

describe('shapeOf', () => {
  const normal = (values) => values.map((value) => ({ value, objective: 7 + ((value - 2.3) / 0.1) ** 2 / 2 }));

  it('recovers a normal likelihood from three coarse points that miss its minimum', () => {
    const { curvatureError, interval } = shapeOf(normal([3, 1, 2]), { hasMinimum: false });
    expect(curvatureError).toBeCloseTo(0.1, 10);
    expect(interval.lower).toBeCloseTo(2.3 - 0.196, 5);
    expect(interval.upper).toBeCloseTo(2.3 + 0.196, 5);
  });

  it('leaves out an end that the points do not reach', () => {
    expect(shapeOf(normal([2, 2.3, 2.4]), { hasMinimum: true }).interval.upper).toBeUndefined();
  });
});
