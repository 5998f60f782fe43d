/** A council's requests as scenarios: the base, with every combination of their changes. */
import { total } from '../../numerics/lists.js';
import type { Change, Requests, Scenario, ShareGroups } from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import type { Advisor } from '../advisor.js';
import type { AdvisedScenario } from './results.js';

type Axis = keyof NonNullable<AdvisedScenario['request']>;

/** One value on an axis of the grid. */
interface Choice {
  label: string;
  apply(scenario: Scenario): Scenario;
}

export interface Request {
  name: string;
  request: NonNullable<AdvisedScenario['request']>;
  scenario: Scenario;
}

const current: Choice = { label: 'current', apply: (scenario) => scenario };
const axisWords = {
  allocation: 'allocation',
  sizeLimit: 'size limit',
  bycatchEffort: 'bycatch effort',
  recruitment: 'recruitment',
};
const mostRequests = 1000;

function choices<Value>(
  values: (Value | 'current')[] | undefined,
  choiceOf: (value: Value, place: number) => Choice,
): Choice[] | undefined {
  return values?.map((value, place) => (value === 'current' ? current : choiceOf(value, place)));
}

function allocations(
  { model, projections, referencePoints }: Advisor,
  base: Scenario,
  requests: Requests & { from: number },
): Choice[] | undefined {
  const { from } = requests;
  const given = base.shares ?? projections.shares ?? referencePoints.shares ?? [];
  const schedule = [given]
    .flat()
    .map((entry) => ({
      from: ('from' in entry ? entry.from : undefined) ?? model.spec.years.last + 1,
      groups: entry.groups,
    }))
    .sort((one, other) => one.from - other.from);
  const inForce = schedule.findLast((entry) => entry.from <= from)?.groups ?? referencePoints.shares?.groups;
  const groups = inForce ?? schedule[0]?.groups;
  return choices(requests.allocations, (shares, place) => {
    const path = ['requests', 'allocations', place];
    if (!groups)
      throw new InputError({
        path,
        message: 'needs sectors, and the model has no catch shares. Name their fleets under referencePoints.shares.',
      });
    const sectors = Object.keys(groups);
    const whole = total(Object.values(shares));
    if (
      Object.keys(shares).length !== sectors.length ||
      sectors.some((sector) => !Object.hasOwn(shares, sector)) ||
      whole === 0
    )
      throw new InputError({
        path,
        message: `must give a share to each sector: ${sectors.map((sector) => `${sector} (${groups[sector].fleets.join(', ')})`).join(', ')}.`,
      });
    const label = sectors.map((sector) => shares[sector]).join(':');
    const wholeNow = total(Object.values(groups).map(({ share }) => share));
    if (
      inForce &&
      sectors.every((sector) => Math.abs(shares[sector] / whole - groups[sector].share / wholeNow) < 1e-12)
    )
      return { ...current, label };
    const asked: ShareGroups = Object.fromEntries(
      sectors.map((sector) => [sector, { ...groups[sector], share: shares[sector] }]),
    );
    const earlier = schedule.filter((entry) => entry.from < from);
    return { label, apply: (scenario) => ({ ...scenario, shares: [...earlier, { from, groups: asked }] }) };
  });
}

function recruitmentInWords({ from, years, multiplier, persist }: NonNullable<Scenario['recruitment']>): string {
  const words = [
    from,
    years && `${years.from}-${years.to}`,
    multiplier !== undefined && `× ${multiplier}`,
    persist && 'persisting',
  ];
  return words.filter(Boolean).join(' ') || 'current';
}

function axesOf(
  advisor: Advisor,
  base: Scenario,
  requests: Requests & { from: number },
): Record<Axis, Choice[] | undefined> {
  const { model, basis, projections } = advisor;
  const { from, sizeLimits, bycatchEffort } = requests;
  const changing = (label: string, change: Omit<Change, 'from'>): Choice => ({
    label,
    apply: (scenario) => ({
      ...scenario,
      changes: [...(scenario.changes ?? projections.changes ?? []), { from, ...change }],
    }),
  });
  const held = model.fisheries.flatMap(({ name }, fishery) => (basis.parts[fishery].role === 'held' ? name : []));
  const { fleets: bycatch = held } = bycatchEffort ?? {};
  if (bycatchEffort && bycatch.length === 0)
    throw new InputError({
      path: ['requests', 'bycatchEffort'],
      message: 'has no fleet to act on, as none is held. Name its fleets, and give them "role: held".',
    });
  return {
    allocation: allocations(advisor, base, requests),
    sizeLimit:
      sizeLimits &&
      choices(sizeLimits.sizes, (sizeLimit) =>
        changing(`${sizeLimit} ${model.spec.units.length}`, {
          fleets: sizeLimits.fleets,
          sizeLimit,
          retention: sizeLimits.retention,
        }),
      ),
    bycatchEffort: choices(bycatchEffort?.multipliers, (multiplier) =>
      multiplier === 1 ? { ...current, label: '1' } : changing(String(multiplier), { fleets: bycatch, multiplier }),
    ),
    recruitment: choices(requests.recruitment, (given) => {
      const recruitment = given.years ? { from: 'mean' as const, ...given } : given;
      return {
        label: recruitmentInWords(recruitment),
        apply: (scenario) => ({ ...scenario, recruitment: { ...scenario.recruitment, ...recruitment } }),
      };
    }),
  };
}

export function requestsOf(advisor: Advisor, base: Scenario, requests: Requests & { from: number }): Request[] {
  const axes = Object.entries(axesOf(advisor, base, requests)).flatMap(([axis, all]) =>
    all ? { axis: axis as Axis, all } : [],
  );
  const count = axes.reduce((product, { all }) => product * all.length, 1);
  const refuse = (message: string): InputError => new InputError({ path: ['requests'], message });
  if (axes.length === 0) throw refuse('asks for nothing. Add allocations, sizeLimits, bycatchEffort or recruitment.');
  if (count > mostRequests)
    throw refuse(`has ${count} combinations, and ${mostRequests} is the most. Leave out some values.`);
  const twice = axes.find(({ all }) => new Set(all.map(({ label }) => label)).size < all.length);
  if (twice) throw refuse(`lists the same ${axisWords[twice.axis]} twice. Keep one.`);
  return axes.reduce<Request[]>(
    (cells, { axis, all }) =>
      cells.flatMap(({ name, request, scenario }) =>
        all.map(({ label, apply }) => ({
          name: `${name && `${name}; `}${axisWords[axis]} ${label}`,
          request: { ...request, [axis]: label },
          scenario: apply(scenario),
        })),
      ),
    [{ name: '', request: {}, scenario: { ...base, description: undefined } }],
  );
}
