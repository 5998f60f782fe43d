import { total } from '../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import { options } from '../../options/index.js';
import { varies } from '../../parse/parameters.js';
import type { Settlement } from '../../parse/structure.js';
import { scaled, sum, unless } from '../arithmetic.js';
import { settlementName } from '../biology/spawning.js';
import { changesApart } from '../changes.js';
import type { Context } from '../context.js';
import { recruitmentDeviations } from './recruitment-deviations.js';

const { control: table } = options;

type PoolInput = SpecInput['recruitment'][string];

/** SS3 adds this to spawn before it applies the curve. */
const addedSpawn = 0.1;

export function translatePool(context: Context): PoolInput {
  const { place, logR0, shape, regime } = context.model.control.recruitment;
  if (shape.some(varies) && changesApart(context, [logR0], shape))
    context.findings.use(table.curveChangesApart, logR0.place);
  const deviations = recruitmentDeviations(context);
  const isPenalised = varies(regime) && deviations && context.phases.lambda('recruitment') > 0;
  return context.at(place, {
    ...curve(context),
    ...withLateRecruits(context, withCycle(context, logMultiplier(context))),
    initialPenaltyWeight: isPenalised ? unless(context.phases.lambda('regime'), 0) : undefined,
    deviations,
    split: split(context),
  });
}

function curve(context: Context): PoolInput {
  const { model, numbers } = context;
  const { curve: form, shape } = model.control.recruitment;
  if (form === 'bevertonHoltAlphaBeta') {
    // SS3 works out R0 and steepness, and overwrites their lines.
    for (const line of [model.control.recruitment.logR0, shape[0]]) numbers.ignore(line);
    return { curve: 'beverton-holt', logSlope: numbers.of(shape[1]), logSaturation: numbers.of(shape[2]), addedSpawn };
  }
  const logR0 = unfishedRecruits(context);
  if (form === 'constant') return { curve: 'constant', logR0 };
  const [strength, second] = shape.map(numbers.of);
  const shapes = {
    ricker: { curve: 'ricker', logAlpha: strength },
    rickerPower: { curve: 'ricker-power', steepness: strength, power: second },
    shepherd: { curve: 'shepherd', steepness: strength, power: second },
    survival: { curve: 'survival', mortalityRelief: strength, power: second },
    hockeyStick: { curve: 'hockey-stick', breakpoint: strength, floor: second },
    bevertonHolt: { curve: 'beverton-holt', steepness: strength },
    flatTop: { curve: 'beverton-holt', steepness: strength, capSpawn: true },
  } as const;
  return { ...shapes[form], addedSpawn, logR0 };
}

/** An initial equilibrium with steepness has the base value of R0 in SS3, whatever is given for that year. */
function unfishedRecruits({ model: { control, data }, numbers, findings }: Context): ModelNumber {
  const { logR0, initialFromCurve } = control.recruitment;
  const { blocks, environment, place } = logR0;
  if (!initialFromCurve) return numbers.of(logR0);
  const startsEarly = blocks?.years.some(([first]) => first < data.firstYear);
  const isObserved = data.environment.some(
    (row) => row.series === environment?.series && row.year === data.firstYear - 1,
  );
  if (isObserved || (startsEarly && blocks?.form === 'step')) findings.use(table.initialShiftedCurve, place);
  if (!blocks || !startsEarly) return numbers.of(logR0);
  findings.warn(
    place,
    'as in SS3, a block of R0 does not act on an initial equilibrium with steepness. One of the regime does.',
  );
  const reaches = (_: unknown, block: number) => blocks.years[block][1] >= data.firstYear;
  const years = blocks.years
    .filter(reaches)
    .map(([first, last]): [number, number] => [Math.max(first, data.firstYear), last]);
  numbers.ignore(logR0);
  return numbers.of({
    ...logR0,
    blocks: years.length > 0 ? { ...blocks, years, lines: blocks.lines.filter(reaches) } : undefined,
  });
}

/** SS3 leaves a regime that does not vary out of the initial equilibrium, and any out of the survival curve's years. */
function logMultiplier({ model, numbers, findings }: Context): ModelNumber | undefined {
  const { regime, curve } = model.control.recruitment;
  const { firstYear } = model.data;
  const value = numbers.of(regime);
  if (value === 0) return undefined;
  if (curve !== 'survival') return varies(regime) ? value : { value: 0, blocks: [{ from: firstYear, value }] };
  findings.warn(regime.place, 'as in SS3, the survival curve ignores the regime from the first year on.');
  const initial = varies(regime) ? value : { value: 0, times: value };
  return { value: 0, blocks: [{ from: firstYear - 1, to: firstYear - 1, value: initial }] };
}

/** How firmly SS3 holds the multipliers of a cycle to a mean of 1, if they have priors. */
const cycleStiffness = 10_000;

function withCycle({ model, numbers, findings }: Context, regime?: ModelNumber): ModelNumber | undefined {
  const { cycle } = model.control.recruitment.deviations;
  if (cycle.length === 0) return regime;
  const centred = cycle.filter(
    (line) => line.priorSd > 0 && (numbers.isEstimated(line) || model.starter.priorsOnFixedParameters),
  );
  if (centred.length % cycle.length > 0) findings.use(table.partlyCentredCycle, cycle[0].place);
  const meanWeight = centred.length > 0 ? cycleStiffness : undefined;
  return { value: 0, plus: regime, cycle: { plus: cycle.map(numbers.of), meanWeight } };
}

/** SS3 applies the forecast's rule for recruitment from the end of the main deviations, so to fitted years too. */
function withLateRecruits(
  { model, findings }: Context,
  regime?: ModelNumber,
): Pick<PoolInput, 'logMultiplier' | 'recent'> {
  const { projection } = model.forecast;
  const { firstYear, lastYear } = model.data;
  const from = Math.max(firstYear, model.control.recruitment.deviations.late.firstYear);
  if (!projection || from > lastYear) return { logMultiplier: regime };
  const { basis, multiplier, place } = projection.recruitment;
  if (basis === 'curve' || basis === 'scaledCurve') {
    const shift = multiplier === 1 ? 0 : { value: 0, blocks: [{ from, to: lastYear, value: Math.log(multiplier) }] };
    return { logMultiplier: unless(sum(regime ?? 0, shift), 0) };
  }
  const [first, last] = projection.years.recruitment;
  const meanOf = basis === 'scaledR0' ? undefined : { from: first, to: last };
  if (meanOf && last >= from)
    findings.error(place, `the years of mean recruitment must end with the main deviations, by ${from - 1}.`);
  return { logMultiplier: regime, recent: { from, meanOf, multiplier: unless(multiplier, 1) } };
}

function split(context: Context): PoolInput['split'] {
  const { data, control } = context.model;
  const { settlements, settlementTimes, distribution, platoons } = control.structure;
  if (context.morphs.length === 1 && data.areas === 1 && settlementTimes.length === 1) return undefined;
  const entries = settlements.flatMap((settlement, index) => {
    const { pattern, area, time, place } =
      distribution === 'none' ? { ...settlement, pattern: 0, area: 0 } : settlement;
    const isRepeated = settlements
      .slice(index + 1)
      .some((later) => later.pattern === pattern && later.area === area && later.time === time);
    if (isRepeated) return [];
    const weight = settlements.length > 1 ? logWeight(context, settlement, index) : 0;
    const female = context.morphs.length > 1 ? context.numbers.of(control.biology.fractionFemale[pattern]) : 1;
    return context.morphs
      .filter((morph) => morph.pattern === pattern)
      .map(({ name, sex, platoon }) =>
        context.at(place, {
          stock: context.morphs.length > 1 ? name : undefined,
          habitat: data.areas > 1 ? context.habitat(area) : undefined,
          settlement: settlementTimes.length > 1 ? settlementName(settlementTimes[time]) : undefined,
          share: unless(
            scaled(platoons.shares[platoon] / total(platoons.shares), sex === 0 ? female : sum(1, scaled(-1, female))),
            1,
          ),
          logWeight: unless(weight, 0),
        }),
      );
  });
  return entries;
}

function logWeight({ model, numbers }: Context, { pattern, area, time }: Settlement, index: number): ModelNumber {
  const { structure, biology } = model.control;
  const { patterns } = structure;
  const positions =
    structure.distribution === 'mainEffects' ? [pattern, patterns + area, patterns + model.data.areas + time] : [index];
  return positions.map((position) => numbers.of(biology.recruitShares[position])).reduce(sum);
}
