/** The lognormal errors of catches and indices. */
import { total } from '../../../../../numerics/lists.js';
import type { ErrorSettings } from '../../../../../spec/observation.js';
import type { Column } from '../../parse/output.js';
import { byLikeness, rounded } from '../matching.js';
import type { Term, Translation } from '../translation.js';

/** A series of `t.series` with observations and predictions. */
export interface Series {
  /** Without its ending: `L.HB`. */
  name: string;
  observed: Column;
  predicted: Column;
  /** The places of the years that have both. */
  places: number[];
}

export interface Errors {
  /** By year. */
  cvs: number[];
  settings: ErrorSettings;
  term?: Term;
}

/** What templates add to an observation and its prediction. */
const constants = [1e-5, 1e-4, 0];

export function allSeries({ output }: Translation): Series[] {
  return output.series.flatMap((observed) => {
    const name = observed.name.replace(/\.ob$/, '');
    const predicted = output.series.find((each) => each.name === `${name}.pr`);
    if (!predicted || name === observed.name) return [];
    const places = [...observed.values.keys()].filter(
      (place) => observed.values[place] >= 0 && predicted.values[place] >= 0,
    );
    return places.length > 0 ? { name, observed, predicted, places } : [];
  });
}

/** BAM's term, and how far rounding may have moved it. */
function termOf(
  { observed, predicted }: Series,
  places: number[],
  cvs: number[],
  constant: number,
): { value: number; noise: number } {
  const parts = places.map((place) => {
    const residual = Math.log((predicted.values[place] + constant) / (observed.values[place] + constant));
    return { residual: Math.abs(residual), variance: Math.log1p(cvs[place] ** 2) };
  });
  const value = total(parts.map(({ residual, variance }) => residual ** 2 / variance)) / 2;
  return {
    value,
    noise: 3e-6 * value + total(parts.map(({ residual, variance }) => ((residual + 1e-6) * 1e-6) / variance)),
  };
}

/**
 * Finds the CVs, the weight that divides them and the added constant which give an entry of `like`. `scale` takes the
 * series to the model's units.
 */
export function findErrors(translation: Translation, series: Series, scale: number): Errors {
  const { output } = translation;
  const columns = byLikeness(
    `cv.${series.name}`,
    output.series.filter(({ name }) => /^cv\./.test(name)),
  );
  // Without a column, the CVs may be a list of the .dat.
  const fromDat = byLikeness(
    series.name,
    translation.inputs.filter(({ name, values }) => /cv/.test(name) && values.length === series.places.length),
  ).map(({ values }) => ({ values: translation.years.map((_, place) => values[series.places.indexOf(place)]) }));
  const usable = [...columns, ...fromDat].filter(({ values }) => series.places.every((place) => values[place] > 0));
  const own = translation.weightOf(series.name) ?? translation.weightOf(series.name.split('.')[0]);
  const weights = translation.weights().flatMap(({ values: [weight] }) => (weight > 0 ? weight : []));
  const multiplier = translation.weightOf(`${series.name}.mult`) ?? 1;
  const namesake = translation.termOf(series.name);
  const terms = namesake ? [namesake] : [...translation.unclaimed].filter(({ values }) => values[0] !== 0);
  const settingsOf = (constant: number, weight: number): ErrorSettings => ({
    logSdTerm: false,
    addedConstant: constant > 0 ? rounded(constant * scale) : undefined,
    weight: weight === 1 ? undefined : weight,
  });

  for (const column of usable) {
    for (const divisor of new Set([own || 1, 1, ...weights])) {
      const cvs = column.values.map((cv) => rounded(cv / divisor));
      for (const constant of constants) {
        const { value, noise } = termOf(series, series.places, cvs, constant);
        const entry = terms.find(({ values: [listed] }) =>
          [1, multiplier].some((times) => Math.abs(value * times - listed) <= noise * times),
        );
        if (!entry) continue;
        translation.unclaimed.delete(entry);
        // A catch of 0 closes the fleet here, where BAM fits an F as small as its bounds allow.
        const zeros = termOf(
          series,
          series.places.filter((place) => series.observed.values[place] === 0),
          cvs,
          constant,
        );
        return {
          cvs,
          settings: settingsOf(constant, multiplier),
          term: { entry, value: value * multiplier, constant: -zeros.value * multiplier },
        };
      }
    }
  }
  const cvs = usable[0]?.values ?? translation.years.map(() => 0.2);
  const { value } = termOf(series, series.places, cvs, constants[0]);
  const settings = settingsOf(constants[0], namesake?.values[0] === 0 ? 0 : multiplier);
  // BAM's total will say whether a series without a term of its own was fitted.
  if (!namesake) return { cvs, settings, term: { entry: series.observed, value: value * multiplier, constant: 0 } };
  translation.unclaimed.delete(namesake);
  if (settings.weight === 0) translation.warn(namesake, `${namesake.name} is 0, so ${series.name} has a weight of 0.`);
  else
    translation.fail(
      series.observed,
      `with ${series.predicted.name} and its CVs gives a likelihood of ${rounded(value)}, and ${namesake.name} is ${namesake.values[0]}.`,
    );
  return { cvs, settings };
}
