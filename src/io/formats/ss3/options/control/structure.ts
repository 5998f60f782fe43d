import { choice, refused, supported, yes } from '../entries.js';

export const structure = {
  weightTable: supported('weights at age from wtatage.ss'),
  weightTableWithSizes: refused(
    'wtatage.ss with selectivity or retention at length in a fishery',
    'SS3 applies them to the samples but not to the catch. Give them at age.',
  ),
  weightTableWithMorphs: refused(
    'wtatage.ss with rows that SS3 has no place for, or with a fishery’s index of weight and several morphs of one sex',
    'SS3 numbers the rows by sex, pattern and birth season, and its morphs by sex, pattern, settlement and platoon.',
  ),
  patterns: supported('growth patterns'),
  platoons: supported('platoons'),

  recruitDistribution: choice('recruit distribution method', {
    mainEffects: yes(2, 'main effects'),
    eachSettlement: yes(3, 'one parameter for each settlement'),
    none: yes(4, 'one settlement'),
  }),
  settlementInteractions: refused(
    'interactions in the distribution of recruits',
    'SS3 has no parameters for them, and reads past the end of its list. Use method 3.',
  ),
  settlementAge: refused(
    'an age at settlement above 1, or a month of settlement above 12',
    'At such an age SS3 loses the cohorts that have yet to settle in the first year. Let them settle at age 1.',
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
