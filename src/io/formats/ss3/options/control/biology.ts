import { choice, noEffect, refused, supported, yes } from '../entries.js';

export const biology = {
  naturalMortality: choice('natural mortality option', {
    constant: yes(0, 'one value'),
    breakpoints: yes(1, 'breakpoints'),
    lorenzen: yes(2, 'Lorenzen'),
    atAge: yes(3, 'at age'),
    atAgeInterpolated: yes(4, 'at age, interpolated by season'),
    maturityLinked: yes(5, 'by length and maturity'),
    lorenzenMean: yes(6, 'Lorenzen, scaled over a range of ages'),
  }),
  growth: choice('growth model', {
    vonBertalanffy: yes(1, 'von Bertalanffy'),
    richards: yes(2, 'Richards'),
    kRising: yes(3, 'K by age, from the youngest'),
    kFalling: yes(4, 'K by age, from the oldest'),
    kEach: yes(5, 'K by age, each apart'),
    cessation: yes(8, 'growth cessation'),
  }),
  negativeYoungAge: supported('a negative age for the first length'),
  plusGroupGrowth: supported('growth within the plus group, and the constant added to the spread of length'),
  varyingGrowth: supported('growth that varies over time or by cohort'),
  varyingPlatoonSpread: refused('a spread of platoons that varies over time', 'SS3 ignores its changes. Remove them.'),
  staleLengthsInMortality: refused(
    'growth that varies, with M option 5, or with option 2 or 6 if M varies too',
    'SS3 then takes M from the lengths of its previous evaluation. Give M at age.',
  ),
  irregularCessation: refused(
    'growth cessation that varies by year or season, with Lorenzen’s M, or with years under 12 months',
    'SS3’s lengths then follow no one curve. Use Richards’s growth.',
  ),
  growthSpread: choice('spread of length at age', {
    cvByLength: yes(0, 'CV by length'),
    cvByAge: yes(1, 'CV by age'),
    sdByLength: yes(2, 'SD by length'),
    sdByAge: yes(3, 'SD by age'),
    logSdByAge: yes(4, 'lognormal'),
  }),
  maturity: choice('maturity option', {
    lengthLogistic: yes(1, 'logistic in length'),
    ageLogistic: yes(2, 'logistic in age'),
    atAge: yes(3, 'at age'),
    fecundityAtAge: yes(4, 'fecundity at age'),
    fromTable: yes(5, 'from wtatage.ss'),
    atLength: yes(6, 'at length'),
  }),
  fecundity: choice('fecundity option', {
    perWeight: yes(1, 'W·(a + b·W)'),
    lengthPower: yes(2, 'a·L^b'),
    weightPower: yes(3, 'a·W^b'),
    lengthLinear: yes(4, 'a + b·L'),
    weightLinear: yes(5, 'a + b·W'),
  }),
  sexChange: choice('hermaphroditism', {
    toFemale: yes(-1, 'male to female'),
    none: yes(0, 'none'),
    toMale: yes(1, 'female to male'),
  }),
  offsets: choice('parameter offset approach', {
    direct: yes(1, 'none'),
    fromFirst: yes(2, 'from the first female pattern'),
    chained: yes(3, 'also old from young'),
  }),
  seasonalBiology: supported('seasonal effects on weight at length and on K'),
  idleSeasonalBiology: noEffect(
    'seasonal effects on maturity, fecundity and the first length',
    'SS3 does not apply them.',
  ),
  seasonalKByAge: refused(
    'seasonal effects on K with growth models 3 to 5, or any in years under 12 months',
    'In a model file, give `kByAge` for each season.',
  ),
};
