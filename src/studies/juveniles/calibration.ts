import type { Calibration } from '../../spec/studies/juveniles.js';
import { InputError } from '../../spec/problems.js';
import { alphaOf, betaOf, closedForms, formOf, type PureForm } from './closed-forms.js';
import type { Stage } from './results.js';
import { withoutFishing } from './stages.js';

interface Context {
  eggsPerRecruit: number;
  /** Where the calibration stands in the file. */
  path: string[];
}

export function isCompensated(stages: readonly Stage[]): boolean {
  return stages.some(({ bevertonHolt, ricker }) => bevertonHolt > 0 || ricker > 0);
}

/** Gives the first stage the M at which the unfished curve has a steepness (Powers and Brooks, eq. 2). */
function withSteepness(stages: Stage[], form: PureForm, steepness: number, { eggsPerRecruit, path }: Context): Stage[] {
  const [first, ...rest] = stages;
  const highestRate = betaOf(withoutFishing(rest)) * eggsPerRecruit;
  const naturalMortality = Math.log(highestRate / closedForms[form].lifetimeRate(steepness)) / first.duration;
  if (naturalMortality >= 0) return [{ ...first, naturalMortality }, ...rest];
  const highest = closedForms[form].steepness(highestRate).toPrecision(4);
  const message = `is out of reach: with no deaths in the first stage it is ${highest}. Lower it, or raise eggsPerRecruit.`;
  throw new InputError({ path: [...path, 'steepness'], message });
}

function targetAlpha(
  stages: Stage[],
  form: PureForm,
  settings: Calibration,
  { eggsPerRecruit, path }: Context,
): number {
  const unfished = withoutFishing(stages);
  if (settings.alpha !== undefined) return settings.alpha;
  if (settings.unfishedRecruits === undefined) {
    if (isCompensated(stages) && formOf(stages) === form) return alphaOf(unfished);
    throw new InputError({ path, message: `needs alpha or unfishedRecruits, as the stages give no ${form} curve.` });
  }
  const rate = betaOf(unfished) * eggsPerRecruit;
  if (rate > 1) return closedForms[form].equilibrium(rate) / (eggsPerRecruit * settings.unfishedRecruits);
  const message = `cannot be met: at no density a recruit leaves ${rate.toPrecision(3)} recruits. Raise eggsPerRecruit.`;
  throw new InputError({ path: [...path, 'unfishedRecruits'], message });
}

/**
 * The stages of each timing, with one coefficient in the stages that it names, such that all have the same unfished
 * curve. A Ricker timing of several stages is one long stage: it counts the fish that enter the first.
 */
export function calibrate(given: Stage[], settings: Calibration, context: Context): Record<string, Stage[]> {
  const form = settings.curve ?? formOf(given);
  if (form === 'mixed' || (!settings.curve && !isCompensated(given)))
    throw new InputError({ path: context.path, message: 'needs a curve: beverton-holt or ricker.' });
  const stages = settings.steepness === undefined ? given : withSteepness(given, form, settings.steepness, context);
  const alpha = targetAlpha(stages, form, settings, context);
  const names = stages.map(({ name }) => name);
  const { timings = { early: names.slice(0, 1), throughout: names, late: names.slice(-1) } } = settings;

  const actingIn = (chosen: string[], coefficient: number): Stage[] =>
    stages.map((stage) => {
      const plain = { ...stage, bevertonHolt: 0, ricker: 0, rickerFrom: undefined };
      if (!chosen.includes(stage.name)) return plain;
      const rickerFrom = form === 'ricker' ? names.find((name) => chosen.includes(name)) : undefined;
      return { ...plain, [closedForms[form].term]: coefficient, rickerFrom };
    });
  return Object.fromEntries(
    Object.entries(timings).map(([timing, chosen]) => [
      timing,
      actingIn(chosen, alpha / alphaOf(withoutFishing(actingIn(chosen, 1)))),
    ]),
  );
}
