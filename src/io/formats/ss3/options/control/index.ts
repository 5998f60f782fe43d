import { biology } from './biology.js';
import { combinations } from './combinations.js';
import { fishing } from './fishing.js';
import { recruitment } from './recruitment.js';
import { selectivity } from './selectivity.js';
import { structure } from './structure.js';
import { variation } from './variation.js';
import { weighting } from './weighting.js';

export const control = {
  ...structure,
  ...variation,
  ...biology,
  ...recruitment,
  ...fishing,
  ...selectivity,
  ...weighting,
  ...combinations,
};
