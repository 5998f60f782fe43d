import { expect, it } from 'vitest';
import { crossedWithForecast } from '../../fixtures/ss3/crosses.js';
import { pointsOf, projected } from '../../advice/advise.js';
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
  [
    ['an index of spawn times recruitment multipliers, with areas', 'a predator, with its diet and consumption'],
    /fit may differ.*consumption/,
  ],
  [['settlement in the next year', 'K by age, from the oldest'], /fit may differ.*between ages 0 and 1/],
  [['mean recruitment', 'full bias correction in the forecast too'], /bias correction out of mean recruitment/],
  [
    ['benchmarks on the first curve', 'Beverton-Holt with a flat top', 'growth in blocks, with a held plus group'],
    /reference points may differ.*flat top/,
  ],
  [
    ['settlement in the next year at age 0', 'a predator that varies, with an index, from a fished start'],
    /reference points may differ.*distribution of recruits/,
  ],
  [
    ['population bins that split the first bin of the data', 'cubic spline at length, scaled'],
    /fit may differ.*scaling bins/,
  ],
  [['no benchmarks', 'a bycatch fleet tuned to effort', 'a forecast at recent F'], /no F to a bycatch fleet/],
  [
    ['double logistic at age', 'growth in blocks, with an asymptote below the old fish', 'mean benchmark years'],
    /reference points may differ/,
  ],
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

it('a forecast whose F is near the highest gets a warning', () => {
  const warningsOf = (...names: string[]) => projected(read(crossedWithForecast(names)).spec).warnings.join('\n');
  const names = ['M at breakpoints, with settlements at two ages', 'given catches'];
  expect(warningsOf('hybrid F at its limit', ...names)).toMatch(/F is near its limit in 2013/);
  expect(warningsOf(...names)).not.toMatch(/near its limit/);
});

it("a reference point near the limit of Pope's harvest rate gets a warning", () => {
  const warningsOf = (...names: string[]) => pointsOf(read(crossedWithForecast(names)).spec).warnings.join('\n');
  expect(warningsOf("Pope's F in areas", "Shepherd's curve", 'fecundity at age')).toMatch(/At MSY the harvest rates/);
  expect(warningsOf("Shepherd's curve", 'fecundity at age')).not.toMatch(/harvest rates/);
});
