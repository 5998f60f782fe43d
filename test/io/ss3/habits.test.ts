import { expect, it } from 'vitest';
import { cases, expectedResults } from '../../fixtures/ss3/cases.js';
import { long, smallModel } from '../../fixtures/ss3/small-model.js';
import { differences, evaluateAt, memoryFiles } from './compare.js';
import { problemsOf, read } from './reading.js';

it.each([
  [{ rho: long(0.3, { phase: 3, bounds: [-1, 1] }) }, 'lacks the term ½(n − 1)·log(1 − ρ²)'],
  [cases['autocorrelated recruitment with late deviations'], 'penalised twice'],
  [cases['a link to density, which SS3 never applies'], 'reads but never applies'],
  [cases['a fleet type that the manual does not list'], 'no fleet type 33. As in SS3, it is read as 3 (survey)'],
  [cases['the survival curve, which ignores a regime'], 'ignores the regime'],
  [cases['the survival curve, which ignores the rule for late recruits'], 'follow the survival curve'],
  [cases['a block of R0 before the first year, with steepness'], 'does not act on an initial equilibrium'],
  [cases["Pope's F from a fished start, with a ballpark"], 'the initial catch is not fitted'],
])('warns where it follows a habit of SS3: %#', (changes, message) => {
  expect(read(smallModel(changes)).warnings).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining(message) }),
  );
});

it("fixes the parameters of phase -9999 at the next run's values in profilevalues.ss", () => {
  const model = smallModel({ shape: [long(0.5, { phase: -9999 })], regime: long(0, { phase: -9999 }) });
  expect(problemsOf(model)[0].message).toContain('profilevalues.ss, which the folder lacks');
  const files = { ...model, 'profilevalues.ss': '2\n0.4 0.1\n0.75 0.2\n0.9 0.3\n', 'runnumber.ss': '1\n' };
  const { spawn } = differences(evaluateAt(memoryFiles(files)), expectedResults()['a constant regime']);
  expect(spawn).toBeLessThan(1e-4);
  expect(problemsOf({ ...files, 'runnumber.ss': '3\n' })[0].message).toContain('the values of run 4');
});
