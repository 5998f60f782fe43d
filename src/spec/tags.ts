import { z } from 'zod';
import { named, nonNegative, section, toMatch, year } from './fields.js';
import { modelNumber } from './number.js';

const ofRelease = {
  initialLoss: modelNumber
    .optional()
    .describe('The share of tags that is lost at once, as fish die or shed them. Default 0.'),
  initialLossLogit: modelNumber.optional(),
  lossRate: modelNumber.optional().describe('The yearly rate at which tags are shed afterwards. Default 0.'),
  lossRateLogit: toMatch('SS3', modelNumber.optional().describe('In place of `lossRate`.')),
  overdispersion: modelNumber
    .optional()
    .describe("The variance of a season's recaptures over their mean. Default 1, the Poisson."),
  totalsWeight: nonNegative.optional().describe("Multiplies the likelihood of each season's total. Default 1."),
  fleetsWeight: nonNegative.optional().describe('Multiplies that of its split among the fleets. Default 1.'),
};
const releaseSettings = section(ofRelease);
export type ReleaseSettings = z.infer<typeof releaseSettings>;

const reporting = section({
  probability: modelNumber.optional().describe('That a landed tag is reported. Default 1.'),
  logit: modelNumber.optional().describe('In place of `probability`.'),
  logChange: modelNumber.optional().describe('Is added to its logarithm for each season since the release. Default 0.'),
});

export const tags = section({
  ...ofRelease,
  byRelease: named(releaseSettings).optional().describe('Settings that differ for a release.'),
  reporting: named(reporting).optional().describe('By fleet.'),
  mixingSeasons: z
    .int()
    .min(0)
    .optional()
    .describe('Recaptures in this many seasons from a release are not fitted. Default 0.'),
  pooledAfter: z.int().min(0).optional().describe('Recaptures this many seasons after a release and later are pooled.'),
  to: year.optional().describe('The last year in which recaptures were recorded. Default: that of the model.'),
  movesAsInEquilibrium: toMatch(
    'SS3',
    z.boolean().optional().describe('Tagged fish move and change sex as those of an equilibrium do.'),
  ),
}).describe('How the recaptures of tagged fish are compared with the model.');
