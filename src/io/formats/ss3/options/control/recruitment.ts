import { choice, no, refused, supported, yes } from '../entries.js';

export const recruitment = {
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
