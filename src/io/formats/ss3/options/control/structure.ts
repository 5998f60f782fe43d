import { choice, refused, supported, yes } from '../entries.js';

export const structure = {
  weightTable: supported('weights at age from wtatage.ss'),
  weightTableWithSizes: refused(
    'wtatage.ss with selectivity or retention at length in a fishery, or with weights in the size data',
    'SS3 mixes the two sources of size there.',
  ),
  weightTableWithMorphs: refused(
    'wtatage.ss with platoons, with several settlement times, or with seasons and more than one morph',
  ),
  patterns: supported('growth patterns'),
  patternWeights: refused(
    'observed weights where growth patterns differ in weight at length',
    'SS3 gives them all the weights of the first pattern.',
  ),
  platoons: supported('platoons'),

  recruitDistribution: choice('recruit distribution method', {
    mainEffects: yes(2, 'main effects'),
    eachSettlement: yes(3, 'one parameter for each settlement'),
    none: yes(4, 'one settlement'),
  }),
  settlementInteractions: refused('interactions in the distribution of recruits', 'Use method 3.'),
  settlementAge: refused(
    'an age at settlement above 1, or a month of settlement above 12',
    'SS3 then leaves the second year without recruits. Let them settle at age 1.',
  ),
  lateInShortYear: refused(
    'spawning or settlement after month 1, in years under 12 months',
    'SS3 mixes months and parts of a year there, and itself advises month 1.',
  ),
  settlementMortality: refused(
    'settlement after the start of a season, where M of the recruits differs from that in the season of spawning',
    'SS3 uses the one M in equilibria and the other in fitted years. Let them settle at the start of the season.',
  ),
  movement: supported('movement between areas, and from an area to itself'),
};
