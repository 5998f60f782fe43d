import { choice, refused, supported, yes } from '../entries.js';

export const fishing = {
  ballpark: supported('a ballpark F', 'A year after the last that is observed stands for that one.'),
  fMethod: choice('F method', {
    pope: yes(1, 'Pope’s approximation'),
    parameters: yes(2, 'parameters'),
    hybrid: yes(3, 'hybrid'),
    byFleet: yes(4, 'by fleet'),
  }),
  fDetails: supported('the highest F, tuning steps, initial F, and F, phase and standard error by year'),
  mixedF: supported('a fleet whose F is fixed, estimated or hybrid in different years'),
  catchabilityLink: choice('catchability link', {
    proportional: yes(1, 'proportional'),
    mirror: yes(2, 'mirror'),
    power: yes(3, 'power'),
    scaledMirror: yes(4, 'mirror with a ratio'),
    offset: yes(5, 'offset'),
    offsetAndPower: yes(6, 'offset and power'),
  }),
  catchability: supported('analytic (floating) catchability, its bias adjustment, and extra standard error'),
  analyticExtras: supported(
    'a prior on a catchability that is analytic or a mirror, and a mirror with a ratio to an analytic one',
  ),
  varyingMirror: supported(
    'a mirror of a catchability that varies over time',
    'It gets a warning: it keeps that of the first observation.',
  ),
  mirroredVaryingCatchability: refused(
    'a mirror of a varying catchability whose first row is unused or in a super-period, or that has a ratio and normal error',
    'Give the fleet a catchability of its own.',
  ),
  depletionOnly: supported('a depletion survey of type 1, which estimates R0 alone'),
};
