import type { GridDeviations } from '../../../../../spec/grid-deviations.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { Curve, FleetSchedule, Mirror } from '../../../../../spec/schedule.js';
import { options } from '../../options/index.js';
import type { Selectivity } from '../../parse/selectivity.js';
import { sum } from '../arithmetic.js';
import { changesApart } from '../changes.js';
import type { Context, FleetInput } from '../context.js';
import type { CurveSource } from './curve-source.js';
import { selectivityCurve } from './curves.js';
import { dogleg } from './free-curves.js';
import { translateSmoothing } from './smoothing.js';

const { control: table } = options;

type Axis = 'age' | 'length';
type Parts = Partial<Record<Axis, Curve | Mirror>>;

type SampledRetention = NonNullable<FleetInput['observations']>['sampledRetention'];

const axes = ['age', 'length'] as const;

/** Whether SS3 tells a fleet's landings from its catch. */
export function discards({ model }: Context, fleet: number): boolean {
  return axes.some((axis) => model.control.selectivity[axis][fleet].discarding !== 'none');
}

/** The fleet that one mirrors, the fleet which that one mirrors, and so on. */
function mirrorChain<Setup extends Selectivity<string>>(
  fleets: Setup[],
  { pattern, special }: Selectivity<string>,
): Setup[] {
  return pattern.startsWith('mirror') ? [fleets[special - 1], ...mirrorChain(fleets, fleets[special - 1])] : [];
}

/** A fleet's curve, and then that of the sex that is offset from it, if one is. */
function curvesOfSexes(source: CurveSource): (Curve | Mirror | undefined)[] {
  const { context, setup, axis } = source;
  let curve = selectivityCurve(source);
  if (setup.pattern.endsWith('BySex') && context.model.data.sexes > 1) {
    if (setup.sexOffset !== 'none') context.findings.use(table.doubleSexOffset, setup.place);
    return [curve, selectivityCurve({ ...source, male: true })];
  }
  if (setup.sexOffset === 'none') return [curve];
  if (setup.sexOffset.endsWith('Parameters')) return [curve, selectivityCurve({ ...source, offset: true })];
  if (curve && 'mirror' in curve) {
    // At length SS3 leaves the dogleg out.
    if (axis === 'length') return [curve];
    const mirrored = mirrorChain(context.model.control.selectivity.age, setup);
    const { age, grids } = context.model.control.selectivity;
    const deviates = grids.some((grid) => grid.axis === 'age' && (mirrored as object[]).includes(age[grid.fleet]));
    if (deviates || mirrored.some(({ sexOffset, pattern }) => sexOffset !== 'none' || pattern.endsWith('BySex')))
      context.findings.use(table.doubleSexOffset, setup.place);
    curve = selectivityCurve({ ...source, setup: mirrored.at(-1)! }) as Curve | undefined;
  }
  const logRatios = dogleg(source);
  return [false, true].map((applies) => ({ ...(curve ?? { curve: 'constant' }), contrast: { logRatios, applies } }));
}

export function translateSelectivity(context: Context, fleet: number): FleetSchedule | undefined {
  const { control, data, weights } = context.model;
  const shared: Parts = {};
  const byStock: Record<string, Parts> = {};
  const deviations: Partial<Record<`${Axis}Deviations`, GridDeviations>> = {};
  for (const axis of axes) {
    const setup = control.selectivity[axis][fleet];
    const isSpecialIndex = !['numbers', 'weight', 'effort', undefined].includes(data.indices.setups.get(fleet)?.units);
    // SS3 samples the fleets of special indices without regard to length.
    if (axis === 'length' && isSpecialIndex && data.fleets[fleet].type === 'survey') continue;
    if (
      axis === 'length' &&
      weights &&
      data.fleets[fleet].type !== 'survey' &&
      (setup.pattern !== 'all' || setup.retention.length > 0)
    ) {
      context.findings.use(table.weightTableWithSizes, setup.place);
    }
    const source = { context, setup, axis, offset: false };
    const [curve, offsetCurve] = curvesOfSexes(source);
    const [grid, second] = control.selectivity.grids.filter((one) => one.fleet === fleet && one.axis === axis);
    if (second)
      context.findings.error(
        second.place,
        `the fleet has two sets of deviations at ${axis}, of which SS3 would use only the last.`,
      );
    if (grid && axis === 'length' && setup.pattern === 'all')
      context.findings.use(table.deviationsOfAllLengths, grid.place);
    if (grid) deviations[`${axis}Deviations`] = translateSmoothing(source, grid);
    if (curve) shared[axis] = context.at(setup.place, curve);
    warnOfMissedChanges(context, axis, setup);
    const sex = setup.sexOffset.startsWith('female') ? 'female' : 'male';
    if (offsetCurve) byStock[sex] = { ...byStock[sex], [axis]: context.at(setup.place, offsetCurve) };
  }
  if (Object.keys({ ...shared, ...deviations }).length === 0) return undefined;
  return { ...shared, ...deviations, byStock: Object.keys(byStock).length > 0 ? byStock : undefined };
}

export function translateDiscarding(
  context: Context,
  fleet: number,
): Pick<FleetInput, 'retention' | 'releaseMortality'> {
  const { control, data } = context.model;
  if (!discards(context, fleet)) return data.fleets[fleet].type === 'bycatch' ? { retention: 1 } : {};
  const age = control.selectivity.age[fleet];
  if (age.discarding !== 'none' && control.selectivity.length[fleet].discarding !== 'none')
    context.findings.error(age.place, 'SS3 allows a fleet retention at age or at length, but not both.');
  if (age.discarding === 'dome') context.findings.use(table.domedAgeRetention, age.place);
  return discardingAt(context, fleet, goesByLength(context, fleet) ? 'length' : 'age');
}

/** Whether SS3 works out a fleet's catch by length, and so without any retention at age. */
function goesByLength({ model }: Context, fleet: number): boolean {
  const { pattern, discarding } = model.control.selectivity.length[fleet];
  return pattern !== 'all' || discarding !== 'none';
}

/** The retention at age that SS3 applies to samples but leaves out of the catch. */
export function sampledRetention(context: Context, fleet: number): SampledRetention {
  const { place, discarding } = context.model.control.selectivity.age[fleet];
  if (discarding === 'none' || !goesByLength(context, fleet)) return undefined;
  context.findings.warn(
    place,
    `as in SS3, the retention at age of "${context.fleetName(fleet)}" bears on its samples and index but not on its catch, since it selects by length.`,
  );
  return discardingAt(context, fleet, 'age').retention as SampledRetention;
}

function discardingAt(context: Context, fleet: number, axis: Axis): Pick<FleetInput, 'retention' | 'releaseMortality'> {
  const { control } = context.model;
  const own = control.selectivity[axis][fleet];
  let setup: Selectivity<string> = own;
  while (setup.retentionOf !== undefined) setup = control.selectivity[axis][setup.retentionOf];
  if (setup.discarding === 'none') return { retention: 1 };
  if (setup.discarding === 'all') return { retention: 0 };
  // SS3 takes all the discards of a fleet that mirrors retention at length for dead.
  const hasSurvivors = setup.releaseMortality.length > 0 && (setup === own || axis === 'age');
  return {
    retention: bySex(context, axis, (male) => retention(context, setup, male)),
    releaseMortality: hasSurvivors ? bySex(context, axis, (male) => releaseMortality(context, setup, male)) : undefined,
  };
}

/** While it fits, SS3 renews a mirror's curves only when those of the mirrored fleet change. Its report renews them each year. */
function warnOfMissedChanges(context: Context, axis: Axis, own: Selectivity<string>): void {
  const fleets: Selectivity<string>[] = context.model.control.selectivity[axis];
  const parametersOf = (setup?: Selectivity<string>) =>
    setup ? [...setup.curve, ...setup.retention, ...setup.releaseMortality, ...setup.offsets] : [];
  const retained = parametersOf(fleets[own.retentionOf ?? -1]);
  const noted = [...parametersOf(mirrorChain(fleets, own).at(-1) ?? own), ...(axis === 'length' ? retained : [])];
  const deviates = context.model.control.selectivity.grids.some(
    (grid) => grid.axis === axis && fleets[grid.fleet] === own,
  );
  const isMissed =
    (deviates && own.pattern.startsWith('mirror')) || changesApart(context, [...parametersOf(own), ...retained], noted);
  if (!isMissed) return;
  context.findings.warn(
    own.place,
    `the fleet on line ${own.place.line} is a mirror, and its curves change in years in which SS3 does not renew them while it fits. Every change is applied here, as in SS3's report, so the estimates may differ from SS3's.`,
  );
}

/** A schedule with a curve of its own for males, if theirs differs. */
function bySex({ model }: Context, axis: Axis, curveOf: (male: boolean) => Curve): FleetSchedule {
  const female = curveOf(false);
  const male = model.data.sexes > 1 ? curveOf(true) : female;
  return {
    [axis]: female,
    byStock: JSON.stringify(male) === JSON.stringify(female) ? undefined : { male: { [axis]: male } },
  };
}

function limb(
  { numbers }: Context,
  [midpoint, spread, maleShift]: Selectivity<string>['curve'],
  male: boolean,
): { midpoint: ModelNumber; spread: ModelNumber } {
  return {
    midpoint: male ? sum(numbers.of(midpoint), numbers.of(maleShift)) : numbers.of(midpoint),
    spread: numbers.of(spread),
  };
}

function retention(
  context: Context,
  { retention: lines, asymptoteIsShare }: Selectivity<string>,
  male: boolean,
): Curve {
  const [midpoint, spread, asymptote, maleShift, ...falling] = lines;
  const rising = limb(context, [midpoint, spread, maleShift], male);
  const asymptoteLogit = context.numbers.of(asymptote);
  if (asymptoteIsShare) return { curve: 'logistic', ...rising, asymptote: context.numbers.of(asymptote) };
  const height =
    asymptoteLogit === 999 ? { asymptote: 1 } : asymptoteLogit === -999 ? { asymptote: 0 } : { asymptoteLogit };
  if (falling.length === 0) return { curve: 'logistic', ...rising, ...height };
  return { curve: 'double-logistic', rising, falling: limb(context, falling, male), ...height };
}

function releaseMortality(context: Context, { releaseMortality: lines }: Selectivity<string>, male: boolean): Curve {
  const [midpoint, spread, level, maleShift] = lines;
  return {
    curve: 'logistic',
    ...limb(context, [midpoint, spread, maleShift], male),
    left: 1,
    asymptote: context.numbers.of(level),
  };
}
