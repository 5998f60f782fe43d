import { inPart, refused } from '../entries.js';

/** Options that are followed alone, but with which together SS3 is at odds with itself. */
export const combinations = {
  growthBeforeSettlement: refused(
    'a negative age for the first length, with growth that varies and recruits that settle late',
    'SS3 lets them grow before they settle, but only once growth has changed. Give the first length at an age of 0 or more.',
  ),
  earlyCohortGrowth: inPart(
    'seasons, and a multiplier on cohort growth that is not 1 in the years before growth first changes',
    'In those years SS3 applies it to some seasons of the youngest fish and not to others. A base value of 1 settles it.',
  ),
  kBeforeSettlement: inPart(
    'a K that differs between ages 0 and 1, where recruits settle at age 1 and the first length is at an age under 1',
    'Lengths at age then differ by some percent.',
  ),
  consumptionInAreas: inPart(
    "data on a predator's consumption, in a model with areas",
    'Here it is of the fish in its own area. SS3 predicts another amount.',
  ),
  staleSurvival: inPart(
    "Pope's F and seasons, where M varies as well as R0 or steepness",
    "For the unfished spawning output of a new curve, SS3 takes the M of the year before in the seasons after spawning. Here all have that year's.",
  ),
  unweightedRegime: inPart(
    'a regime in the initial year, where the lambda on recruitment is 0',
    'SS3 leaves its penalty out of the search, as here, but adds it to the objective that it reports.',
  ),
  indexBeforeDeviations: inPart(
    'an index of units 31, 32 or 36 in a year before the first recruitment deviation',
    'SS3 has no value there, and reads whatever is in memory. Here the deviation is 0. Start the deviations by that year.',
  ),
  scalingPastKnots: inPart(
    'a spline whose scaling bins reach beyond the first bin past its last knot',
    'SS3 scales it by the cubic carried on there, and only then makes it level. Here it is scaled by the level curve, so F has another scale. End the range at the last knot.',
  ),
  mirrorOfOtherScale: refused(
    'a mirror of a catchability that is analytic or varies, or with a prior, where only one of the two indices has normal error',
    'SS3 takes the logarithm of catchability for catchability, or the reverse. Give the fleet its own.',
  ),
};
