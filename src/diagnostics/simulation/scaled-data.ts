/** Data that were worked out from an input, such as dead discards from a release mortality, follow its draw. */
import type { Model } from '../../model/model.js';
import { isLognormal, observationSd } from '../../model/observations/errors.js';
import { numberOver } from '../../model/parameters/numbers.js';
import { scopeOf } from '../../model/parameters/scope.js';
import { isModelNumber, isNumberDetails } from '../../spec/number.js';
import type { ErrorSettings } from '../../spec/observation.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import type { ObservationRow, ObservationTable, Tables } from '../../spec/tables.js';
import { placedNumbers, type PlacedNumber } from '../../spec/walk.js';
import { constant, knownValues } from '../../tensor/index.js';
import { membersAt, type VariedParameter } from '../varied-parameter.js';
import { isChosen } from './chosen-rows.js';
import type { Distribution } from './drawn-inputs.js';

interface Input {
  target: VariedParameter;
  distribution: Distribution;
}

/** All that a bycatch fleet without retention kills is dead discards. */
function isDeadDiscards({ fleets }: Spec, table: string, row: ObservationRow): boolean {
  if ((table !== 'catches' && table !== 'catchesAtAge') || !('quantity' in row)) return false;
  const { type, retention } = fleets[row.fleet];
  return row.quantity === 'deadDiscards' || (row.quantity === 'kill' && type === 'bycatch' && !retention);
}

/** The names of the numbers from which a fleet's release mortality is made. */
function numbersBehind({ spec, registry }: Model, fleet: string): string[] {
  const placed = placedNumbers(spec);
  const under = (name: string): PlacedNumber[] => placed.filter((one) => `${one.name}.`.startsWith(`${name}.`));
  const behind = ({ name, number }: PlacedNumber): string[] => {
    const tied = isNumberDetails(number) && number.sameAs !== undefined && registry.find(number.sameAs);
    return [name, ...(tied ? under(tied.name).flatMap(behind) : [])];
  };
  return under(`fleets.${fleet}.releaseMortality`).flatMap(behind);
}

function discardingFleets({ spec, datasets }: Model): string[] {
  const discarding = datasets.filter(
    ({ table, rows }) =>
      table !== 'tagReleases' && rows.some((row) => isDeadDiscards(spec, table, spec.data[table][row])),
  );
  return [...new Set(discarding.map(({ fleet }) => fleet))];
}

/** A release mortality by age or length has no one ratio by which dead discards could follow it. */
export function requireRescalable(model: Model, { target, distribution }: Input): void {
  const fleet = discardingFleets(model).find(
    (name) =>
      !isModelNumber(model.spec.fleets[name].releaseMortality ?? 1) &&
      numbersBehind(model, name).some((number) => number in target.members),
  );
  if (fleet === undefined || distribution.scales) return;
  throw new InputError(
    `"${target.name}" is part of a release mortality by age or length, so the dead discards of "${fleet}" cannot follow it by themselves. Name their rows under "scales", or give "scales: []" to leave them.`,
  );
}

/** Gives a replicate's data at the values drawn for the inputs. `truth` has the base run's. */
export function prepareScaling(
  model: Model,
  truth: Float64Array,
  inputs: readonly Input[],
): (data: Tables, drawn: readonly number[]) => Tables {
  const { spec, datasets, parameters, layout } = model;
  const isImplicit = inputs.map(({ distribution }) => !distribution.scales);
  const followers = discardingFleets(model).filter((fleet) =>
    numbersBehind(model, fleet).some((name) =>
      inputs.some(({ target }, place) => isImplicit[place] && name in target.members),
    ),
  );
  // The year before the first is that of the initial equilibrium.
  const years = [layout.years[0], ...layout.years];
  function mortalities(changes: Record<string, number>): Map<string, Float64Array> {
    const scope = scopeOf(model, constant(truth.map((value, place) => changes[parameters[place].name] ?? value)));
    const ofFleet = (fleet: string): Float64Array => {
      const { releaseMortality } = spec.fleets[fleet];
      return knownValues(numberOver(scope, isModelNumber(releaseMortality) ? releaseMortality : 1, years))!;
    };
    return new Map(followers.map((fleet) => [fleet, ofFleet(fleet)]));
  }
  if (followers.length === 0 && isImplicit.every(Boolean)) return (data) => data;
  const assumed = mortalities({});

  return (data, drawn) => {
    const changes = inputs.map(({ target }, place) => isImplicit[place] && membersAt(target, drawn[place]));
    const now = mortalities(Object.assign({}, ...changes));
    function factorOf(table: ObservationTable, row: ObservationRow): number {
      const year = Math.min(years.length - 1, Math.max(0, row.year - years[0] + 1));
      const before = isDeadDiscards(spec, table, row) ? assumed.get(row.fleet)?.[year] : undefined;
      return inputs.reduce(
        (factor, { target, distribution }, place) =>
          distribution.scales?.some((chosen) => isChosen(chosen, table, row))
            ? (factor * drawn[place]) / target.value
            : factor,
        before ? now.get(row.fleet)![year] / before : 1,
      );
    }
    const scaled: Record<string, object[]> = Object.fromEntries(
      Object.entries(data).map(([table, rows]) => [table, [...rows]]),
    );
    for (const { table, rows, settings } of datasets) {
      if (table === 'tagReleases') continue;
      for (const place of rows) {
        const row = data[table][place];
        const factor = factorOf(table, row);
        if (factor === 1 || 'counts' in row) continue;
        const value = Math.min(factor * row.value, 'unit' in row && row.unit.startsWith('fraction') ? 1 : Infinity);
        // A normal error keeps its sd, so that one compiled objective serves every replicate.
        const sd = isLognormal(settings as ErrorSettings) ? 0 : observationSd(settings as ErrorSettings, row);
        scaled[table][place] = sd > 0 ? { ...row, value, sd, cv: undefined } : { ...row, value };
      }
    }
    return scaled as Tables;
  };
}
