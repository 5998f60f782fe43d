import { choice, idle, noEffect, refused, supported, yes } from '../entries.js';

export const variation = {
  prior: choice('prior type', {
    none: yes(0, 'none'),
    symmetricBeta: yes(1, 'symmetric beta'),
    beta: yes(2, 'beta'),
    lognormal: yes(3, 'lognormal'),
    meanLognormal: yes(4, 'lognormal with bias correction'),
    gamma: yes(5, 'gamma'),
    normal: yes(6, 'normal'),
  }),
  profilePhase: supported(
    'phase -9999, for values from profilevalues.ss',
    'They are those of the run after the one in runnumber.ss.',
  ),
  boundsCheck: choice(
    'check of time-varying parameters against bounds',
    {
      warn: idle(1, 'warn'),
      logistic: idle(2, 'no longer used'),
      none: idle(3, 'none'),
    },
    () => 'none',
  ),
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
  densityDependence: noEffect(
    'parameters that depend on spawn, recruitment or biomass (a negative environmental link)',
    'SS3 3.30.25 reads the link but never applies it. It gets a warning.',
  ),
  densityWithDeviations: refused(
    'a negative environmental link on a parameter with deviations',
    "SS3 takes the link's slope for their sd. Remove the link.",
  ),
  deviationLink: choice('deviation link', {
    multiply: yes(1, 'times exp'),
    add: yes(2, 'added'),
    randomWalk: yes(3, 'random walk'),
    reverting: yes(4, 'mean-reverting walk'),
    revertingWithinBounds: yes(5, 'mean-reverting walk within bounds'),
    revertingUnitVariance: yes(6, 'mean-reverting walk held to unit variance'),
    oldMultiply: yes(11, 'as 1, with the penalty of 3.30.12 and earlier'),
    oldAdd: yes(12, 'as 2, with that penalty'),
    oldRandomWalk: yes(13, 'as 3, with that penalty'),
    oldReverting: yes(14, 'as 4, with that penalty'),
    oldRevertingWithinBounds: yes(15, 'as 5, with that penalty'),
  }),
  persistingDeviations: supported('deviations that persist after their last year (20 added to the link)'),
};
