/**
 * Deviations that are integrated out must have a true density. The devices that make up for a penalised fit have no place
 * beside it, so they are taken out of the spec, and a warning names each.
 */
import { deviationsIn, type PlacedDeviations } from '../deviations.js';
import type { RecruitmentDeviations } from '../recruitment.js';
import type { Spec } from '../spec.js';
import { fishingOf } from '../structure.js';
import type { Checker, Path } from './checker.js';

/** Removes the keys, and gives those that had any effect. */
function without<Owner extends object>(owner: Owner, keys: (keyof Owner & string)[]): string[] {
  const given = keys.filter((key) => owner[key] !== undefined && owner[key] !== false);
  for (const key of keys) delete owner[key];
  return given.map((key) => `\`${key}\``);
}

function requireDensity(check: Checker, { weight = 1 }: { weight?: number }, path: Path): void {
  const remedy = 'Set it to 1, or remove `integrated`.';
  check.require(
    weight === 1,
    [...path, 'weight'],
    `is ${weight}, and integrated deviations cannot be weighted. ${remedy}`,
  );
}

function settleRecruitment(check: Checker, deviations: RecruitmentDeviations, path: Path): string[] {
  const dropped = without(deviations, ['sumToZero', 'sumPenaltyWeight', 'shrinkage']);
  deviations.periods?.forEach((period, place) => {
    dropped.push(...without(period, ['sumToZero', 'uncorrelatedWeight']));
    // Values that are held would pass for draws, and zeros would pull the sd down.
    if ((period.estimate ?? deviations.estimate) === false) Object.assign(period, { weight: 0, biasCorrected: false });
    else {
      requireDensity(check, period, [...path, 'periods', place]);
      if (period.biasCorrected === false) dropped.push('`biasCorrected`');
      delete period.biasCorrected;
    }
  });
  if (typeof deviations.biasCorrection === 'object') {
    deviations.biasCorrection = 'full';
    dropped.push('the bias ramp, so each year has the full correction');
  }
  deviations.logSdTerm = 'each-year';
  return dropped;
}

function settle(check: Checker, { of, settings, path }: PlacedDeviations): string[] {
  if (of === 'recruitment') return settleRecruitment(check, settings, path);
  if (of === 'grid') return without(settings, ['countedYears']);
  return without(settings, ['logSdTerm', 'unitVarianceWeight', 'correlationTerm']);
}

/** Warns of random effects on a parameter that may not do what was meant. */
function warnOfTraps({ fleets }: Spec, check: Checker, { of, settings, path }: PlacedDeviations): void {
  if (of !== 'number') return;
  if (settings.link === undefined && /^log[A-Z]/.test(String(path.at(-2)))) {
    check.warn(path, 'multiply a logarithm by e^ε. To add them to it, give `link: additive`.');
  }
  const movesCatch =
    path[0] === 'stocks' || (path[0] === 'fleets' && !['observations', 'fishing'].includes(String(path[2])));
  const yearly = Object.keys(fleets).filter((name) => {
    const fishing = fishingOf(fleets[name]);
    return fishing?.method === 'parameters' && fishing.estimate !== false;
  });
  if (!movesCatch || yearly.length === 0) return;
  check.warn(
    [...path, 'integrated'],
    `goes with an F for each year as a fixed effect (${yearly.join(', ')}). That can pull all the deviations one way, and SSB with them. Fit it with \`fishing.method: catch\` too, and trust that fit if the two differ.`,
  );
}

/** Changes the spec in place. */
export function settleRandomEffects(spec: Spec, check: Checker): void {
  for (const placed of deviationsIn(spec).filter(({ settings }) => settings.integrated)) {
    const { of, settings, path } = placed;
    const parts: { estimate?: boolean }[] = (of === 'recruitment' && settings.periods) || [settings];
    if (parts.every(({ estimate = settings.estimate }) => estimate === false)) {
      check.warn([...path, 'integrated'], 'has no effect, as the deviations are not estimated.');
      continue;
    }
    requireDensity(check, settings, path);
    warnOfTraps(spec, check, placed);
    const dropped = [...new Set([...without(settings, ['min', 'max']), ...settle(check, placed)])];
    if (dropped.length > 0) check.warn([...path, 'integrated'], `takes the place of ${dropped.join(', ')}.`);
  }
}
