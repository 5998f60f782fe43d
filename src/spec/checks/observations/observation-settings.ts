import { total } from '../../../numerics/lists.js';
import type { Fleet } from '../../fleet.js';
import { isModelNumber, type ModelNumber } from '../../number.js';
import {
  quantities,
  type AgeingError,
  type CompositionSettings,
  type ErrorSettings,
  type ProportionalSettings,
} from '../../observation.js';
import type { Spec } from '../../spec.js';
import { deviationsBehind, numberFinder, placedNumbers } from '../../walk.js';
import { checkSpread } from './at-age.js';
import type { Checker, Path } from '../checker.js';
import { checkAgeSchedule, checkGroup } from '../schedules.js';

function checkErrors(spec: Spec, check: Checker, settings: ErrorSettings, path: Path): void {
  check.oneOf(settings, ['sd', 'cv'], path, { optional: true });
  if (settings.distribution === 'normal')
    check.unused(settings, ['meanUnbiased', 'addedConstant'], path, 'on a normal error');
  if (settings.truncation) {
    const isNormal = settings.distribution === 'normal' && settings.degreesOfFreedom === undefined;
    check.require(isNormal, [...path, 'truncation'], 'needs `distribution: normal`, without `degreesOfFreedom`.');
    check.rising([settings.truncation.min, settings.truncation.max], [...path, 'truncation']);
  }
  check.require(
    !settings.processVarianceWeight || spec.processVariance !== undefined,
    [...path, 'processVarianceWeight'],
    'needs a `processVariance` at the top of the model.',
  );
}

function checkProportional(check: Checker, fleet: Fleet, settings: ProportionalSettings, path: Path): void {
  check.oneOf(settings, ['catchability', 'logCatchability'], path, { optional: true });
  check.require(
    settings.catchability !== 'fishing' || fleet.fishing?.method === 'effort',
    [...path, 'catchability'],
    'only a fleet whose F comes from effort has a catchability of its own.',
  );
}

function checkDerivedCatchability(spec: Spec, check: Checker, settings: ProportionalSettings, path: Path): void {
  const { catchabilityFrom: source, catchabilityPrior, catchability, logCatchability } = settings;
  const at = [...path, 'catchabilityFrom'];
  if (source !== undefined && check.known(source, at, { noun: 'fleet', valid: Object.keys(spec.fleets) })) {
    const { index, effort } = spec.fleets[source].observations;
    const hasRows = [...spec.data.indices, ...spec.data.effort].some(({ fleet }) => fleet === source);
    const isOwn = (index?.catchabilityFrom ?? effort?.catchabilityFrom) === undefined;
    check.require(hasRows && isOwn, at, `fleet "${source}" needs an index or effort, with a catchability of its own.`);
    check.require(catchability !== 'analytic', at, 'cannot go with `catchability: analytic`. Remove one of the two.');
  }
  if (!catchabilityPrior) return;
  const { prior, min = NaN, max = NaN } = catchabilityPrior;
  check.require(
    source !== undefined || (logCatchability ?? catchability ?? 'analytic') === 'analytic',
    [...path, 'catchabilityPrior'],
    'is for a catchability that is no parameter. Give the parameter a `prior` of its own.',
  );
  if (prior.distribution.endsWith('beta'))
    check.require(min < max, [...path, 'catchabilityPrior'], 'a beta prior needs `min` and, above it, `max`.');
}

function checkAgeingMatrix({ ages }: Spec, check: Checker, error: AgeingError, path: Path): void {
  const { matrix = [] } = error;
  const eachAge = { needed: ages.last - ages.first + 1, of: `age from ${ages.first} to ${ages.last}` };
  check.unused(error, ['mean', 'bias', 'startAge'], path, 'beside a `matrix`');
  check.count(matrix, [...path, 'matrix'], eachAge);
  matrix.forEach((row, place) => {
    const at = [...path, 'matrix', place];
    if (check.count(row, at, eachAge) && Math.abs(total(row) - 1) > 0.02)
      check.warn(at, `adds to ${total(row).toPrecision(3)}, and not to 1. Each row is one true age.`);
  });
}

function checkAgeingError(spec: Spec, check: Checker, error: AgeingError, path: Path): void {
  const { first, last } = spec.ages;
  const startOf = (number?: ModelNumber): number | undefined => (typeof number === 'object' ? number.value : number);
  check.oneOf(error, ['mean', 'bias'], path, { optional: true });
  if (!check.oneOf(error, ['sd', 'matrix'], path)) return;
  if (!error.sd) return checkAgeingMatrix(spec, check, error, path);
  for (const key of ['mean', 'sd'] as const) {
    const list = error[key];
    if (Array.isArray(list))
      check.count(list, [...path, key], { needed: last - first + 1, of: `age from ${first} to ${last}` });
  }
  if (!Array.isArray(error.sd)) {
    for (const end of ['first', 'last'] as const)
      check.require((startOf(error.sd[end]) ?? 1) > 0, [...path, 'sd', end], 'must be above 0.');
  } else if (!error.bias) check.unused(error, ['startAge'], path, 'on a list of sds without a `bias`');
  check.require(
    (startOf(error.startAge) ?? first) < last,
    [...path, 'startAge'],
    `must be under the last age, ${last}.`,
  );
}

function checkComposition(check: Checker, settings: CompositionSettings, path: Path): void {
  if (settings.distribution !== 'robust') check.unused(settings, ['observedVariance'], path, 'but on the robust form');
  if (settings.dropsLastFish) check.unused(settings, ['plusGroup'], path, 'beside `dropsLastFish`');
  if (settings.distribution === 'dirichlet-multinomial') check.oneOf(settings, ['logTheta', 'logConcentration'], path);
  else check.unused(settings, ['logTheta', 'logConcentration'], path, 'but on the Dirichlet-multinomial');
  if (settings.distribution !== 'logistic-normal')
    return check.unused(settings, ['sd', 'correlation'], path, 'but on the logistic-normal');
  check.require(
    settings.sd !== undefined,
    path,
    'the logistic-normal needs an `sd`, such as `{ value: 3, phase: 2 }`.',
  );
  checkSpread(check, settings, path);
  check.unused(settings, ['likelihoodConstant', 'unscaled'], path, 'on the logistic-normal');
  check.require(
    !settings.addedConstant,
    [...path, 'addedConstant'],
    'would make an outlier of each empty bin, which the logistic-normal leaves out. Make it 0.',
  );
}

export function checkObservationSettings(spec: Spec, check: Checker): void {
  for (const [name, fleet] of Object.entries(spec.fleets)) {
    const { observations } = fleet;
    const path = ['fleets', name, 'observations'];
    for (const kind of [...quantities, 'effort', 'index', 'meanSizes'] as const)
      checkErrors(spec, check, observations[kind] ?? {}, [...path, kind]);
    for (const kind of ['effort', 'index'] as const) {
      checkProportional(check, fleet, observations[kind] ?? {}, [...path, kind]);
      checkDerivedCatchability(spec, check, observations[kind] ?? {}, [...path, kind]);
    }
    for (const kind of ['ageCompositions', 'lengthCompositions', 'stockCompositions'] as const) {
      const { byQuantity = {}, ...shared } = observations[kind] ?? {};
      checkComposition(check, shared, [...path, kind]);
      for (const [quantity, own] of Object.entries(byQuantity))
        checkComposition(check, { ...shared, ...own }, [...path, kind, 'byQuantity', quantity]);
    }
    check.unused(observations.stockCompositions ?? {}, ['correlation'], [...path, 'stockCompositions'], 'among stocks');
    for (const [method, settings] of Object.entries(observations.sizeCompositions ?? {}))
      checkComposition(check, settings, [...path, 'sizeCompositions', method]);
    check.rising(observations.sizesAtAge?.ageBins ?? [], [...path, 'sizesAtAge', 'ageBins']);

    const { index, sampledRetention = 1 } = observations;
    if (!isModelNumber(sampledRetention)) {
      const at = [...path, 'sampledRetention'];
      checkAgeSchedule(spec, check, sampledRetention.age, [...at, 'age']);
      for (const [group, { age }] of Object.entries(sampledRetention.byStock ?? {})) {
        checkGroup(spec, check, group, [...at, 'byStock', group]);
        checkAgeSchedule(spec, check, age, [...at, 'byStock', group, 'age']);
      }
    }
    if (!index) continue;
    check.known(index.pool, [...path, 'index', 'pool'], {
      noun: 'spawning pool',
      valid: Object.keys(spec.recruitment),
    });
    if (index.measure === 'numbers' || index.measure === 'weight')
      check.unused(index, ['pool'], [...path, 'index'], `on an index of ${index.measure}`);
    if (index.measure !== 'parameter-deviation')
      check.unused(index, ['parameter'], [...path, 'index'], `on an index of ${index.measure}`);
    else {
      const deviations = deviationsBehind(index.parameter, numberFinder(placedNumbers(spec)));
      check.require(
        deviations,
        [...path, 'index'],
        'needs a `parameter` that has `deviations`, such as `{ sameAs: its.path }`.',
      );
    }
    if (index.measure.endsWith('-deviation')) {
      check.require(
        index.distribution === 'normal',
        [...path, 'index'],
        'a deviation may be negative, so it needs `distribution: normal`.',
      );
    }
  }
  for (const [name, error] of Object.entries(spec.ageingErrors ?? {}))
    checkAgeingError(spec, check, error, ['ageingErrors', name]);
  for (const key of ['reporting', 'priorOnF'] as const) {
    const { from = spec.ages.first, to = spec.ages.last } = spec[key]?.ages ?? {};
    check.require(
      spec.ages.first <= from && from <= to && to <= spec.ages.last,
      [key, 'ages'],
      `must be in order, from ${spec.ages.first} to ${spec.ages.last}.`,
    );
  }
  const { year = spec.years.first } = spec.priorOnF ?? {};
  if (year < spec.years.first || year > spec.years.last)
    check.warn(['priorOnF', 'year'], `${year} is not a year of the model, so the prior has no effect.`);
  check.require(
    spec.reporting.summaryAge <= spec.ages.last,
    ['reporting', 'summaryAge'],
    `must not be above the last age, ${spec.ages.last}.`,
  );
}
