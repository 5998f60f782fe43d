import type { Fleet } from '../fleet.js';
import { quantities, type CompositionSettings, type ErrorSettings, type ProportionalSettings } from '../observation.js';
import type { Spec } from '../spec.js';
import type { Checker, Path } from './checker.js';

function checkErrors(spec: Spec, check: Checker, settings: ErrorSettings, path: Path): void {
  check.oneOf(settings, ['sd', 'cv'], path, { optional: true });
  if (settings.distribution === 'normal') check.unused(settings, ['meanUnbiased'], path, 'on a normal error');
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

function checkComposition(check: Checker, settings: CompositionSettings, path: Path): void {
  if (settings.distribution === 'dirichlet-multinomial') check.oneOf(settings, ['logTheta', 'logConcentration'], path);
  else check.unused(settings, ['logTheta', 'logConcentration'], path, 'but on the Dirichlet-multinomial');
}

export function checkObservationSettings(spec: Spec, check: Checker): void {
  for (const [name, fleet] of Object.entries(spec.fleets)) {
    const { observations } = fleet;
    const path = ['fleets', name, 'observations'];
    for (const kind of [...quantities, 'effort', 'index', 'meanSizes'] as const)
      checkErrors(spec, check, observations[kind] ?? {}, [...path, kind]);
    for (const kind of ['effort', 'index'] as const)
      checkProportional(check, fleet, observations[kind] ?? {}, [...path, kind]);
    for (const kind of ['ageCompositions', 'lengthCompositions'] as const)
      checkComposition(check, observations[kind] ?? {}, [...path, kind]);
    for (const [method, settings] of Object.entries(observations.sizeCompositions ?? {}))
      checkComposition(check, settings, [...path, 'sizeCompositions', method]);
    check.rising(observations.sizesAtAge?.ageBins ?? [], [...path, 'sizesAtAge', 'ageBins']);

    const { index } = observations;
    if (!index) continue;
    check.known(index.pool, [...path, 'index', 'pool'], {
      noun: 'spawning pool',
      valid: Object.keys(spec.recruitment),
    });
    if (index.measure === 'numbers' || index.measure === 'weight')
      check.unused(index, ['pool'], [...path, 'index'], `on an index of ${index.measure}`);
    if (index.measure === 'recruitment-deviation') {
      check.require(
        index.distribution === 'normal',
        [...path, 'index'],
        'a deviation may be negative, so it needs `distribution: normal`.',
      );
    }
  }
  const ages = { needed: spec.ages.last - spec.ages.first + 1, of: `age from ${spec.ages.first} to ${spec.ages.last}` };
  for (const [name, error] of Object.entries(spec.ageingErrors ?? {})) {
    for (const key of ['mean', 'sd'] as const)
      if (error[key]) check.count(error[key], ['ageingErrors', name, key], ages);
  }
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
