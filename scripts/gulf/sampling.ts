import { range } from '../../src/numerics/lists.js';

export const regions = ['east', 'west'];

function rows<Row>(gear: string, years: number[], row: (year: number, region: string) => Row) {
  return regions.flatMap((region) => years.map((year) => ({ fleet: `${gear}_${region}`, year, ...row(year, region) })));
}

function catches(gear: string, first: number, quantity: string, unit: string, cv: (year: number) => number) {
  return rows(gear, range(first, 2003), (year) => ({ quantity, unit, value: 1, cv: cv(year) }));
}

function index(gear: string, first: number, cv: number, season?: number) {
  return rows(gear, range(first, 2003), () => ({ season, value: 1, cv }));
}

function samples(
  gear: string,
  first: number,
  sample: { quantity: string; sampleSize: number; bins: number[]; season?: number; groups?: string[] },
) {
  const counts = Array<number>(sample.bins.length * (sample.groups?.length ?? 1)).fill(1);
  return rows(gear, range(first, 2003), () => ({ ...sample, counts }));
}

const ages = range(1, 15);
const lengths = range(4, 17).map((step) => 2 * step);

/** What is observed, when and how well, by file. The values are placeholders for the draws. */
export const sampling = {
  'catches.csv': [
    ...catches('handline', 1872, 'landings', 'weight', () => 0.1),
    ...catches('longline', 1979, 'landings', 'weight', () => 0.1),
    ...catches('recreational', 1946, 'landings', 'numbers', (year) => (year < 1981 ? 0.5 : 0.15)),
    ...catches('recreational', 1985, 'discards', 'numbers', () => 0.25),
    ...catches('closed_season', 1991, 'kill', 'numbers', () => 0.3),
    ...catches('shrimp', 1972, 'kill', 'numbers', (year) => (year < 1990 ? 0.4 : 0.25)),
  ],
  'shrimp-effort.csv': rows('shrimp', range(1950, 2003), () => ({ value: 1, cv: 0.1 })),
  'indices.csv': [
    ...index('handline', 1990, 0.15),
    ...index('recreational', 1981, 0.2),
    ...index('larval', 1986, 0.35, 2),
    ...index('trawl', 1972, 0.2, 2),
    ...index('video', 1992, 0.25, 2),
  ],
  'ages.csv': [
    ...samples('handline', 1984, { quantity: 'landings', sampleSize: 150, bins: ages }),
    ...samples('longline', 1990, { quantity: 'landings', sampleSize: 75, bins: ages }),
    ...samples('recreational', 1981, { quantity: 'landings', sampleSize: 150, bins: ages }),
    ...samples('closed_season', 1995, { quantity: 'discards', sampleSize: 50, bins: ages }),
  ],
  'shrimp-ages.csv': samples('shrimp', 1992, { quantity: 'kill', sampleSize: 100, bins: [1, 2] }),
  'ages-by-stock.csv': ['handline', 'longline'].flatMap((gear) =>
    samples(gear, 1998, { quantity: 'landings', sampleSize: 100, bins: [2, 4, 6, 9], groups: regions }),
  ),
  'lengths.csv': ['handline', 'recreational'].flatMap((gear) =>
    [1, 2, 3].flatMap((season) => samples(gear, 1981, { season, quantity: 'landings', sampleSize: 50, bins: lengths })),
  ),
};
