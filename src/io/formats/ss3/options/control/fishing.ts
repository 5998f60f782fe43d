import { choice, no, refused, supported, yes } from '../entries.js';

export const fishing = {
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
