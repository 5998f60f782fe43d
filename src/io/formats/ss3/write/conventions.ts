/** Gives a model the conventions that SS3 has no setting to turn off. None adds or removes a parameter. */
import { observationSd } from '../../../../model/observations/errors.js';
import { total } from '../../../../numerics/lists.js';
import { isEstimated, type ModelNumber } from '../../../../spec/number.js';
import type { Pool } from '../../../../spec/recruitment.js';
import type { Spec } from '../../../../spec/spec.js';
import { placedNumbers } from '../../../../spec/walk.js';

/** A change that SS3 forces, and the kinds of term in the objective that it bears on. */
export interface Convention {
  kinds: string[];
  reason: string;
}

/** SS3 adds these to spawning output, to a predicted index, and as a share of the observed catch to both catches. */
const [addedSpawn, indexFloor, softening] = [0.1, 1e-6, 0.1];

const catchKinds = ['landings', 'initialCatch'];

function conformCatches(spec: Spec, name: string, note: (convention: Convention) => void): void {
  const fleet = spec.fleets[name];
  const { observations, fishing } = fleet;
  const rows = spec.data.catches.filter((row) => row.fleet === name);
  const keepsAll = fleet.type === 'directed' && (fleet.retention ?? 1) === 1;
  if (keepsAll && rows.length > 0 && rows.every(({ quantity }) => quantity === 'catch')) {
    for (const row of rows) row.quantity = 'landings';
    observations.landings = observations.catch;
  }
  const landings = rows.filter(({ quantity, value }) => quantity === 'landings' && value > 0);
  if (fleet.type !== 'directed' || landings.length === 0) return;
  const settings = (observations.landings ??= {});
  if (settings.logSdTerm !== false) {
    settings.logSdTerm = false;
    note({ kinds: catchKinds, reason: 'SS3 leaves out the logarithm of the sd of each catch, which is a constant' });
  }
  if (settings.softening !== softening) {
    // Softening shrinks a small residual by 1 + softening, and a smaller sd undoes that.
    for (const row of landings) {
      const sd = observationSd(settings, row) * ((1 + (settings.softening ?? 0)) / (1 + softening));
      if (sd > 0) Object.assign(row, { sd, cv: undefined });
    }
    settings.softening = softening;
    note({
      kinds: catchKinds,
      reason: 'SS3 softens the residual of a catch, which the written sd undoes to first order',
    });
  }
  const solving = fishing?.method === 'catch' ? fishing : fishing?.method === 'parameters' ? fishing.solved : undefined;
  if (solving && solving.solver !== 'hybrid' && spec.catchEquation !== 'pope') {
    Object.assign(solving, { solver: 'hybrid', iterations: 12 });
    note({ kinds: catchKinds, reason: 'SS3 solves F from the catch by its hybrid method' });
  }
}

function conformRecruitment(spec: Spec, pool: Pool, note: (convention: Convention) => void): void {
  if (pool.curve !== 'constant' && pool.addedSpawn !== addedSpawn) {
    pool.addedSpawn = addedSpawn;
    note({ kinds: [], reason: `SS3 adds ${addedSpawn} to spawning output before it applies the curve` });
  }
  const { deviations } = pool;
  const isFixed = (number?: ModelNumber) => typeof number !== 'object' || !isEstimated(number);
  if (deviations?.logSdTerm !== 'each-year' || !isFixed(deviations.correlation)) return;
  if (deviations.biasCorrection !== 'full' && !isFixed(deviations.sd)) return;
  const omitsLogSd = Object.values(spec.fleets).some(({ observations }) => observations.index?.logSdTerm === false);
  deviations.logSdTerm = omitsLogSd ? 'none' : 'bias-corrected';
  note({
    kinds: ['recruitment'],
    reason: 'SS3 counts the logarithm of the sd of recruitment as often as it corrects for bias',
  });
}

const sampledKinds = ['index', 'lengthCompositions', 'ageCompositions', 'sizeCompositions', 'meanSizes', 'sizesAtAge'];

/** Two habits of 3.24 that 3.30 has dropped. They bear on what samples find, and not on the population. */
function conformSampling(spec: Spec, note: (convention: Convention) => void): void {
  if (spec.evenHarvest)
    note({ kinds: sampledKinds, reason: 'SS3 3.30 lacks `evenHarvest`, so its estimates will move a little' });
  if (spec.lengths?.sampledAt !== undefined)
    note({
      kinds: sampledKinds,
      reason: 'SS3 3.30 samples fish at their sizes of that time, and not of `lengths.sampledAt`',
    });
  spec.evenHarvest = undefined;
  if (spec.lengths) spec.lengths.sampledAt = undefined;
}

/** SS3 has no constant terms, but the normal prior of a fixed parameter is any that is positive. */
function conformConstants(spec: Spec, note: (convention: Convention) => void): void {
  const terms = Object.values(spec.fleets).flatMap(({ observations }) => {
    const all = Object.entries(observations.constants ?? {});
    // These two follow from other settings, in SS3 too.
    const follows = ([kind]: [string, number]) => kind === 'lengthCompositions' || kind === 'deviations';
    observations.constants = Object.fromEntries(all.filter(follows));
    return all.filter((term) => !follows(term));
  });
  if (terms.length === 0) return;
  const value = Math.sqrt((2 * total(terms.map(([, term]) => term))) / spec.priorWeight);
  if (Number.isFinite(value))
    spec.parameters = {
      ...spec.parameters,
      constants: { value, estimate: false, prior: { distribution: 'normal', mean: 0, sd: 1 } },
    };
  note({ kinds: ['priors', ...terms.map(([kind]) => kind)], reason: 'the `constants` of the fleets are left out' });
}

export function conformed(original: Spec): { spec: Spec; conventions: Convention[] } {
  const spec = structuredClone(original);
  const conventions = new Map<string, Convention>();
  const note = (convention: Convention) => void conventions.set(convention.reason, convention);
  for (const pool of Object.values(spec.recruitment)) conformRecruitment(spec, pool, note);
  for (const [name, { observations }] of Object.entries(spec.fleets)) {
    conformCatches(spec, name, note);
    for (const settings of [observations.index, observations.effort]) {
      const isGiven =
        settings &&
        (settings.logCatchability ?? settings.catchabilityFrom ?? settings.catchability ?? 'analytic') !== 'analytic';
      if (!isGiven || settings.distribution === 'normal' || (settings.offset ?? settings.exponent) !== undefined)
        continue;
      settings.offset = indexFloor;
      note({ kinds: ['index', 'effort'], reason: `SS3 adds ${indexFloor} to what an index measures` });
    }
  }
  conformConstants(spec, note);
  conformSampling(spec, note);
  for (const { number } of placedNumbers(spec)) {
    const prior = typeof number === 'object' ? number.prior : undefined;
    if (prior?.distribution !== 'lognormal' || prior.densityOf === 'log') continue;
    Object.assign(prior, { densityOf: 'log', median: prior.median * Math.exp(-(prior.logSd ** 2)) });
    note({
      kinds: ['priors'],
      reason: 'SS3 has a lognormal prior as a normal one on the logarithm, which differs by a constant',
    });
  }
  return { spec, conventions: [...conventions.values()] };
}
