/** The checks that tell a typing error from ordinary misfit. docs/verdict.md gives the reasons for their limits. */
import { slipsOf } from '../../spec/checks/observations/slips.js';
import type { Spec } from '../../spec/spec.js';
import { residualsOf } from '../residuals.js';
import type { ResidualPoint } from '../results.js';
import type { FittedSpec } from '../task.js';
import { failed, firstFew, passed, short, type CheckResult } from './checks.js';

type Residual = Omit<ResidualPoint, 'residual'> & { kind: string; fleet: string };

/** The kinds that F is free to match, so that a sound fit hardly misses them. */
const removals = ['landings', 'catch', 'kill'];

/** In sd: for an observation that is out by `grossFactor`, for removals, and for all else. */
const mostSd = { gross: 5, removals: 8, other: 15 };

const limits = {
  grossFactor: 50,
  /** A smaller miss is no typing error, however small its sd. */
  leastFactor: 1.2,
};

export function dataCheck(spec: Spec): CheckResult {
  const slips = slipsOf(spec).map(({ message }) => message);
  return slips.length > 0
    ? failed(`${firstFew(slips)} "otolith check" gives the file and line.`)
    : passed('No value is orders of magnitude from the rest of its series.');
}

function sizeAtAgeResiduals({ spec, fit }: FittedSpec): Residual[] {
  return fit.datasets.flatMap(({ table, kind, fleet, rows, predicted, sd = [] }) =>
    table !== 'sizesAtAge' || spec.fleets[fleet].observations.sizesAtAge?.weight === 0
      ? []
      : rows.flatMap((row, place) => {
          const { year, value: observed, weight } = spec.data.sizesAtAge[row];
          const standardised = (observed - predicted[place]) / sd[place];
          return weight === 0 ? [] : { kind, fleet, year, observed, predicted: predicted[place], standardised };
        }),
  );
}

function isMissed({ kind, observed, predicted, standardised }: Residual): boolean {
  const isPositive = observed > 0 && predicted > 0;
  const factor = Math.max(observed / predicted, predicted / observed);
  if (isPositive && factor < limits.leastFactor) return false;
  const isGross = isPositive && factor > limits.grossFactor;
  return Math.abs(standardised) > mostSd[isGross ? 'gross' : removals.includes(kind) ? 'removals' : 'other'];
}

function described({ kind, fleet, age, year, observed, predicted, standardised }: Residual): string {
  const words = kind.replace(/[A-Z]/g, ' $&').toLowerCase();
  const what = kind.endsWith('Compositions') ? `mean of the ${words}` : `${words}${age === undefined ? '' : ` ${age}`}`;
  return `the ${what} of "${fleet}" in ${year} by ${Math.abs(standardised).toFixed(1)} sd (${short(observed)} observed, ${short(predicted)} predicted)`;
}

export function residualsCheck(fitted: FittedSpec): CheckResult | undefined {
  const series = residualsOf(fitted).series.flatMap(({ kind, fleet, points }) =>
    points.map((point) => ({ ...point, kind, fleet })),
  );
  const all = [...series, ...sizeAtAgeResiduals(fitted)]
    .filter(({ standardised }) => Number.isFinite(standardised))
    .sort((one, other) => Math.abs(other.standardised) - Math.abs(one.standardised));
  if (all.length === 0) return undefined;
  const missed = all.filter(isMissed).map((residual) => `The fit misses ${described(residual)}.`);
  return missed.length > 0
    ? failed(`${firstFew(missed)} Check each value, its unit and its sd.`)
    : passed(`At its worst, the fit misses ${described(all[0])}.`);
}
