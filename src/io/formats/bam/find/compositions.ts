/** Compositions by age and length: whose fish they are, how those are binned, and over which years they are pooled. */
import { remember, runsOf, total } from '../../../../numerics/lists.js';
import type { Matrix } from '../parse/output.js';
import { findCompositionErrors, type Sample } from './composition-errors.js';
import { lengthKey, type Growth } from './growth.js';
import { rounded } from './matching.js';
import { fleetFor, type Source } from './sources.js';
import type { FoundFleet, Translation } from './translation.js';

/** A way from the share of each age to that of each bin. */
interface Binning {
  /** [age][bin] */
  key: number[][];
  growth?: Growth;
  /** A row for each true age. */
  ageing?: number[][];
  dropsOld?: boolean;
}

/** The places of some years, each with its share. */
type Pooling = [place: number, share: number][];

interface Explained {
  binning: Binning;
  pooling: Pooling;
}

/** Each fleet's growth, from each year in which its samples of length take another. */
export type GrowthEras = Map<FoundFleet, { from: number; growth: Growth }[]>;

const tolerance = 4e-6;

function ageBinnings({ output, inputs, ages }: Translation, bins: number[]): Binning[] {
  const size = ages.length;
  const fromDat = inputs
    .filter(({ values }) => values.length === size ** 2)
    .map(({ values }) => ages.map((_, row) => values.slice(row * size, (row + 1) * size)));
  const matrices = [...output.matrices('age.error').map(({ rows }) => rows), ...fromDat].filter(
    (rows) => rows.length === size && rows[0].length === size,
  );
  const transposed = matrices.map((rows) => rows.map((_, column) => rows.map((row) => row[column])));
  const identity = ages.map((age) => ages.map((other) => Number(age === other)));
  const binOf = (age: number): number =>
    Math.max(
      0,
      bins.findLastIndex((bin) => bin <= age),
    );
  return [undefined, ...transposed, ...matrices].flatMap((ageing) =>
    [false, true].map((dropsOld) => {
      const key = (ageing ?? identity).map((read) =>
        bins.map((_, bin) =>
          total(
            read.filter((_, place) => binOf(ages[place]) === bin && !(dropsOld && ages[place] > bins[bins.length - 1])),
          ),
        ),
      );
      return { key, ageing, dropsOld };
    }),
  );
}

/** The sets of years that a `.dat` lists, each with every list near it that could weight them. */
function poolingsOf({ inputs, years }: Translation): Pooling[] {
  return inputs.flatMap(({ values: listed }, at) => {
    const places = listed.map((year) => years.indexOf(year));
    if (places.length < 2 || places.includes(-1)) return [];
    const near = inputs.slice(Math.max(0, at - 3), at + 4).map(({ values }) => values);
    const weightings = [
      ...near.filter((values) => values !== listed && values.length === listed.length),
      listed.map(() => 1),
    ];
    return weightings.map((weights): Pooling => places.map((place, year) => [place, weights[year] / total(weights)]));
  });
}

/** How a source gives each sample's prediction, where it does. It gives up once more than `mostMisses` are unexplained. */
function explain(
  { selectivity, numbers }: Source,
  samples: Sample[],
  {
    binnings,
    poolings,
    first,
    mostMisses,
  }: { binnings: Binning[]; poolings: Pooling[]; first: number; mostMisses: number },
): (Explained | undefined)[] | undefined {
  const known = new Map<Binning, Map<number, number[]>>();
  const predict = (binning: Binning, place: number): number[] =>
    remember(
      remember(known, binning, () => new Map<number, number[]>()),
      place,
      () => {
        const fish = numbers[place].map((count, age) => count * selectivity.rows[place][age]);
        const [whole, shares] = [total(fish), binning.key[0].map(() => 0)];
        fish.forEach((count, age) =>
          binning.key[age].forEach((share, bin) => (shares[bin] += (share * count) / whole)),
        );
        return shares;
      },
    );
  const gives = ({ binning, pooling }: Explained, { predicted }: Sample): boolean =>
    predicted.every(
      (share, bin) =>
        Math.abs(total(pooling.map(([place, part]) => part * predict(binning, place)[bin])) - share) < tolerance,
    );

  const alone = ({ year }: Sample): Pooling => [[year - first, 1]];
  const steady = binnings.find((binning) =>
    samples.every((sample) => gives({ binning, pooling: alone(sample) }, sample)),
  );
  if (steady) return samples.map((sample) => ({ binning: steady, pooling: alone(sample) }));
  let [misses, order] = [0, binnings];
  const explained: (Explained | undefined)[] = [];
  for (const sample of samples) {
    const ways = [alone(sample), ...poolings].flatMap((pooling) => order.map((binning) => ({ binning, pooling })));
    const way = ways.find((each) => gives(each, sample));
    if (way) order = way.binning.growth ? [way.binning, ...binnings] : [way.binning];
    else if (++misses > mostMisses) return undefined;
    explained.push(way);
  }
  return explained;
}

/** The samples that BAM fitted. It gives no size to one that is too small. */
function samplesOf({ output, years }: Translation, name: string, observed: Matrix, predicted: Matrix): Sample[] {
  const [sizes, fish] = ['n', 'nfish'].map(
    (ending) => output.series.find((each) => each.name === `${name}.${ending}`)?.values ?? [],
  );
  return observed.rowLabels.flatMap((year, row) => {
    const place = year - years[0];
    return sizes[place] > 0 && total(observed.rows[row]) > 0
      ? {
          year,
          observed: observed.rows[row],
          predicted: predicted.rows[row],
          sizes: [sizes[place], fish[place]] as Sample['sizes'],
        }
      : [];
  });
}

function findComposition(
  translation: Translation,
  [observed, predicted]: Matrix[],
  { sources, growths, eras }: { sources: Source[]; growths: Growth[]; eras: GrowthEras },
): void {
  const { years, ages, keys } = translation;
  const samples = samplesOf(translation, observed.name.replace(/\.ob$/, ''), observed, predicted);
  const errors = samples.length > 0 && findCompositionErrors(translation, observed, samples);
  if (!errors) return;
  const labels = observed.columnLabels;
  const isOfAge = labels.every((label) => ages.includes(label));
  const bins = isOfAge ? labels : labels.map((middle) => middle - (labels[1] - labels[0]) / 2);
  const binnings = isOfAge
    ? ageBinnings(translation, bins)
    : growths.map((growth): Binning => ({ key: lengthKey(growth, bins), growth }));
  if (binnings.length === 0) return translation.fail(observed, 'is by length, and the file has no growth curve.');

  const options = { binnings, poolings: poolingsOf(translation), first: years[0] };
  let found: { source: Source; explained: (Explained | undefined)[] } | undefined;
  for (const mostMisses of [0, Math.min(3, samples.length - 1)]) {
    for (const source of sources) {
      const explained = found ? undefined : explain(source, samples, { ...options, mostMisses });
      if (explained) found = { source, explained };
    }
  }
  const { source, explained = [] } = found ?? { source: sources[0] };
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
  fleet.spec.observations[kind] = {
    ...errors.settings,
    unscaled: true,
    spanAveraged: ways.some(({ pooling }) => pooling.length > 1) || undefined,
    dropsLastFish: usual.dropsOld || undefined,
  };
  if (usual.dropsOld) {
    const last = bins[bins.length - 1];
    translation.warn(
      predicted,
      `${predicted.name} leaves out fish older than ${last}, and is not scaled to add to 1. This looks like a slip of the template, and is followed. It can move the estimates far: to see how far, remove \`dropsLastFish\` from fleet ${fleet.name}.`,
    );
  }
  if (usual.ageing) keys.ageingErrors = { ageing: { matrix: usual.ageing } };
  if (!isOfAge) {
    const listed = keys.lengths?.bins;
    const edges = [...new Set([...(Array.isArray(listed) ? listed : []), ...bins])].sort((one, other) => one - other);
    keys.lengths = { bins: edges, cutAtZero: true };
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
    else translation.fail(observed, `needs years and bins as labels, and a ${name}.pr of its size.`);
  }
  return eras;
}
