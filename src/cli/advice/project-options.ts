import { namesIn } from '../../advice/fleet-names.js';
import { defaultScenarios } from '../../advice/projection/projections.js';
import { referenceNames, type AdviceSettings, type Scenario } from '../../spec/advice.js';
import { changed, type Settled } from '../../commands/advice/advice-settings.js';
import { InputError, suggest } from '../../spec/problems.js';
import { decimal, patterned, typedFlags, yearsFlag, type FlagValues } from './advice-options.js';
import { afterNumber, choice, commaSeparated, integer, nameList, number, toggle } from '../options.js';
import type { Terminal } from '../terminal.js';

const rateNames = ['none', 'closed', 'current', 'rebuild', ...referenceNames] as const;

/** `0.1`, `msy`, `spr26`, or any of them after `0.75x`. */
const rate = patterned(
  {
    placeholder: 'rate',
    description: `Adds a scenario at this F: a number, spr26 for 26% SPR, or ${rateNames.join(', ')}. 0.75xspr is a fraction of one.`,
    example: `0.1, spr26, 0.75xspr, or one of ${rateNames.join(', ')}`,
  },
  new RegExp(`^((?:(${decimal})[x*])?(?:(${rateNames.join('|')})|spr(${decimal})|(${decimal})))$`, 'i'),
  ([whole, times, name, spr, value]): [string, Scenario] => {
    const named = rateNames.find((candidate) => candidate.toLowerCase() === name?.toLowerCase());
    const f = named ?? (spr === undefined ? Number(value) : { spr: Number(spr) / 100 });
    return [`f-${whole}`, { f, times: times === undefined ? undefined : Number(times) }];
  },
);

const quota = patterned(
  {
    placeholder: 'catch',
    description: "Adds a scenario with this quota, in the model's units, or rebuild.",
    example: '5000 or rebuild',
  },
  new RegExp(`^(${decimal}|rebuild)$`),
  ([given]): [string, Scenario] => [`quota-${given}`, { quota: given === 'rebuild' ? given : Number(given) }],
);

const effort = patterned(
  {
    placeholder: 'fleet=factor@year',
    description: "Multiplies a fleet's effort from a year on.",
    example: 'shrimp=0.6@2020',
  },
  new RegExp(`^(.+)=(${decimal})@(\\d+)$`),
  ([fleet, factor, from]) => ({ from: Number(from), fleets: [fleet], multiplier: Number(factor) }),
);

/** Those that `project` and `advise` share. */
export const limitFlags = {
  to: integer('year', "The last year. Default: the model's own, or 2032."),
  recruitment: choice(['curve', 'mean', 'unfished'], 'Where recruits come from.'),
  recruitmentYears: yearsFlag('The years of mean recruitment.'),
  rebuildBy: integer('year', 'The year by which to rebuild. Default: the last.'),
  rebuildProbability: number(
    'probability',
    'Solves a rebuilding F or catch to rebuild in this share of stochastic runs.',
    { min: 0, max: 1 },
  ),
  benchmarks: choice(['base', 'own'], "Whether a scenario's benchmarks are solved again under its changes and shares."),
  oflBasis: choice(['effort', 'reportedF'], 'What the OFL holds at the MFMT in every year.'),
  pStar: number('probability', 'Gives the acceptable biological catch (ABC) at this probability of overfishing.', {
    min: 0,
    max: 1,
  }),
  logSd: number('sd', 'Of the overfishing limit (OFL), for --p-star. Default: from stochastic runs.', { min: 0 }),
  runs: integer('count', 'Makes this many stochastic runs.', { min: 2, max: 20_000 }),
  seed: integer('seed', 'Of the stochastic runs. Default 1.'),
  posterior: toggle('Makes the stochastic runs with the draws of "otolith sample".'),
  bootstrap: toggle('Makes the stochastic runs from the replicates of "otolith bootstrap", each with its own inputs.'),
};

export const projectionFlags = {
  scenario: nameList('name', "Only these of the model's scenarios."),
  f: commaSeparated(rate),
  quota: commaSeparated(quota),
  from: integer('year', 'The first year of the added scenarios. F is current until then.'),
  effort: commaSeparated(effort, afterNumber),
  ...limitFlags,
};

type Flags = FlagValues<typeof projectionFlags>;

function scenariosOf(
  { referencePoints = {}, projections = {} }: AdviceSettings,
  flags: Flags,
): Record<string, Scenario> {
  const own = projections.scenarios ?? defaultScenarios(referencePoints);
  const chosen = flags.scenario && namesIn(flags.scenario, Object.keys(own));
  const unknown = chosen?.find((name) => !Object.hasOwn(own, name));
  if (unknown !== undefined)
    throw new InputError(`scenario "${unknown}" is not in the model.${suggest(unknown, Object.keys(own))}`);
  const added = [...(flags.f ?? []), ...(flags.quota ?? [])];
  if (flags.from !== undefined && added.length === 0) throw new InputError('--from needs --f or --quota. Add one.');
  const withEffort = (scenario: Scenario): Scenario =>
    flags.effort
      ? { ...scenario, changes: [...(scenario.changes ?? projections.changes ?? []), ...flags.effort] }
      : scenario;
  const scenarios = [
    ...Object.entries(own).filter(([name]) => chosen?.includes(name) ?? true),
    ...added.map(([name, scenario]): [string, Scenario] => [name, { ...scenario, from: flags.from }]),
  ];
  return Object.fromEntries(scenarios.map(([name, scenario]) => [name, withEffort(scenario)]));
}

export function flaggedLimits(settled: Settled, flags: FlagValues<typeof limitFlags>): Settled {
  const { to, recruitment, recruitmentYears, rebuildBy, rebuildProbability, logSd, runs, seed } = flags;
  const typed = typedFlags(limitFlags, flags);
  if (!typed) return settled;
  const pStar = flags.pStar ?? settled.settings.projections?.acceptableCatch?.pStar;
  if (logSd !== undefined && pStar === undefined) throw new InputError('--log-sd needs --p-star. Add that.');
  const projections = {
    to,
    benchmarks: flags.benchmarks,
    overfishingLimit: flags.oflBasis,
    recruitment: { from: recruitment ?? (recruitmentYears && 'mean'), years: recruitmentYears },
    rebuilding: { by: rebuildBy, probability: rebuildProbability },
    acceptableCatch: pStar === undefined ? undefined : { pStar, logSd },
    stochastic: (runs ?? seed) === undefined ? undefined : { runs, seed },
  };
  return changed(settled, { projections }, typed);
}

/** Settings with the flags of `project` laid over them. */
export function flaggedProjections(settled: Settled, flags: Flags): Settled {
  const { settings } = settled;
  const changes = flags.effort && [...(settings.projections?.changes ?? []), ...flags.effort];
  return changed(flaggedLimits(settled, flags), { projections: { scenarios: scenariosOf(settings, flags), changes } });
}

export function runProgress(terminal: Terminal): (done: number, runs: number) => void {
  return (done, runs) => terminal.progress(`Stochastic run ${done + 1} of ${runs}`);
}
