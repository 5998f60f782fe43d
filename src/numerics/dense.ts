/** Row-major vectors and matrices, and the one inner loop on which the factorisations are built. */

export interface Matrix {
  values: Float64Array;
  rows: number;
  columns: number;
}

export function dot(left: Float64Array, right: Float64Array): number {
  const { length } = left;
  let [a, b, c, d] = [0, 0, 0, 0];
  let i = 0;
  for (; i + 3 < length; i += 4) {
    a += left[i] * right[i];
    b += left[i + 1] * right[i + 1];
    c += left[i + 2] * right[i + 2];
    d += left[i + 3] * right[i + 3];
  }
  for (; i < length; i++) a += left[i] * right[i];
  return a + b + (c + d);
}

/** target += factor × source, over the length of `source`. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < source.length; i++) target[i] += factor * source[i];
}

/** The entries at the given places. */
export function entriesAt(values: ArrayLike<number>, places: readonly number[]): Float64Array {
  const entries = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) entries[i] = values[places[i]];
  return entries;
}

/** The rows and columns at the given places of a square matrix. */
export function submatrix(matrix: Float64Array, size: number, places: readonly number[]): Float64Array {
  const part = new Float64Array(places.length ** 2);
  places.forEach((row, place) => part.set(entriesAt(matrix.subarray(row * size), places), place * places.length));
  return part;
}

/** The side of a tile. Nine sums and six factors fill the processor's registers. */
export const tileSize = 3;

/** Three rows of one matrix against three of another, over the columns `from` up to `to`. */
export interface Tile {
  row: number;
  column: number;
  from: number;
  to: number;
}

/** Writes a 3 × 3 tile of left × rightᵀ. Rows past the end of a matrix repeat its last. */
export function multiplyTile(left: Matrix, right: Matrix, { row, column, from, to }: Tile, out: Float64Array): void {
  const a = left.values;
  const b = right.values;
  const a0 = row * left.columns;
  const a1 = Math.min(row + 1, left.rows - 1) * left.columns;
  const a2 = Math.min(row + 2, left.rows - 1) * left.columns;
  const b0 = column * right.columns;
  const b1 = Math.min(column + 1, right.rows - 1) * right.columns;
  const b2 = Math.min(column + 2, right.rows - 1) * right.columns;
  // prettier-ignore
  let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
  for (let k = from; k < to; k++) {
    const y0 = b[(b0 + k) | 0];
    const y1 = b[(b1 + k) | 0];
    const y2 = b[(b2 + k) | 0];
    const x0 = a[(a0 + k) | 0];
    const x1 = a[(a1 + k) | 0];
    const x2 = a[(a2 + k) | 0];
    s00 += x0 * y0;
    s01 += x0 * y1;
    s02 += x0 * y2;
    s10 += x1 * y0;
    s11 += x1 * y1;
    s12 += x1 * y2;
    s20 += x2 * y0;
    s21 += x2 * y1;
    s22 += x2 * y2;
  }
  out[0] = s00;
  out[1] = s01;
  out[2] = s02;
  out[3] = s10;
  out[4] = s11;
  out[5] = s12;
  out[6] = s20;
  out[7] = s21;
  out[8] = s22;
}

/** The rows that stay in cache while another matrix streams past them. */
const panelSize = 16 * tileSize;

/**
 * Visits the corner of each tile of a rows × columns grid, after the tiles to its left and those above it. `visit`
 * skips the tiles that it does not need.
 */
export function forEachTile(rows: number, columns: number, visit: (row: number, column: number) => void): void {
  for (let panel = 0; panel < rows; panel += panelSize) {
    const end = Math.min(rows, panel + panelSize);
    for (let column = 0; column < columns; column += tileSize) {
      for (let row = panel; row < end; row += tileSize) visit(row, column);
    }
  }
}

/** vᵀ·S·v for each row v of `vectors`, where S is symmetric. */
export function quadraticForms(symmetric: Float64Array, vectors: Matrix): Float64Array {
  const { values, rows, columns: size } = vectors;
  const matrix = { values: symmetric, rows: size, columns: size };
  const forms = new Float64Array(rows);
  const sums = new Float64Array(tileSize ** 2);
  forEachTile(rows, size, (row, column) => {
    multiplyTile(vectors, matrix, { row, column, from: 0, to: column }, sums);
    const end = Math.min(size, column + tileSize);
    for (let i = row; i < Math.min(rows, row + tileSize); i++) {
      for (let j = column; j < end; j++) {
        let sum = 2 * sums[(i - row) * tileSize + j - column];
        for (let k = column; k < end; k++) sum += values[i * size + k] * symmetric[j * size + k];
        forms[i] += sum * values[i * size + j];
      }
    }
  });
  return forms;
}
