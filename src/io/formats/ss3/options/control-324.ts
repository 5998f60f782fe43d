import { choice, refused, supported, yes } from './entries.js';

/** What 3.24's control file has and 3.30's lacks. All else is followed or refused as in 3.30. */
export const control324 = {
  adjustMethod: choice('adjustment of time-varying parameters', {
    standard: yes(1, 'standard'),
    logistic: yes(2, 'logistic, within the bounds'),
    unchecked: yes(3, 'standard, with no check'),
  }),
  multipliedWithinBounds: refused(
    'blocks or deviations that multiply, under adjustment method 2',
    'SS3 estimates them and then ignores them. Let them add.',
  ),
  customLines: supported('lines of blocks and environmental links, each its own or one for all'),
  densityDependence: refused('an environmental link of -999'),
  cycles: refused('cycles in a parameter (a block design below -2)'),
  trendInflection: refused(
    'the inflection of trend -1 with a prior or outside the years, or a lognormal or gamma prior on one that is a fraction',
    'Use trend -2, with the inflection as a year.',
  ),
  interactions: refused('interactions in the distribution of recruits that are not fixed at 0'),
  initialOffset: supported('the offset of initial recruits (R1)'),
  environmentTarget: choice('target of the environmental link of recruitment', {
    none: yes(0, 'none'),
    deviations: yes(1, 'deviations'),
    r0: yes(2, 'R0'),
    steepness: yes(3, 'steepness'),
  }),
  initialEnvironment: refused(
    'an environmental link to recruitment deviations or steepness with a value in the year before the first',
    '3.24 ignores that value. Remove it.',
  ),
  catchability: choice('catchability type', {
    mirror: yes(-1, 'and below: mirror'),
    float: yes(0, 'floating'),
    unbiasedFloat: yes(1, 'floating, with bias adjustment'),
    parameter: yes(2, 'a parameter'),
    deviations: yes(3, 'with deviations'),
    randomWalk: yes(4, 'with a random walk'),
    assignedFloat: yes(5, 'floating, and assigned to a parameter'),
  }),
  seasonalCatchability: refused(
    'deviations or a walk of catchability, where an index has two rows in a year or is not in order of time',
  ),
  catchabilityEnvironment: refused(
    'an environmental link of catchability that is negative, or is on a floating or mirrored one',
    'SS3 estimates it, but not as a slope.',
  ),
  derivedPower: refused('a power on a floating or mirrored catchability', 'Use type 2.'),
  specialIndices: supported('selectivity patterns 30 to 34, for indices of spawning output, recruits and depletion'),
  retiredPatterns: refused('length selectivity patterns 2, 3, 4 and 7'),
};
