import { expect, it } from 'vitest';
import { cases } from '../../fixtures/ss3/cases.js';
import { smallModel } from '../../fixtures/ss3/small-model.js';
import { edited, read } from './reading.js';

it.each([
  ['population bins that split the first bin of the data', /the first length bin loses/],
  ['discards in years without catch', /only add a constant/],
  ['lognormal discards in a super-period with years without catch', /-1 is predicted for that season/],
  ['discards with truncated normal error', /subtracts the logarithm/],
  ['a mirror whose retention has blocks of its own', /does not renew them while it fits/],
  ['a mirror of a catchability with blocks', /keeps the catchability of 2002/],
  ['retention at age with selectivity at length', /but not on its catch/],
  ['deviations by year and age, correlated over both', /sigma squared/],
  ['indices of spawn and recruits before the season of spawning', /is of the year before/],
  ['codes that the manual does not list', /4 is not a choice for "discard units". As in SS3, it is read as 1/],
])('SS3 is followed with a warning in %s', (name, message) => {
  expect(read(smallModel(cases[name])).warnings).toContainEqual(
    expect.objectContaining({ message: expect.stringMatching(message) }),
  );
});

it('pattern 24 with offsets by sex gets a warning in files of 3.30.18 and earlier', () => {
  const files = smallModel(cases['double normal with male offsets']);
  const warningsIn = (release) => read(edited(files, 'small.ctl', /^/, `#V3.30.${release}.00;_safe\n`)).warnings;
  expect(warningsIn(18)).toMatchObject([
    { file: 'small.ctl', message: expect.stringMatching(/3.30.18.*use pattern 2/) },
  ]);
  expect(warningsIn(19)).toEqual([]);
});
