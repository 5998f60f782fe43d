import { choice, idle, no, noEffect, refused, supported, yes } from './entries.js';
import { selectivity } from './selectivity.js';

const structure = {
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
    'an age at settlement above 1, or other than the number of new years since spawning',
    'Recruits that settle in the year after spawning are of age 1.',
  ),
  settlementMortality: refused(
    'settlement after the start of a season, where M of the recruits differs from that in the season of spawning',
    'SS3 uses the one M in equilibria and the other in fitted years. Let them settle at the start of the season.',
  ),
  movement: supported('movement between areas'),
  stayingRate: refused('a movement from an area to itself'),
};

const variation = {
  prior: choice('prior type', {
    none: yes(0, 'none'),
    symmetricBeta: yes(1, 'symmetric beta'),
    beta: yes(2, 'beta'),
    lognormal: yes(3, 'lognormal'),
    meanLognormal: yes(4, 'lognormal with bias correction'),
    gamma: yes(5, 'gamma'),
    normal: yes(6, 'normal'),
  }),
  profilePhase: refused('phase -9999, for values from profilevalues.ss', 'Use `otolith profile`.'),
  boundsCheck: choice('check of time-varying parameters against bounds', {
    warn: idle(1, 'warn'),
    logistic: idle(2, 'no longer used'),
    none: idle(3, 'none'),
  }),
  timeVaryingLines: choice('source of time-varying parameter lines', {
    generated: yes(0, 'generated'),
    read: yes(1, 'read'),
    generatedIfMarked: yes(2, 'generated where marked -12345'),
  }),
  blockForm: choice('block form', {
    multiply: yes(0, 'times exp'),
    add: yes(1, 'added'),
    replace: yes(2, 'replaced'),
    step: yes(3, 'added to the previous block'),
  }),
  trend: choice('trend', {
    offsets: yes(-1, 'end and inflection as logistic offsets'),
    direct: yes(-2, 'end and inflection given directly'),
    fractions: yes(-3, 'end and inflection as fractions'),
  }),
  environmentLink: choice('environmental link', {
    multiply: yes(1, 'times exp'),
    add: yes(2, 'added'),
    addWithinBounds: yes(3, 'added within bounds'),
    logistic: yes(4, 'logistic'),
  }),
  densityDependence: refused('parameters that depend on spawn, recruitment or biomass (a negative environmental link)'),
  deviationLink: choice('deviation link', {
    multiply: yes(1, 'times exp'),
    add: yes(2, 'added'),
    randomWalk: yes(3, 'random walk'),
    reverting: yes(4, 'mean-reverting walk'),
    revertingWithinBounds: yes(5, 'mean-reverting walk within bounds'),
    revertingUnitVariance: no(6, 'mean-reverting walk held to unit variance'),
    oldMultiply: no(11, 'as 1, with the penalty of 3.24', 'Use link 1.'),
    oldAdd: no(12, 'as 2, with the penalty of 3.24', 'Use link 2.'),
    oldRandomWalk: no(13, 'as 3, with the penalty of 3.24', 'Use link 3.'),
    oldReverting: no(14, 'as 4, with the penalty of 3.24', 'Use link 4.'),
  }),
  persistingDeviations: supported('deviations that persist after their last year (20 added to the link)'),
};

const biology = {
  naturalMortality: choice('natural mortality option', {
    constant: yes(0, 'one value'),
    breakpoints: yes(1, 'breakpoints'),
    lorenzen: yes(2, 'Lorenzen'),
    atAge: yes(3, 'at age'),
    atAgeInterpolated: yes(4, 'at age, interpolated by season'),
    maturityLinked: no(5, 'by length and maturity'),
    lorenzenMean: yes(6, 'Lorenzen, scaled over a range of ages'),
  }),
  breakpointsWithSettlements: refused('natural mortality option 1 with settlements at different ages'),
  lorenzenBeyondAges: refused('natural mortality option 6 over ages beyond the oldest'),
  interpolatedMortality: refused('natural mortality option 4 with settlement after 1 January'),
  growth: choice('growth model', {
    vonBertalanffy: yes(1, 'von Bertalanffy'),
    richards: yes(2, 'Richards'),
    kRising: no(3, 'K by age, from the youngest'),
    kFalling: no(4, 'K by age, from the oldest'),
    kEach: no(5, 'K by age, each apart'),
    cessation: no(8, 'growth cessation'),
  }),
  negativeYoungAge: refused('a negative age for the first length'),
  plusGroupGrowth: supported('growth within the plus group, and the constant added to the spread of length'),
  varyingGrowth: supported('growth that varies over time or by cohort'),
  varyingSpread: refused('a spread of length at age that varies over time', 'SS3 ignores its changes.'),
  earlyCohortGrowth: refused(
    'cohort growth that is not 1 before its first change, or varies in the first year where the first age is under 1',
  ),
  varyingGrowthWithLorenzen: refused('growth that varies, with Lorenzen’s M', 'Give M at age.'),
  varyingGrowthWithPlatoons: refused(
    'growth that varies, with platoons',
    'Set the decay within the plus group to -998.',
  ),
  varyingRichards: refused('Richards’s growth that varies'),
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
  lateMaleSpawn: refused('males in spawn, where spawning is after the first subseason of its season'),
  offsets: choice('parameter offset approach', {
    direct: yes(1, 'none'),
    fromFirst: yes(2, 'from the first female pattern'),
    chained: yes(3, 'also old from young'),
  }),
  seasonalBiology: refused('seasonal effects on biology'),
};

const recruitment = {
  stockRecruit: choice('stock-recruit curve', {
    ricker: yes(2, 'Ricker'),
    bevertonHolt: yes(3, 'Beverton-Holt'),
    constant: yes(4, 'constant'),
    hockeyStick: no(5, 'hockey stick'),
    flatTop: yes(6, 'Beverton-Holt with a flat top'),
    survival: yes(7, 'survival'),
    shepherd: yes(8, 'Shepherd'),
    rickerPower: no(9, 'Ricker power'),
    bevertonHoltAlphaBeta: no(10, 'Beverton-Holt in α and β', 'Use curve 3.'),
  }),
  shiftedSurvival: refused(
    'the survival curve with a regime, or with forecast recruitment other than the curve',
    'SS3 ignores them there.',
  ),
  initialSteepness: supported('steepness in the initial equilibrium'),
  initialShiftedCurve: refused('steepness in the initial equilibrium, with an R0 that differs in that year'),
  curveChangesApart: refused(
    'an R0 that changes in years in which a time-varying steepness does not',
    'SS3 misses those changes.',
  ),
  regime: supported('regimes, and R0 or steepness that vary over time'),
  recruitmentDeviations: choice('recruitment deviation option', {
    none: yes(0, 'none'),
    sumToZero: yes(1, 'adding up to zero'),
    free: yes(2, 'free'),
    fromR0: no(3, 'from R0'),
    fromR0SumToZero: no(4, 'from R0, adding up to zero'),
  }),
  deviationPeriods: supported('early, main and late deviations, their bounds and given values, and the bias ramp'),
  forecastDeviations: supported(
    'deviations of forecast years',
    'Those that SS3 estimates are 0 at the optimum, and are left out.',
  ),

  irregularBias: refused('a bias adjustment that skips fixed deviations inside its ramp'),
  autocorrelation: supported('autocorrelated recruitment'),
  lateAutocorrelation: refused('autocorrelated recruitment with late deviations'),
  unweightedDeviations: refused('late recruitment deviations where the lambda on recruitment is 0'),
  recruitmentCycle: refused('recruitment cycles'),
};

const fishing = {
  ballpark: supported('a ballpark F'),
  lateBallpark: refused('a ballpark F after the last year, or in a year that a retrospective leaves out'),
  fMethod: choice('F method', {
    pope: no(1, 'Pope’s approximation', 'Use method 3 or 4.'),
    parameters: yes(2, 'parameters'),
    hybrid: yes(3, 'hybrid'),
    byFleet: yes(4, 'by fleet'),
  }),
  fDetails: supported('the highest F, tuning steps, initial F, and F, phase and standard error by year'),
  mixedF: refused('a fleet whose F is fixed, estimated or hybrid in different years'),
  catchabilityLink: choice('catchability link', {
    proportional: yes(1, 'proportional'),
    mirror: yes(2, 'mirror'),
    power: yes(3, 'power'),
    scaledMirror: yes(4, 'mirror with a ratio'),
    offset: yes(5, 'offset'),
    offsetAndPower: yes(6, 'offset and power'),
  }),
  catchability: supported('analytic (floating) catchability, its bias adjustment, and extra standard error'),
  analyticExtras: refused('analytic catchability that has a prior, is a mirror, or is mirrored'),
  mirroredVaryingCatchability: refused('a mirror of a catchability that varies over time'),
  depletionOnly: refused('a depletion survey of type 1, which estimates R0 alone'),
};

const weighting = {
  tagParameters: noEffect('tag parameters', 'Tagging data are refused.'),
  varianceAdjustment: choice('variance adjustment', {
    index: yes(1, 'index'),
    discards: yes(2, 'discards'),
    meanSize: yes(3, 'mean body size'),
    lengths: yes(4, 'length compositions'),
    ages: yes(5, 'age compositions'),
    sizeAtAge: yes(6, 'size at age'),
    sizes: yes(7, 'size compositions'),
  }),
  logSd: supported('the switch for the log of standard deviations (sd_offset)'),
  lambda: choice('lambda', {
    index: yes(1, 'index'),
    discards: yes(2, 'discards'),
    meanSize: yes(3, 'mean body size'),
    lengths: yes(4, 'length compositions'),
    ages: yes(5, 'age compositions'),
    sizes: yes(6, 'size compositions'),
    sizeAtAge: yes(7, 'size at age'),
    catch: yes(8, 'catch'),
    initialCatch: yes(9, 'initial catch'),
    recruitment: yes(10, 'recruitment deviations'),
    priors: yes(11, 'priors'),
    deviations: yes(12, 'parameter deviations'),
    crash: idle(13, 'crash penalty'),
    morphs: idle(14, 'morph compositions'),
    tagCompositions: idle(15, 'tag compositions'),
    tagTotals: idle(16, 'tag totals'),
    ballpark: yes(17, 'ballpark F'),
    regime: yes(18, 'initial regime'),
  }),
  earlyLambdas: noEffect('lambdas of early phases', 'Those of the last phase hold throughout.'),
  extraStandardErrors: noEffect('extra standard errors to report'),
};

export const control = {
  ...structure,
  ...variation,
  ...biology,
  ...recruitment,
  ...fishing,
  ...selectivity,
  ...weighting,
};
