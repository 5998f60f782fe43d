/** Draws about the observations themselves, so that a replicate does not take the fit's misfit away. */
import type { Model } from '../../model/model.js';
import type { Dataset } from '../../model/observations/dataset.js';
import { isLognormal } from '../../model/observations/errors.js';
import { endToEnd, total } from '../../numerics/lists.js';
import type { Random } from '../../numerics/random.js';
import { isEstimated } from '../../spec/number.js';
import type { CompositionSettings, ErrorSettings } from '../../spec/observation.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import type { ObservationRow, ObservationTable } from '../../spec/tables.js';
import type { BootstrapDesign, OwnError } from './bootstrap-settings.js';
import { isChosen, requireRows } from './chosen-rows.js';
import type { Expected } from './correlated-draws.js';
import { drawData, prepareExpectations, type Source } from './simulate.js';

type Design = Pick<BootstrapDesign, 'errors' | 'lognormalCentre'>;

export function checkErrors(spec: Spec, errors: readonly OwnError[] = []): void {
  errors.forEach((error, place) => {
    const rows = requireRows(spec, error, ['errors', place]);
    const [unsuited, suited] = 'counts' in rows[0] ? (['cv', 'sampleSize'] as const) : (['sampleSize', 'cv'] as const);
    if (error[unsuited] !== undefined) {
      const message = `does not suit the rows of ${error.table}. Give a \`${suited}\`.`;
      throw new InputError({ path: ['errors', place, unsuited], message });
    }
    const shares = rows.find((row) => error.sampleSize === 'counts' && 'counts' in row && total(row.counts) < 1.5);
    if (shares) {
      const message = `is "counts", but the row of "${shares.fleet}" in ${shares.year} has proportions or one fish. Give its number of fish.`;
      throw new InputError({ path: ['errors', place, 'sampleSize'], message });
    }
  });
}

function inYear(given: number | Record<string, number> | undefined, year: number): number | undefined {
  if (typeof given !== 'object') return given;
  return given[
    Math.max(
      ...Object.keys(given)
        .map(Number)
        .filter((from) => from <= year),
    )
  ];
}

/** A row's sd or sample size: its number of fish or else the fit's, changed by each entry that chooses the row in turn. */
function spreadOf(dataset: Dataset, row: ObservationRow, fitted: number, errors: readonly OwnError[] = []): number {
  function own({ cv, sampleSize }: OwnError): number | undefined {
    if ('counts' in row) return sampleSize === 'counts' ? total(row.counts) : inYear(sampleSize, row.year);
    const given = inYear(cv, row.year);
    if (given === undefined) return undefined;
    return isLognormal(dataset.settings as ErrorSettings)
      ? Math.sqrt(Math.log1p(given ** 2))
      : given * Math.abs(row.value);
  }
  return errors
    .filter((error) => isChosen(error, dataset.table as ObservationTable, row))
    .reduce(
      (spread, error) => (own(error) ?? spread) * (error.times ?? 1),
      ('counts' in row && row.fishSampled) || fitted,
    );
}

/** What the simulator needs to draw a dataset about its own rows. */
function sourceOf({ data }: Spec, dataset: Dataset, fitted: Expected, design: Design): Source {
  if (dataset.table === 'tagReleases') return { dataset, expected: fitted, isAboutCounts: true };
  const all: ObservationRow[] = data[dataset.table];
  const rows = dataset.rows.map((row) => all[row]);
  const ofFit = fitted.sampleSize ?? fitted.sd;
  if (!ofFit)
    throw new InputError(`The ${dataset.kind} of "${dataset.fleet}" cannot be resampled about its observations.`);
  const spreads = ofFit.map((spread, place) => spreadOf(dataset, rows[place], spread, design.errors));
  const predicted = Float64Array.from(
    endToEnd(
      rows.map((row) => ('counts' in row ? row.counts.map((count) => count / (total(row.counts) || 1)) : [row.value])),
    ),
  );
  const { correlation } = fitted;
  if (fitted.sampleSize) {
    const logSd = fitted.logSd?.map((sd, place) => sd * Math.sqrt(ofFit[place] / spreads[place]));
    return { dataset: { ...dataset, settings: {} }, expected: { predicted, sampleSize: spreads, logSd, correlation } };
  }
  const { distribution, truncation, sd, cv } = dataset.settings as ErrorSettings;
  const settings = { distribution, truncation, sd, cv, meanUnbiased: design.lognormalCentre !== 'median' };
  return { dataset: { ...dataset, settings }, expected: { predicted, sd: spreads, correlation } };
}

/** A draw at the fit's own sample size doubles the scatter about the fit, which an estimated weight then follows. */
export function sampleSizeWarnings({ spec, datasets }: Model, { errors = [] }: Design): string[] {
  const doubled = datasets.filter(({ table, rows, settings }) => {
    if (table === 'tagReleases') return false;
    const { logTheta, logConcentration, sd } = settings as CompositionSettings;
    const weight = logTheta ?? logConcentration ?? sd;
    const isAsFitted = (row: ObservationRow): boolean =>
      'counts' in row && !row.fishSampled && !errors.some((error) => isChosen(error, table, row));
    return typeof weight === 'object' && isEstimated(weight) && rows.every((row) => isAsFitted(spec.data[table][row]));
  });
  if (doubled.length === 0) return [];
  return [
    `The compositions of ${[...new Set(doubled.map(({ fleet }) => fleet))].join(', ')} are resampled at the sample sizes of the fit, so their estimated weights fall in every replicate. If more fish were sampled, give their number under "errors", or in a column fish_sampled.`,
  ];
}

function sourcesOf(model: Model, values: Float64Array, design: Design): Source[] {
  return prepareExpectations(model)(values).map((fitted, place) =>
    sourceOf(model.spec, model.datasets[place], fitted, design),
  );
}

/** A lognormal of mean 1 has a median of e^(−sd²/2), and a fit follows the logarithms. Catches set the size of the stock. */
export function shrinkageWarnings(model: Model, values: Float64Array, design: Design): string[] {
  const shrunk = sourcesOf(model, values, design).flatMap(
    ({ dataset: { table, fleet, settings }, expected: { sd = [] } }) => {
      const own = settings as ErrorSettings;
      if ((table !== 'catches' && table !== 'catchesAtAge') || !isLognormal(own) || !own.meanUnbiased) return [];
      return { fleet, loss: 1 - Math.exp(-total([...sd].map((one) => one ** 2)) / (2 * sd.length)) };
    },
  );
  const [most] = shrunk.sort((one, other) => other.loss - one.loss);
  if (!(most?.loss > 0.05)) return [];
  return [
    `The catches of ${most.fleet} are drawn with their observations as the mean, so a typical draw is ${Math.round(100 * most.loss)}% lower, and the replicates' stock is smaller. "lognormalCentre: median" avoids that.`,
  ];
}

/** `values` are the base run's estimates, which set any error that is estimated. */
export function prepareResampler(model: Model, values: Float64Array, design: Design): (random: Random) => Spec {
  const sources = sourcesOf(model, values, design);
  return (random) => drawData(model.spec, sources, random);
}
