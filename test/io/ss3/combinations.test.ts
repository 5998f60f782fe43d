import { expect, it } from 'vitest';
import { crossedWithForecast } from '../../fixtures/ss3/crosses.js';
import { problemsOf, read } from './reading.js';

const messagesOf = (problems) => problems.map(({ message }) => message).join('\n');

// SS3 3.30.25 gave other values than otolith for each of these mixes.
it.each([
  [
    ["Pope's F by season, with late spawning", 'an environmental multiplier', 'blocks of R0 and steepness'],
    /fit may differ.*Pope's F and seasons/,
  ],
  [
    ['cohort growth that is not 1 before its first change', 'unequal seasons'],
    /fit may differ.*multiplier on cohort growth/,
  ],
  [
    ['a regime in the initial year', 'late deviations with no weight on the others'],
    /fit may differ.*regime in the initial year/,
  ],
  [
    ['an index of recruitment multipliers', 'deviations from R0'],
    /fit may differ.*before the first recruitment deviation/,
  ],
  [['the survival curve, which ignores a regime'], /survival curve has the regime.*forecast may differ/],
  [["Richards's growth that varies", 'double logistic at age', 'one pass'], /single pass.*forecast may differ/],
  [['movement and recruit shares that vary', 'one year at recent F'], /mixes the movement/],
])('%j gets a warning, which it does not without its first', (names, warning) => {
  const warningsOf = (some: string[]) => messagesOf(read(crossedWithForecast(some)).warnings);
  expect(warningsOf(names)).toMatch(warning);
  expect(warningsOf(names.slice(1))).not.toMatch(warning);
});

it.each([
  [
    ['a negative age for the first length, with growth that varies', 'settlement in the next year'],
    /negative age for the first length/,
  ],
  [
    ['a negative age for the first length, with growth that varies', 'settlement in mid-year'],
    /negative age for the first length/,
  ],
])('%j is refused', (names, refusal) => {
  expect(messagesOf(problemsOf(crossedWithForecast(names)))).toMatch(refusal);
});
