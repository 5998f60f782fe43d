/** How the fleets make up the F of the initial equilibrium. */
import { total } from '../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { FoundFishery } from './fisheries.js';
import { areNear, geometricMean, isNear, mixtureWeights, rounded, subsetsOf } from '../matching.js';
import { fixedParameter, isFree, numberOf, type BamParameter } from '../parameters.js';
import type { Translation } from '../translation.js';

/** More fleets than this have too many subsets to try. */
const mostFleets = 13;

/** Sets each fleet's `initialF`. It gives the fleets whose F must stay that of dead fish, as a sum of such F is taken. */
export function findInitialF(translation: Translation, fisheries: FoundFishery[]): FoundFishery[] {
  const { output, years } = translation;
  const whole = output.atAge(/^Z\.initial$/);
  const natural = output.atAge(/^M$/)?.values;
  const column =
    output.atAge(/^F\.initial$/) ??
    (whole && natural && { ...whole, values: whole.values.map((rate, age) => rounded(rate - natural[age])) });
  if (!column || column.values.every((rate) => rate === 0)) return [];
  // Some templates multiply F.initial on its way into Z.
  const peak = column.values.indexOf(Math.max(...column.values));
  const ratio = whole && natural ? (whole.values[peak] - natural[peak]) / column.values[peak] : 1;
  const applied = Math.abs(ratio - 1) * column.values[peak] < 1e-5 ? 1 : ratio;
  const target = column.values.map((rate) => rate * applied);
  const scalars = [
    ...translation.parameters.filter(
      (each) => !translation.restated.has(each) && each.estimate > 0 && (isFree(each) || /init/i.test(each.name)),
    ),
    ...output.columns('parms').flatMap((each) => {
      if (!/^F[._]?init(?!.*prop)/i.test(each.name)) return [];
      const found = each.values[0] > 0 ? translation.solved(each.values[0], { of: each.name, role: /F_init/i }) : 0;
      return typeof found === 'number' ? fixedParameter(each, found) : found;
    }),
  ];
  const withValue = (value: number): BamParameter | undefined =>
    scalars.find(({ estimate }) => isNear(value, estimate, 1e-5));
  const firstSelectivity = ({ fleet }: FoundFishery): number[] => fleet.selectivity.rows[0];
  const give = (fishery: FoundFishery, initialF: NonNullable<FoundFishery['fleet']['spec']['initialF']>): void => {
    fishery.fleet.spec.initialF = initialF;
    fishery.fleet.used.add(0);
  };

  const able = fisheries.filter((fishery) => firstSelectivity(fishery).some((value) => value > 0)).slice(0, mostFleets);
  for (const fishery of able) {
    const level = withValue(target[peak] / firstSelectivity(fishery)[peak]);
    if (
      !level ||
      !areNear(
        firstSelectivity(fishery).map((value) => value * level.estimate),
        target,
        1e-5,
      )
    )
      continue;
    give(fishery, numberOf(level));
    return [fishery];
  }

  for (const count of [3, 1, 2, 4, 5]) {
    const early = new Map(fisheries.map((fishery) => [fishery, fishery.free.slice(0, count)]));
    const means = new Map(
      [...early].map(([fishery, places]) => [fishery, geometricMean(places.map((place) => fishery.rates[place]))]),
    );
    const meanOf = (fishery: FoundFishery) => ({
      from: years[early.get(fishery)![0]],
      to: years[early.get(fishery)!.at(-1)!],
    });
    for (const some of subsetsOf(able)) {
      const summedAt = (age: number): number =>
        total(some.map((fishery) => means.get(fishery)! * firstSelectivity(fishery)[age]));
      const factor = target[peak] / summedAt(peak);
      if (!target.every((rate, age) => Math.abs(factor * summedAt(age) - rate) <= 2e-6 * target[peak] + 3e-6 * rate))
        continue;
      const multiplier = withValue(factor);
      if (multiplier || isNear(factor, 1)) {
        for (const fishery of some)
          give(fishery, {
            meanOf: meanOf(fishery),
            multiplier: multiplier && numberOf(multiplier) !== 1 ? numberOf(multiplier) : undefined,
          });
        return [];
      }
      for (const idle of [
        [],
        ...subsetsOf(
          fisheries.filter((fishery) => !some.includes(fishery)),
          3,
        ),
      ]) {
        const level = withValue(factor * total([...some, ...idle].map((fishery) => means.get(fishery)!)));
        if (!level) continue;
        for (const fishery of [...some, ...idle])
          give(fishery, {
            meanOf: meanOf(fishery),
            total: numberOf(level),
            multiplier: idle.includes(fishery) ? 0 : undefined,
          });
        for (const { fleet } of idle)
          translation.warn(
            column,
            `fleet ${fleet.name} has a share of ${level.name} that ${column.name} leaves out. This looks like a slip of the template, and is followed.`,
          );
        return [...some, ...idle];
      }
    }
  }

  for (const some of subsetsOf(able, 4)) {
    const rates = mixtureWeights(some.map(firstSelectivity), target);
    if (!rates) continue;
    const level = scalars.find(({ estimate }) => isNear(total(rates), estimate, 1e-4));
    const partOf = (rate: number): ModelNumber =>
      level ? { value: rounded(rate / level.estimate), times: numberOf(level) } : rounded(rate);
    some.forEach((fishery, place) => give(fishery, partOf(rates[place])));
    return some;
  }

  // What is left is a selectivity of its own, which a fleet without effort holds.
  const level = withValue(target[peak]);
  const selectivity = output.byYearAndAge({ ...column, values: target.map((rate) => rounded(rate / target[peak])) })!;
  const spec = {
    fishing: { method: 'effort', effort: 0 },
    initialF: level ? numberOf(level) : target[peak],
    observations: {},
  } as const;
  translation.addFleet('initial', { entry: column, spec, selectivity }).used.add(0);
  return [];
}
