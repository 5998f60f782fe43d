/** The flags that `refpoints`, `project` and `advise` share. */
import { InvalidArgumentError } from 'commander';
import { namesIn } from '../../advice/fleet-names.js';
import { changed, type Settled } from '../../commands/advice/advice-settings.js';
import {
  latestShares,
  mortalityRules,
  referenceNames,
  type AdviceSettings,
  type FleetRule,
  type ReferencePointSettings,
} from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import {
  afterNumber,
  choice,
  commaSeparated,
  nameList,
  number,
  repeated,
  text,
  toggle,
  type Flag,
} from '../options.js';

/** A flag whose value has a pattern. */
export function patterned<Value>(
  { placeholder, description, example }: Record<'placeholder' | 'description' | 'example', string>,
  pattern: RegExp,
  valueOf: (parts: string[]) => Value,
): Flag<Value | undefined> {
  function read(given: string): Value {
    const match = pattern.exec(given.trim());
    if (!match) throw new InvalidArgumentError(`It must be like ${example}.`);
    return valueOf(match.slice(1));
  }
  return { placeholder, description, absent: undefined, read };
}

/** The pattern of a number that is not negative. */
export const decimal = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;

export function yearsFlag(description: string): Flag<{ from: number; to: number } | undefined> {
  return patterned(
    { placeholder: 'from-to', description, example: '2011-2015' },
    /^(\d+)(?:[-:](\d+))?$/,
    ([from, to = from]) => ({
      from: Number(from),
      to: Number(to),
    }),
  );
}

const fleets = (description: string): Flag<string[] | undefined> => nameList('fleet', description);
const fractions = { min: 0, max: 1 };

export const basisFlags = {
  with: repeated(text('file', "A YAML file of settings of advice, to lay over the model's own. May be repeated.")),
  spr: commaSeparated(number('fraction', 'The target SPR, and any others to report.', fractions)),
  spawnTarget: number('fraction', 'The biomass target, as a fraction of unfished SSB.', fractions),
  yield: choice(['landings', 'kill'], 'What MSY maximises: landings, or landings and dead discards.'),
  scale: fleets('Fleets whose effort varies.'),
  hold: fleets('Fleets that keep their recent effort.'),
  remove: fleets('Fleets that stop fishing.'),
  count: fleets('Fleets whose catch counts as yield.'),
  ignore: fleets('Fleets whose catch does not.'),
  multiplier: commaSeparated(
    patterned(
      { placeholder: 'fleet=factor', description: "Multiplies a fleet's recent effort.", example: 'shrimp=0.6' },
      new RegExp(`^(.+)=(${decimal})$`),
      ([fleet, factor]) => ({ fleet, multiplier: Number(factor) }),
    ),
    afterNumber,
  ),
  effortYears: yearsFlag('The years of recent effort.'),
  shares: toggle("Hold the projections' catch shares in the reference points too."),
  status: choice(referenceNames, 'The reference point that status is judged against.'),
  minimumStockSize: patterned(
    {
      placeholder: 'fraction|1-M',
      description: 'The MSST, as a fraction of the target SSB.',
      example: '0.5, 1-M or 1-M-capped',
    },
    new RegExp(`^(${decimal}|${mortalityRules.join('|')})$`),
    ([given]) => mortalityRules.find((rule) => rule === given) ?? Number(given),
  ),
};

export type FlagValues<Flags> = { [Key in keyof Flags]: Flags[Key] extends Flag<infer Value> ? Value : never };

function fleetRules(flags: FlagValues<typeof basisFlags>, known: string[]): Record<string, FleetRule> | undefined {
  const each = (names: string[] = [], rule: FleetRule): [string, FleetRule][] =>
    namesIn(names, known).map((name) => [name, rule]);
  const rules = new Map<string, FleetRule>();
  for (const [fleet, rule] of [
    ...each(flags.scale, { role: 'scaled' }),
    ...each(flags.hold, { role: 'held' }),
    ...each(flags.remove, { role: 'removed' }),
    ...each(flags.count, { inYield: true }),
    ...each(flags.ignore, { inYield: false }),
    ...(flags.multiplier ?? []).map(({ fleet, multiplier }): [string, FleetRule] => [fleet, { multiplier }]),
  ]) {
    const earlier = rules.get(fleet) ?? {};
    if (Object.keys(rule).some((key) => key in earlier))
      throw new InputError(`Two flags set the same of "${fleet}". Keep one.`);
    rules.set(fleet, { ...earlier, ...rule });
  }
  return rules.size > 0 ? Object.fromEntries(rules) : undefined;
}

function projectedShares({ projections = {}, referencePoints }: AdviceSettings): ReferencePointSettings['shares'] {
  const shares = latestShares(projections) ?? referencePoints?.shares;
  if (shares) return shares;
  throw new InputError('--shares needs catch shares, and the model has none. Add projections.shares.');
}

/** Those of some flags that were given, as they are typed. */
export function typedFlags(table: object, values: object): string {
  const given = Object.entries(values).filter(
    ([key, value]) => key in table && key !== 'with' && value !== undefined && value !== false,
  );
  return given
    .map(([key, value]) => {
      const plain = [value].flat().every((part) => typeof part === 'string' || typeof part === 'number');
      return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}${plain ? ` ${value}` : ''}`;
    })
    .join(' ');
}

/** Settings with the flags of the reference points laid over them. */
export function flaggedSettings(spec: Spec, settled: Settled, flags: FlagValues<typeof basisFlags>): Settled {
  const { settings } = settled;
  const typed = typedFlags(basisFlags, flags);
  if (!typed) return settled;
  const referencePoints = {
    spr: flags.spr,
    spawnTarget: flags.spawnTarget,
    yield: { quantity: flags.yield },
    fleets: fleetRules(flags, Object.keys(spec.fleets)),
    years: { effort: flags.effortYears },
    shares: flags.shares ? projectedShares(settings) : undefined,
    status: { reference: flags.status, minimumStockSize: flags.minimumStockSize },
  };
  const hasOwnEffort = flags.effortYears && settings.projections?.years?.effort;
  const projections = hasOwnEffort ? { years: { effort: flags.effortYears } } : undefined;
  return changed(settled, { referencePoints, projections }, typed);
}
