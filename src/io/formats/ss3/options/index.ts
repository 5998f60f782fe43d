import { control } from './control/index.js';
import { control324 } from './control-324.js';
import { data } from './data.js';
import { forecast } from './forecast.js';
import { starter } from './starter.js';

export type { Choice, Feature, NameOf, Support } from './entries.js';

/** Every option of SS3's four files. This one table decides what is refused, and gives the manual its list. */
export const options = { starter, data, control, forecast, '3.24 control': control324 };
