import { choice, refused, supported, yes } from '../entries.js';

export const recruitment = {
  stockRecruit: choice('stock-recruit curve', {
    ricker: yes(2, 'Ricker'),
    bevertonHolt: yes(3, 'Beverton-Holt'),
    constant: yes(4, 'constant'),
    hockeyStick: yes(5, 'hockey stick'),
    flatTop: yes(6, 'Beverton-Holt with a flat top'),
    survival: yes(7, 'survival'),
    shepherd: yes(8, 'Shepherd'),
    rickerPower: yes(9, 'Ricker power'),
    bevertonHoltAlphaBeta: yes(10, 'Beverton-Holt in α and β'),
  }),
  shiftedSurvival: supported(
    'the survival curve with a regime, or with forecast recruitment other than the curve',
    'As in SS3, they are ignored from the first year on, with a warning.',
  ),
  survivalFromR0: refused(
    'the survival curve with recruitment deviation option 3 or 4',
    'SS3 takes its deviations from the curve all the same. Use option 2.',
  ),
  initialSteepness: supported('steepness in the initial equilibrium'),
  initialShiftedCurve: refused(
    'steepness in the initial equilibrium, with an R0 that a series or a step changes in that year',
    'SS3 leaves the change out of that equilibrium. Start it in the first year.',
  ),
  curveChangesApart: refused(
    'an R0 that changes in years in which a time-varying steepness does not',
    'SS3 misses those changes. Give both the same blocks.',
  ),
  regime: supported('regimes, and R0 or steepness that vary over time'),
  recruitmentDeviations: choice(
    'recruitment deviation option',
    {
      none: yes(0, 'none'),
      sumToZero: yes(1, 'adding up to zero'),
      free: yes(2, 'free'),
      fromR0: yes(3, 'from R0'),
      fromR0SumToZero: yes(4, 'from R0, adding up to zero'),
    },
    (code) => (code > 4 ? 'fromR0' : undefined),
  ),
  deviationPeriods: supported('early, main and late deviations, their bounds and given values, and the bias ramp'),
  forecastDeviations: supported(
    'deviations of forecast years',
    'Those that SS3 estimates are 0 at the optimum, and are left out.',
  ),
  irregularBias: supported('a bias adjustment that skips fixed deviations inside its ramp'),
  autocorrelation: supported('autocorrelated recruitment'),
  lateAutocorrelation: supported(
    'autocorrelated recruitment with late deviations',
    'As in SS3, they are penalised twice, with a warning.',
  ),
  unweightedDeviations: supported('late recruitment deviations where the lambda on recruitment is 0'),
  recruitmentCycle: supported('recruitment cycles'),
  partlyCentredCycle: refused(
    'a recruitment cycle of which only some parameters have a prior sd',
    'SS3 centres those alone. Give one to all or to none.',
  ),
};
