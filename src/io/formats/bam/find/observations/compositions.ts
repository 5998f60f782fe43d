/** Compositions by age and length: whose fish they are, how those are binned, and over which years they are pooled. */
import { runsOf, total } from '../../../../../numerics/lists.js';
import type { Column, Matrix } from '../../parse/output.js';
import { ageBinnings, findSource, type Binning, type Explained } from './binning.js';
import { findCompositionErrors, type Sample } from './composition-errors.js';
import { lengthKey, type Growth } from '../growth.js';
import { byLikeness, isNamesake, rounded } from '../matching.js';
import { fleetFor, type Source } from './sources.js';
import type { FoundFleet, Translation } from '../translation.js';

/** Each fleet's growth, from each year in which its samples of length take another. */
export type GrowthEras = Map<FoundFleet, { from: number; growth: Growth }[]>;

/** The samples that BAM fitted. It gives no size to one that is too small. */
function samplesOf({ output, years }: Translation, name: string, observed: Matrix, predicted: Matrix): Sample[] {
  const places = observed.rowLabels.map((year) => year - years[0]);
  const isOfTheseYears = ({ values }: Column): boolean =>
    values.some((size) => size > 0) && values.every((size, place) => !(size > 0) || places.includes(place));
  const [sizes, fish, effective] = ['.n', '.nfish', '.neff'].map((ending) => {
    const columns = output.series.filter((each) => each.name.endsWith(ending));
    return (
      (columns.find((each) => isNamesake(each.name, name + ending)) ?? byLikeness(name, columns).find(isOfTheseYears))
        ?.values ?? []
    );
  });
  return places.flatMap((place, row): Sample[] => {
    if (!(sizes[place] > 0 && total(observed.rows[row]) > 0)) return [];
    return [
      {
        year: years[place],
        observed: observed.rows[row],
        predicted: predicted.rows[row],
        sizes: [sizes[place], fish[place]],
        effectiveSize: effective[place],
      },
    ];
  });
}

function findComposition(
  translation: Translation,
  [observed, predicted]: Matrix[],
  { sources, growths, eras }: { sources: Source[]; growths: Growth[]; eras: GrowthEras },
): void {
  const { years, ages, keys } = translation;
  const listed = samplesOf(translation, observed.name.replace(/\.ob$/, ''), observed, predicted);
  const errors = listed.length > 0 && findCompositionErrors(translation, observed, listed);
  if (!errors) return;
  const { samples } = errors;
  const labels = observed.columnLabels;
  const areAges = labels.every((label) => ages.includes(label));
  const isOfAge = areAges || (observed.name.startsWith('a') && labels.length <= ages.length);
  const edges = labels.map((middle) => middle - (labels[1] - labels[0]) / 2);
  const bins = areAges ? labels : isOfAge ? ages.slice(0, labels.length) : edges;
  const binnings = isOfAge
    ? ageBinnings(translation, bins)
    : growths.map((growth): Binning => ({ key: lengthKey(growth, bins), growth }));
  if (binnings.length === 0) return translation.fail(observed, 'is by length, and the file has no growth curve.');

  const { source, explained } = findSource(translation, samples, { sources, binnings });
  const missed = samples.find((_, row) => !explained[row]);
  if (missed) {
    const remedy = translation.needsDat('If it is pooled over years, their weights are');
    translation.fail(
      predicted,
      `in ${missed.year} is not the composition of the fish of any selectivity in the file.${remedy}`,
    );
  }
  const usual = explained.find(Boolean)?.binning ?? binnings[0];
  const ways = samples.map(
    ({ year }, row): Explained => explained[row] ?? { binning: usual, pooling: [[year - years[0], 1]] },
  );

  const kind = isOfAge ? 'ageCompositions' : 'lengthCompositions';
  const places = ways.flatMap(({ pooling }) => pooling.map(([place]) => place));
  const fleet = fleetFor(translation, observed, { selectivity: source.selectivity, places, kind });
  const settings = {
    ...errors.settings,
    unscaled: true,
    spanAveraged: ways.some(({ pooling }) => pooling.length > 1) || undefined,
    dropsLastFish: usual.old === 'dropped' || undefined,
    plusGroup: usual.old === 'cut' ? false : undefined,
  };
  fleet.spec.observations[kind] = settings;
  if (usual.old === 'dropped') {
    const last = bins[bins.length - 1];
    translation.warn(
      predicted,
      `${predicted.name} leaves out fish older than ${last}, and is not scaled to add to 1. This looks like a slip of the template, and is followed. It can move the estimates far: to see how far, remove \`dropsLastFish\` from fleet ${fleet.name}.`,
    );
  }
  if (usual.ageing) keys.ageingErrors = { ageing: { matrix: usual.ageing } };
  if (!isOfAge) {
    const earlier = keys.lengths?.bins;
    const all = [...new Set([...(Array.isArray(earlier) ? earlier : []), ...bins])].sort((one, other) => one - other);
    keys.lengths = { bins: all, cutAtZero: true };
    const byYear = ways.map(({ binning }) => binning.growth!);
    eras.set(
      fleet,
      runsOf(byYear).map(({ start }) => ({ from: years[ways[start].pooling[0][0]], growth: byYear[start] })),
    );
  }
  samples.forEach(({ year, observed: counts, sizes }, row) => {
    const { pooling } = ways[row];
    const span = pooling.length > 1 ? `${fleet.name}_${isOfAge ? 'ages' : 'lengths'}_${year}` : undefined;
    const { month } = source;
    if (span)
      keys.spans = {
        ...keys.spans,
        [span]: pooling.map(([place, share]) => ({ year: years[place], month, share: rounded(share, 9) })),
      };
    const ageingError = usual.ageing && { ageingError: 'ageing' };
    translation.data[kind].push({
      fleet: fleet.name,
      year,
      month,
      span,
      quantity: 'catch',
      sampleSize: sizes[errors.size],
      fishSampled: sizes[1] > 0 ? sizes[1] : undefined,
      bins,
      counts,
      ...ageingError,
    });
  });
  translation.expectations.push({
    entry: predicted,
    fleet: fleet.name,
    kind,
    predicted: samples.flatMap((sample) => sample.predicted),
    years: samples.flatMap(({ year }) => bins.map(() => year)),
    term: errors.term,
    settings,
  });
}

export function findCompositions(
  translation: Translation,
  sourcesFor: (name: string) => Iterable<Source>,
  growths: Growth[],
): GrowthEras {
  const matrices = translation.output.matrices('comp.mats');
  const eras: GrowthEras = new Map();
  for (const observed of matrices.filter(({ name }) => name.endsWith('.ob'))) {
    const name = observed.name.replace(/\.ob$/, '');
    const predicted = matrices.find((each) => each.name === `${name}.pr`);
    const isLabelled =
      observed.rowLabels.length === observed.rows.length && observed.columnLabels.length === observed.rows[0]?.length;
    if (predicted && isLabelled && predicted.rows.length === observed.rows.length)
      findComposition(translation, [observed, predicted], { sources: [...sourcesFor(name)], growths, eras });
    else translation.fail(observed, `needs years and bins as labels, and ${name}.pr must be of its size.`);
  }
  return eras;
}
