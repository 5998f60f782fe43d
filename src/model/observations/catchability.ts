import { pick, product } from '../../numerics/tensor-algebra.js';
import type { ProportionalSettings } from '../../spec/observation.js';
import type { ObservationRow } from '../../spec/tables.js';
import {
  add,
  broadcastTo,
  constant,
  div,
  exp,
  gather,
  log,
  mul,
  pow,
  segmentSum,
  square,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { catchabilityOf } from '../history/fishing/given-f.js';
import { numberOver } from '../parameters/numbers.js';
import { priorPenalty } from '../parameters/priors.js';
import type { Scope } from '../parameters/scope.js';
import type { Comparison } from './dataset.js';
import {
  errorObjective,
  fittedPart,
  isLognormal,
  residualsOf,
  totalSd,
  type Measurement,
  type Paired,
} from './errors.js';
import { termsApart, timesOf, type Term } from './terms.js';

/** What the model has for each year or season of some rows, before catchability: [moment]. */
export type Amounts = (moments: { years: number[]; terms: Term[] }) => Tensor;

/** The catchability that fits best: a weighted geometric mean of ratios, or a regression through the origin. */
function analyticCatchability(settings: ProportionalSettings, rows: Measurement[], all: Paired): Operand {
  const fitted = fittedPart({ ...settings, weight: 1 }, rows, all);
  if (!fitted) return 1;
  const precision = div(fitted.weights, square(fitted.sd));
  const residuals = residualsOf({ ...settings, meanUnbiased: settings.biasAdjusted ?? settings.meanUnbiased }, fitted);
  if (isLognormal(settings)) return exp(div(sum(mul(precision, residuals)), sum(precision)));
  const weighted = mul(precision, fitted.predicted);
  return div(sum(mul(weighted, fitted.observed)), sum(mul(weighted, fitted.predicted)));
}

function givenCatchability(
  scope: Scope,
  settings: ProportionalSettings,
  { fleet, years }: { fleet: string; years: number[] },
): Tensor | undefined {
  const { catchability = 'analytic', logCatchability } = settings;
  if (logCatchability !== undefined) return exp(numberOver(scope, logCatchability, years));
  if (catchability === 'analytic') return undefined;
  if (catchability !== 'fishing') return numberOver(scope, catchability, years);
  const [fishery] = scope.fisheries.filter(({ name }) => name === fleet);
  return gather(
    catchabilityOf(scope, fishery),
    years.map((year) => year - scope.spec.years.first),
  );
}

interface Compared {
  rows: (ObservationRow & Measurement)[];
  observed: Tensor;
  amounts: Amounts;
  /** The catchability of another fleet. */
  shared: (fleet: string) => Tensor;
}

function catchabilityPenalty(settings: ProportionalSettings, catchability: Tensor): Tensor | undefined {
  if (!settings.catchabilityPrior) return undefined;
  const { prior, min: lower = -Infinity, max: upper = Infinity } = settings.catchabilityPrior;
  const first = pick(catchability, 0);
  return priorPenalty([{ prior, value: isLognormal(settings) ? log(first) : first, bounds: { lower, upper } }]);
}

/** Compares rows with catchability × (amount + offset)^exponent. */
export function compareProportional(
  scope: Scope,
  settings: ProportionalSettings,
  { rows, observed, amounts, shared }: Compared,
): Comparison {
  const { fleet } = rows[0];
  const moments = timesOf(scope, rows);
  const years = moments.map(({ year }) => year);
  const terms = termsApart(scope, fleet, moments);
  const linearMean = (values: Tensor): Tensor =>
    segmentSum(
      mul(values, constant(moments.map(({ share }) => share))),
      moments.map(({ place }) => place),
      rows.length,
    );
  const spanMean = (values: Tensor): Tensor => {
    if (moments.length === rows.length) return values;
    return settings.spanMean === 'geometric' ? exp(linearMean(log(values))) : linearMean(values);
  };

  let signal = add(amounts({ years, terms }), numberOver(scope, settings.offset ?? 0, years));
  if (settings.exponent !== undefined) signal = pow(signal, numberOver(scope, settings.exponent, years));
  const sd = totalSd(scope, settings, rows);
  const own = givenCatchability(scope, settings, { fleet, years });
  const { catchabilityFrom: source } = settings;
  const given = source === undefined ? own : broadcastTo(product(shared(source), own), [years.length]);
  const scaled = spanMean(given ? mul(given, signal) : signal);
  const analytic = given ? 1 : analyticCatchability(settings, rows, { observed, predicted: scaled, sd });
  const predicted = mul(scaled, analytic);
  const catchability = given ? spanMean(given) : broadcastTo(analytic, [rows.length]);
  const objective = errorObjective(settings, rows, { observed, predicted, sd });
  return { objective, predicted, sd, catchability, prior: catchabilityPenalty(settings, catchability) };
}
