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
  const { control, data } = context.model;
  const { place, logR0, shape, regime, initialFromCurve } = control.recruitment;
  const differsInitially = logR0.environment || logR0.blocks?.years.some(([first]) => first < data.firstYear);
  if (initialFromCurve && differsInitially) context.findings.use(table.initialShiftedCurve, logR0.place);

  if (shape.some(varies) && changesApart(context, [logR0], shape))
    context.findings.use(table.curveChangesApart, logR0.place);
  const { basis = 'curve', multiplier = 1 } = context.model.forecast.projection?.recruitment ?? {};
  const isShifted = context.numbers.of(regime) !== 0 || multiplier !== 1 || !['curve', 'scaledCurve'].includes(basis);
  if (control.recruitment.curve === 'survival' && isShifted) context.findings.use(table.shiftedSurvival, place);
  const deviations = recruitmentDeviations(context);
  const isPenalised = varies(regime) && deviations && context.phases.lambda('recruitment') > 0;
  return context.at(place, {
    ...curve(context),
    logR0: context.numbers.of(logR0),
    ...withLateRecruits(context, logMultiplier(context)),
    initialPenaltyWeight: isPenalised ? unless(context.phases.lambda('regime'), 0) : undefined,
    deviations,
    split: split(context),
  });
}

function curve({ model, numbers }: Context): Omit<PoolInput, 'logR0'> {
  const { curve: form, shape } = model.control.recruitment;
  if (form === 'constant') return { curve: 'constant' };
  const [strength, power] = shape.map(numbers.of);
  if (form === 'ricker') return { curve: form, logAlpha: strength, addedSpawn };
  if (form === 'shepherd') return { curve: form, steepness: strength, power, addedSpawn };
  if (form === 'survival') return { curve: form, mortalityRelief: strength, power, addedSpawn };
  return {
    curve: 'beverton-holt',
    steepness: strength,
    capSpawn: form === 'flatTop' || undefined,
    addedSpawn,
  };
}

/** SS3 leaves a regime that does not vary out of the initial equilibrium. */
function logMultiplier({ model, numbers }: Context): ModelNumber | undefined {
  const { regime } = model.control.recruitment;
  const value = numbers.of(regime);
  if (value === 0) return undefined;
  return varies(regime) ? value : { value: 0, blocks: [{ from: model.data.firstYear, value }] };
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
