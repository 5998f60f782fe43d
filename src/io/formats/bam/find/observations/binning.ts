/** How the fish of a source become the predicted proportions of a sample. */
import { remember, total } from '../../../../../numerics/lists.js';
import type { Sample } from './composition-errors.js';
import type { Growth } from '../growth.js';
import type { Source } from './sources.js';
import type { Translation } from '../translation.js';

/** A way from the share of each age to that of each bin. */
export interface Binning {
  /** [age][bin] */
  key: number[][];
  growth?: Growth;
  /** A row for each true age. */
  ageing?: number[][];
  /** Fish beyond the last bin are left out, and the rest are or are not scaled to add to 1. */
  old?: 'dropped' | 'cut';
}

/** The places of some years, each with its share. */
type Pooling = [place: number, share: number][];

export interface Explained {
  binning: Binning;
  pooling: Pooling;
}

const tolerance = 4e-6;

export function ageBinnings({ output, inputs, ages }: Translation, bins: number[]): Binning[] {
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
    ([undefined, 'dropped', 'cut'] as const).map((old) => {
      const key = (ageing ?? identity).map((read) =>
        bins.map((_, bin) =>
          total(read.filter((_, place) => binOf(ages[place]) === bin && !(old && ages[place] > bins[bins.length - 1]))),
        ),
      );
      return { key, ageing, old };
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
        return binning.old === 'cut' ? shares.map((share) => share / total(shares)) : shares;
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

/** The first source that explains every sample, or else all but a few. */
export function findSource(
  translation: Translation,
  samples: Sample[],
  { sources, binnings }: { sources: Source[]; binnings: Binning[] },
): { source: Source; explained: (Explained | undefined)[] } {
  const options = { binnings, poolings: poolingsOf(translation), first: translation.years[0] };
  for (const mostMisses of [0, Math.min(3, samples.length - 1)]) {
    for (const source of sources) {
      const explained = explain(source, samples, { ...options, mostMisses });
      if (explained) return { source, explained };
    }
  }
  return { source: sources[0], explained: [] };
}
