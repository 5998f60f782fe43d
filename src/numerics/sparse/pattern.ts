/**
 * Reads a sparse symmetric matrix from its products with a few vectors. Columns that share no row have one colour, and
 * one product gives them all (Curtis, Powell and Reid 1974).
 */
import { range } from '../lists.js';
import { Envelope } from './envelope.js';

/** The matrix times a vector. Each product may overwrite the last. */
export type Product = (vector: Float64Array) => Float64Array;

/** Some columns, the rows in which one of them has an entry, that one, and where the entry is stored. */
export interface Colour {
  members: number[];
  rows: Int32Array;
  columns: Int32Array;
  places: Int32Array;
}

export interface Pattern {
  /** For each column, the rows of its entries. */
  entries: readonly (readonly number[])[];
  envelope: Envelope;
  colours: Colour[];
}

/** Against the largest entries of their row and column: an entry that is rounding, and a misfit that shows a lost one. */
const negligible = 1e-13;
const tolerated = 1e-10;

/** Where colours would save less than this share of the products, the matrix is taken as dense. */
const leastSaving = 0.4;

function coloured(entries: Pattern['entries'], groups: number[][]): Pattern {
  const envelope = new Envelope(entries.map((rows) => rows.reduce((least, row) => Math.min(least, row))));
  const colours = groups.map((members) => {
    const rows = Int32Array.from(members.flatMap((column) => entries[column]));
    const columns = Int32Array.from(members.flatMap((column) => entries[column].map(() => column)));
    return { members, rows, columns, places: rows.map((row, k) => envelope.placeOf(row, columns[k])) };
  });
  return { entries, envelope, colours };
}

function banded(size: number, reach: number): Pattern {
  const all = range(0, size - 1);
  const period = Math.min(size, 2 * reach + 1);
  const groups = range(1, period).map((): number[] => []);
  for (const column of all) groups[column % period].push(column);
  return coloured(
    all.map((column) => all.slice(Math.max(0, column - reach), column + reach + 1)),
    groups,
  );
}

/** Gives each column in turn the first colour that no column with a row in common has. */
function greedyGroups(entries: Pattern['entries']): number[][] {
  const groups: number[][] = [];
  const colourOf = new Int32Array(entries.length).fill(-1);
  const barredFor = new Int32Array(entries.length + 1).fill(-1);
  entries.forEach((rows, column) => {
    for (const row of rows) for (const other of entries[row]) barredFor[colourOf[other] + 1] = column;
    let colour = 0;
    while (barredFor[colour + 1] === column) colour++;
    (groups[(colourOf[column] = colour)] ??= []).push(column);
  });
  return groups;
}

export function isDense({ colours, envelope }: Pattern): boolean {
  return colours.length === envelope.size;
}

/** The sum of a colour's unit vectors. */
export function seedOf({ members }: Colour, seed: Float64Array): Float64Array {
  seed.fill(0);
  for (const column of members) seed[column] = 1;
  return seed;
}

/** The matrix in its envelope. `values` must hold zeros wherever the pattern has no entry. */
export function readMatrix(
  { envelope, colours }: Pattern,
  times: Product,
  values: Float64Array = new Float64Array(envelope.length),
): Float64Array {
  const seed = new Float64Array(envelope.size);
  for (const colour of colours) {
    const { rows, places } = colour;
    const product = times(seedOf(colour, seed));
    for (let k = 0; k < rows.length; k++) values[places[k]] = product[rows[k]];
  }
  return values;
}

/** The root of the largest entry of each row. */
function scalesOf({ envelope, colours }: Pattern, values: Float64Array): Float64Array {
  const largest = new Float64Array(envelope.size).fill(Number.MIN_VALUE);
  for (const { rows, places } of colours) {
    for (let k = 0; k < rows.length; k++) largest[rows[k]] = Math.max(largest[rows[k]], Math.abs(values[places[k]]));
  }
  return largest.map(Math.sqrt);
}

/** Whether the matrix that was read gives the true product with one more vector, which it would not with an entry lost. */
export function isComplete(pattern: Pattern, values: Float64Array, times: Product): boolean {
  if (isDense(pattern)) return true;
  const scales = scalesOf(pattern, values);
  const probe = scales.map((scale, i) => (2 + Math.sin(i * i)) / Math.max(scale, 1e-8));
  const product = times(probe).slice();
  const misfit = product.slice();
  for (const { rows, columns, places } of pattern.colours) {
    for (let k = 0; k < rows.length; k++) misfit[rows[k]] -= values[places[k]] * probe[columns[k]];
  }
  const isWithin = (share: number): boolean => misfit.every((gap, i) => Math.abs(gap) <= share * scales[i]);
  if (isWithin(tolerated)) return true;
  // Where large terms cancel, as at a wild trial of a search, rounding passes for a lost entry. A multiple of the probe shows it.
  const again = times(probe.map((entry) => 1.1 * entry));
  return isWithin(
    100 * again.reduce((most, entry, i) => Math.max(most, Math.abs(entry / 1.1 - product[i]) / scales[i]), 0),
  );
}

/** How far from the diagonal the entries of a few columns lie. */
function sampledReach(size: number, times: Product): number {
  const reaches = [0, 0.45, 0.5, 0.55].map((share) => {
    const column = Math.floor(share * size);
    const product = times(new Float64Array(size).fill(1, column, column + 1));
    const isEntry = (value: number): boolean => Math.abs(value) > tolerated * Math.abs(product[column]);
    return Math.max(column - product.findIndex(isEntry), product.findLastIndex(isEntry) - column);
  });
  return Math.max(1, ...reaches);
}

/** Widens a band until it holds the whole matrix, and keeps its entries that are not zero, with any that were `known`. */
export function findPattern(size: number, times: Product, known?: Pattern): Pattern {
  for (let reach = sampledReach(size, times); 2 * reach < size; reach *= 2) {
    const band = banded(size, reach);
    const values = readMatrix(band, times);
    if (!isComplete(band, values, times)) continue;
    const scales = scalesOf(band, values);
    const entries = band.entries.map((rows, column) => {
      const isEntry = (row: number): boolean =>
        row === column ||
        Math.abs(values[band.envelope.placeOf(row, column)]) > negligible * scales[row] * scales[column];
      return [...new Set([...rows.filter(isEntry), ...(known?.entries[column] ?? [])])];
    });
    const groups = greedyGroups(entries);
    if (groups.length > (1 - leastSaving) * size) break;
    return coloured(entries, groups);
  }
  return banded(size, size);
}
