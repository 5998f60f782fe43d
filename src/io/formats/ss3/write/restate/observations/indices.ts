import { observationSd } from '../../../../../../model/observations/errors.js';
import type { ModelNumber, NumberDetails } from '../../../../../../spec/number.js';
import type { IndexSettings, ProportionalSettings } from '../../../../../../spec/observation.js';
import { deviationsBehind } from '../../../../../../spec/walk.js';
import type { Control } from '../../../parse/control.js';
import type { Catchability } from '../../../parse/fishing.js';
import type { IndexData } from '../../../parse/series.js';
import { allParameters } from '../../../translate/phases.js';
import { difference, untied } from '../arithmetic.js';
import { fixedLine, lineOf, priorFields } from '../lines.js';
import { place, Restating } from '../restating.js';
import { Dating } from './rows.js';

type Settings = ProportionalSettings & Partial<IndexSettings>;

const units = {
  numbers: 'numbers',
  weight: 'weight',
  spawn: 'spawn',
  recruits: 'recruits',
  depletion: 'depletion',
  'recruitment-multiplier': 'recruitmentMultiplier',
  'recruitment-deviation': 'recruitmentDeviation',
  'pre-recruits': 'spawnTimesMultiplier',
  'parameter-deviation': 'parameterDeviation',
} as const;

/** SS3 adds this to a prediction before it takes the logarithm, unless catchability is analytic. */
const floor = 1e-6;

/** The type of a depletion survey that leaves the phases as they are. */
const withoutPhaseChange = 2;

/** `earlier` has the catchability of each fleet before this one. */
function catchabilityOf(
  source: Restating,
  settings: Settings,
  earlier: Map<number, ModelNumber>,
  fleet: number,
): Catchability {
  const {
    catchability,
    logCatchability,
    catchabilityFrom,
    catchabilityPrior,
    exponent,
    offset = 0,
    extraSd,
  } = settings;
  const isNormal = settings.distribution === 'normal';
  if (catchability === 'fishing') source.refuse(settings, 'catchability', 'an index has a catchability of its own');
  const given = logCatchability ?? (typeof catchability === 'string' ? undefined : catchability);
  const derived = { ...fixedLine(0), ...priorFields(catchabilityPrior?.prior) };
  const common = {
    ...{ place, link: 'proportional' as const, extra: [], analytic: false },
    linkInfo: settings.measure === 'depletion' ? withoutPhaseChange : 0,
    biasAdjusted: settings.biasAdjusted ?? settings.meanUnbiased ?? false,
    base: { ...derived, min: catchabilityPrior?.min ?? -30, max: catchabilityPrior?.max ?? 30 },
    addedSd: extraSd === undefined ? undefined : lineOf(source, extraSd),
  };
  if (given === undefined && catchabilityFrom === undefined) {
    if (isNormal) source.refuse(settings, 'catchability', 'it cannot be analytic under a normal error');
    for (const key of ['exponent', 'offset'] as const)
      if (settings[key]) source.refuse(settings, key, 'catchability is analytic');
    return { ...common, analytic: true };
  }
  const ratioTo = (other: ModelNumber) =>
    typeof untied(source, other) === 'object' && !(other as NumberDetails).blocks
      ? difference(source, given!, other)
      : undefined;
  const mirrored =
    catchabilityFrom === undefined ? [...earlier].find(([, other]) => ratioTo(other) !== undefined) : undefined;
  if (mirrored || catchabilityFrom !== undefined) {
    const from = mirrored?.[0] ?? source.fleetNames.indexOf(catchabilityFrom!);
    if (from > fleet) source.refuse(settings, 'catchabilityFrom', 'that fleet must be listed first');
    const ratio = mirrored ? ratioTo(mirrored[1])! : (given ?? 0);
    return {
      ...common,
      linkInfo: from + 1,
      ...(ratio === 0 ? { link: 'mirror' } : { link: 'scaledMirror', extra: [lineOf(source, ratio)] }),
    };
  }
  earlier.set(fleet, given!);
  const isLog = logCatchability !== undefined;
  const base = lineOf(source, given!, isLog !== isNormal ? undefined : isLog ? Math.exp : Math.log);
  const own =
    offset === 0 || isNormal || exponent !== undefined ? offset : (difference(source, offset, floor) ?? offset);
  const lessOne = exponent === undefined ? undefined : difference(source, exponent, 1);
  const power =
    exponent === undefined
      ? []
      : [lessOne === undefined ? lineOf(source, exponent, (value) => value - 1) : lineOf(source, lessOne)];
  if (own === 0) return { ...common, base, link: power.length > 0 ? 'power' : 'proportional', extra: power };
  return {
    ...common,
    base,
    link: power.length > 0 ? 'offsetAndPower' : 'offset',
    extra: [lineOf(source, own), ...power],
  };
}

/** The indices and effort of the data file, and their catchabilities. */
export function restateIndices(
  source: Restating,
  dating: Dating,
  discarding: boolean[],
): { indices: IndexData; catchability: Control['catchability'] } {
  const { spec } = source;
  const indices: IndexData = { setups: new Map(), rows: [] };
  const byFleet = new Map<number, Catchability>();
  const earlier = new Map<number, ModelNumber>();
  for (const [fleet, name] of source.fleetNames.entries()) {
    const { observations } = spec.fleets[name];
    const [counts, efforts] = [spec.data.indices, spec.data.effort].map((rows) =>
      rows.filter((row) => row.fleet === name),
    );
    if (counts.length + efforts.length === 0) continue;
    const isEffort = counts.length === 0;
    if (!isEffort && efforts.length > 0)
      source.refuse(efforts[0], undefined, 'a fleet has an index or effort, and not both');
    const settings: Settings = (isEffort ? observations.effort : observations.index) ?? {};
    const { measure = 'numbers', quantity = 'catch', degreesOfFreedom, distribution, meanUnbiased } = settings;
    for (const key of ['truncation', 'processVarianceWeight'] as const) if (settings[key]) source.refuse(settings, key);
    const isAbundance = !isEffort && (measure === 'numbers' || measure === 'weight');
    if (isAbundance && discarding[fleet] && quantity !== 'landings')
      source.refuse(observations, 'index', 'the index of a fleet that discards is of its landings');
    indices.setups.set(fleet, {
      place,
      units: isEffort ? 'effort' : units[measure],
      distribution: degreesOfFreedom
        ? 'studentT'
        : distribution === 'normal'
          ? 'normal'
          : meanUnbiased
            ? 'meanUnbiased'
            : 'lognormal',
      degreesOfFreedom: degreesOfFreedom ?? 0,
    });
    for (const row of isEffort ? efforts : counts) {
      for (const { share, ...observation } of dating.rowsOf(row, { isTotal: isEffort }))
        indices.rows.push({ ...observation, value: row.value, error: share ?? observationSd(settings, row) });
    }
    byFleet.set(fleet, catchabilityOf(source, settings, earlier, fleet));
    source.weigh('index', settings.weight, { fleet });
  }
  const parameters = [...byFleet.values()].flatMap(({ base, extra, addedSd }) => [
    base,
    ...extra,
    ...(addedSd ? [addedSd] : []),
  ]);
  return { indices, catchability: { byFleet, parameters } };
}

/** An index of a parameter's deviations names them by their place in the control file, which is known last. */
export function numberFollowedDeviations(source: Restating, control: Control): void {
  const all = allParameters({ control }).flatMap(({ deviations }) => deviations ?? []);
  for (const [fleet, setup] of control.catchability.byFleet) {
    const { parameter } = source.spec.fleets[source.fleetNames[fleet]].observations.index ?? {};
    const followed = deviationsBehind(parameter, source.model.registry.find);
    if (followed) setup.linkInfo = 1 + all.indexOf(source.deviations.get(followed)!);
  }
}
