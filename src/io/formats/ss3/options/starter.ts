import { choice, idle, noEffect, supported, yes } from './entries.js';

export const starter = {
  files: supported('names of the data and control files'),
  parFile: supported('starting values from the par file', 'Looks for ss3.par, then ss.par.'),
  output: noEffect('detail of the display and the report, echo, parameter trace, cumulative report'),
  allPriors: supported('priors on fixed parameters'),
  softBounds: supported('soft bounds'),
  bootstrap: noEffect('number of data files to write', 'See `otolith bootstrap`.'),
  lastPhase: supported('last phase', 'Parameters of later phases stay fixed.'),
  mcmc: noEffect('MCMC burn-in, thinning and output detail', 'See `otolith sample`.'),
  jitter: noEffect('jitter fraction and random seed', 'A jitter gets a warning. See `otolith jitter`.'),
  standardErrors: noEffect('years with standard errors', 'All years have them.'),
  convergence: noEffect('convergence criterion'),
  retrospective: supported('retrospective year'),
  summaryAge: supported('first age of summary biomass'),
  depletionBasis: supported(
    'basis of depletion',
    'With the switch for time-varying biology, basis 1 makes the biomass target a fraction of virgin SSB.',
  ),
  ratios: noEffect('fraction of depletion, and bases of SPR and reported F', 'They scale columns of SS3’s report.'),
  fUnits: choice('units of reported F', {
    none: idle(0, 'none'),
    exploitationBiomass: yes(1, 'exploitation in biomass'),
    exploitationNumbers: yes(2, 'exploitation in numbers'),
    apicalSum: yes(3, 'sum of apical F'),
    meanByNumbers: yes(4, 'mean over ages, weighted by numbers'),
    mean: yes(5, 'mean over ages'),
  }),
  keyTolerance: noEffect('tolerance of the age-length key', 'SS3 ignores it too.'),
  compatibility: supported('the switch for time-varying biology in the stock-recruit curve'),
  version324: supported('the 3.24 format, for which the file ends with 999'),
};
