/** The lognormal errors of catches and indices. */
import { total } from '../../../../numerics/lists.js';
import type { ErrorSettings } from '../../../../spec/observation.js';
import type { Column } from '../parse/output.js';
import { byLikeness, rounded } from './matching.js';
import type { Term, Translation } from './translation.js';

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
  const usable = columns.filter(({ values }) => series.places.every((place) => values[place] > 0));
  const own = translation.weightOf(series.name) ?? translation.weightOf(series.name.split('.')[0]);
  const weights = output
    .columns('like')
    .flatMap(({ name, values: [weight] }) => (name.startsWith('w.') && weight > 0 ? weight : []));
  const multiplier = translation.weightOf(`${series.name}.mult`) ?? 1;
  const terms = translation.termsFor(series.name);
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
  const namesake = terms.length === 1 ? terms[0] : undefined;
  if (namesake && namesake.values[0] !== 0) {
    const { value } = termOf(series, series.places, cvs, constants[0]);
    translation.unclaimed.delete(namesake);
    translation.fail(
      series.observed,
      `with ${series.predicted.name} and its CVs gives a likelihood of ${rounded(value)}, and ${namesake.name} is ${namesake.values[0]}.`,
    );
    return { cvs, settings: settingsOf(0, multiplier) };
  }
  translation.warn(series.observed, `${series.name} has no term in BAM's objective, so it gets a weight of 0.`);
  return { cvs, settings: settingsOf(0, 0) };
}
