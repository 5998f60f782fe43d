/** Akaike's information criterion, for the runs whose objectives are likelihoods of the same data. */
import type { Model } from '../model/model.js';
import { deviationsIn } from '../spec/deviations.js';
import type { FittedSpec } from './task.js';

type Candidate = FittedSpec & { name: string; model: Model };

/** The observations with the weights and errors that the likelihood gives them. */
export function likelihoodOf({ spec, datasets }: Model): string[] {
  const weights = datasets.map(({ kind, fleet, observed, pattern, settings, rows, table }) => {
    const rowWeights = rows.map((row) => spec.data[table][row].weight ?? 1);
    return JSON.stringify([kind, fleet, observed, pattern, settings.distribution, settings.weight ?? 1, rowWeights]);
  });
  return weights.sort();
}

const priorKinds = ['priors', 'priorOnF', 'initialRecruitment', 'deviationSum'];

/** Why a run's objective is not a maximised log likelihood, if it is not. */
function obstacleIn({ spec, fit, model }: Candidate): string | undefined {
  const weights = model.datasets.flatMap(({ settings, rows, table }) => [
    settings.weight,
    ...rows.map((row) => spec.data[table][row].weight),
  ]);
  const obstacles = {
    'it did not converge': !fit.converged,
    'its deviations are penalised, and not integrated':
      deviationsIn(spec).some(({ settings: { integrated, estimate } }) => !integrated || estimate === false) ||
      fit.parameters.some(({ role, integrated }) => role === 'deviation' && !integrated),
    'it has priors or penalties': fit.components.some(({ kind, value }) => priorKinds.includes(kind) && value !== 0),
    'its data have weights other than 0 and 1': weights.some((weight = 1) => weight !== 0 && weight !== 1),
  };
  return Object.entries(obstacles).find(([, isPresent]) => isPresent)?.[0];
}

/** What the objective leaves out or does not count: constants, states with a flat prior, analytic catchabilities and solved F. */
function uncountedIn({ spec, model, fit }: Candidate): string {
  const unlogged = model.datasets.map(
    ({ settings }, place) => 'logSdTerm' in settings && settings.logSdTerm === false && fit.datasets[place].sd,
  );
  const analytic = model.datasets.map(({ table, settings }) => {
    const { catchability = 'analytic', logCatchability, catchabilityFrom } = settings as Record<string, unknown>;
    const hasOne = ['indices', 'effort', 'indicesAtAge'].includes(table);
    return hasOne && catchability === 'analytic' && (logCatchability ?? catchabilityFrom) === undefined;
  });
  const { years, ages, initial, fleets } = spec;
  const ofFleets = Object.values(fleets).map(({ fishing, observations }) => [
    observations.constants,
    fishing?.method === 'catch' || (fishing?.method === 'parameters' && (fishing.solved?.years ?? false)),
    fishing?.method === 'random-walk' && (fishing.ages ?? ages),
  ]);
  return JSON.stringify([likelihoodOf(model), unlogged, analytic, initial.numbers && [years.first, ages], ofFleets]);
}

/**
 * 2·(objective + fixed effects), for each run that has one, and why the others have none. Constants are left out, so only
 * its differences mean anything, and a run that no other can be set beside has none.
 */
export function informationCriteria(runs: readonly Candidate[]): { values: (number | undefined)[]; note?: string } {
  const obstacles = runs.map(obstacleIn);
  const first = runs[obstacles.indexOf(undefined)];
  const shared = first && uncountedIn(first);
  const reasons = runs.map(
    (run, place) =>
      obstacles[place] ??
      (uncountedIn(run) === shared
        ? undefined
        : `its likelihood has other data or constants than that of ${first.name}`),
  );
  const isUseful = reasons.filter((reason) => reason === undefined).length > 1;
  const values = runs.map(({ fit: { objective, parameters, components } }, place) => {
    if (!isUseful || reasons[place]) return undefined;
    const softBounds = components.find(({ kind }) => kind === 'softBounds')?.value ?? 0;
    return (
      2 *
      (objective - softBounds + parameters.filter(({ status, integrated }) => status !== 'held' && !integrated).length)
    );
  });
  const notes = [...new Set(reasons)].flatMap((reason) => {
    const names = runs.filter((_, place) => reasons[place] === reason).map(({ name }) => name);
    return reason ? `There is no AIC for ${names.join(' or ')}: ${reason}.` : [];
  });
  return { values, note: runs.length > 1 && notes.length > 0 ? notes.join(' ') : undefined };
}
