import type { ProportionalSettings } from '../../spec/observation.js';
import { concat, constant, div, gather, mul, segmentSum } from '../../tensor/index.js';
import { catchabilityOf } from '../history/fishing/given-f.js';
import type { History } from '../history/history.js';
import { fleetRates } from '../history/stacked-years.js';
import type { Scope } from '../parameters/scope.js';
import type { Structure } from '../parameters/structure.js';
import { compareProportional, type Amounts } from './catchability.js';
import { rowsBy, type Dataset } from './dataset.js';
import { measuredValues } from './errors.js';

/** F / q over each year or season: the effort f of a fleet that has an effort series, and otherwise its F or M2. */
function effortAmounts(
  scope: Scope,
  history: History,
  { fleet, integrated }: { fleet: string; integrated: boolean },
): Amounts {
  const { years: modelYears, durations } = scope.layout;
  const fishery = scope.fisheries.find(({ name }) => name === fleet);
  const catchability = fishery ? catchabilityOf(scope, fishery) : 1;
  return ({ years, terms }) => {
    const rates = concat(
      durations.map((_, season) => div(fleetRates(scope, history, { fleet, season }), catchability)),
      0,
    );
    const inTerms = gather(
      rates,
      terms.map(({ year, season }) => season * modelYears.length + year - modelYears[0]),
    );
    const weights = constant(terms.map(({ season, part }) => (integrated ? durations[season] : part)));
    return segmentSum(
      mul(inTerms, weights),
      terms.map(({ row }) => row),
      years.length,
    );
  };
}

export function effortDatasets({ spec }: Structure): Dataset[] {
  return rowsBy(spec, 'effort').map(({ rows, places }) => {
    const { fleet } = rows[0];
    const { asRate, ...own } = spec.fleets[fleet].observations.effort ?? {};
    // An effort series is in the units of its observations already.
    const settings: ProportionalSettings = {
      catchability: spec.fleets[fleet].fishing?.method === 'effort' ? 1 : 'analytic',
      ...own,
    };
    return {
      kind: 'effort',
      fleet,
      table: 'effort',
      rows: places,
      ...measuredValues(settings, rows),
      compare: (scope, history, observed, shared) =>
        compareProportional(scope, settings, {
          rows,
          observed,
          shared,
          amounts: effortAmounts(scope, history, { fleet, integrated: !asRate }),
        }),
    };
  });
}
