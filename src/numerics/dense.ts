/** Row-major vectors and matrices, and the one inner loop on which the factorisations are built. */
import { compileFunction, constant, contract, reshape, type CompiledFunction } from '../tensor/index.js';

export interface Matrix {
  values: Float64Array;
  rows: number;
  columns: number;
}

const blockLength = 32_768;
let block = { buffer: new ArrayBuffer(0), used: blockLength };

/** Zeros, cut from a shared block. For a short vector in a loop, memory of its own would cost more than its arithmetic. */
export function blankVector(length: number): Float64Array {
  if (length > blockLength / 4) return new Float64Array(length);
  if (block.used + length >= blockLength) block = { buffer: new ArrayBuffer(8 * blockLength), used: 0 };
  block.used += length;
  return new Float64Array(block.buffer, 8 * (block.used - length), length);
}

/** `start` and `length` choose a part of `left`, such as a row. */
export function dot(left: Float64Array, right: Float64Array, start = 0, length = left.length): number {
  // Declared by destructuring, these sums would make the loop three times as slow.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    a += left[start + i] * right[i];
    b += left[start + i + 1] * right[i + 1];
    c += left[start + i + 2] * right[i + 2];
    d += left[start + i + 3] * right[i + 3];
  }
  for (; i < length; i++) a += left[start + i] * right[i];
  return a + b + (c + d);
}

/** target += factor × source, over all of `source` or the part that `start` and `length` choose. */
export function addScaled(
  target: Float64Array,
  factor: number,
  source: Float64Array,
  start = 0,
  length = source.length,
): void {
  for (let i = 0; i < length; i++) target[i] += factor * source[start + i];
}

/** The entries at the given places. */
export function entriesAt(values: ArrayLike<number>, places: readonly number[]): Float64Array {
  const entries = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) entries[i] = values[places[i]];
  return entries;
}

/** Compiled code needs a copy of its matrix in each thread. One with more entries than this is read where it lies. */
const mostCopied = 2 ** 22;

/** Multiplies vectors by one matrix, in compiled SIMD code unless it is large. Each product overwrites the last. */
export function multiplierOf({ values, rows, columns }: Matrix): (vector: Float64Array) => Float64Array {
  const out = { product: new Float64Array(rows) };
  if (values.length > mostCopied) {
    return (vector) => {
      for (let row = 0; row < rows; row++) out.product[row] = dot(values, vector, row * columns, columns);
      return out.product;
    };
  }
  const compiled = compileFunction({ vector: columns }, ({ vector }) => ({
    product: contract('ij,j->i', constant(values, [rows, columns]), vector),
  }));
  return (vector) => compiled.run({ vector }, out).product;
}

/** The side of a tile, and the number of columns that one product covers. */
export const tileSize = 48;
const depth = 128;

/** A tile's rows of one matrix against those of another, over the columns `from` up to `to`. */
export interface Tile {
  row: number;
  column: number;
  from: number;
  to: number;
}

const panels = { left: new Float64Array(tileSize * depth), right: new Float64Array(tileSize * depth) };
const result = { product: new Float64Array(tileSize ** 2) };
let panelProduct: CompiledFunction<'left' | 'right', 'product'> | undefined;

/** Copies a tile's rows of a matrix, from `first` on, into a panel, and pads them with zeros. */
function pack(panel: Float64Array, { values, rows, columns }: Matrix, first: number, from: number, to: number): void {
  if (to - from < depth || first + tileSize > rows) panel.fill(0);
  for (let row = first; row < Math.min(rows, first + tileSize); row++) {
    panel.set(values.subarray(row * columns + from, row * columns + to), (row - first) * depth);
  }
}

/** Writes a tile of left × rightᵀ, by a compiled SIMD contraction. Rows past the end of a matrix count as zeros. */
export function multiplyTile(left: Matrix, right: Matrix, { row, column, from, to }: Tile, out: Float64Array): void {
  out.fill(0);
  for (let start = from; start < to; start += depth) {
    panelProduct ??= compileFunction({ left: tileSize * depth, right: tileSize * depth }, (given) => ({
      product: contract('ik,jk->ij', reshape(given.left, [tileSize, depth]), reshape(given.right, [tileSize, depth])),
    }));
    pack(panels.left, left, row, start, Math.min(to, start + depth));
    pack(panels.right, right, column, start, Math.min(to, start + depth));
    addScaled(out, 1, panelProduct.run(panels, result).product);
  }
}

/**
 * Visits the corner of each tile of a rows × columns grid, after the tiles to its left and those above it. `visit`
 * skips the tiles that it does not need.
 */
export function forEachTile(rows: number, columns: number, visit: (row: number, column: number) => void): void {
  for (let row = 0; row < rows; row += tileSize) {
    for (let column = 0; column < columns; column += tileSize) visit(row, column);
  }
}

/** The places of a vector's entries that are not 0, unless they are more than one in ten. */
function sparsePlaces(vector: Float64Array): number[] | undefined {
  const places: number[] = [];
  for (let i = 0; i < vector.length; i++) if (vector[i] !== 0 && 10 * places.push(i) > vector.length) return undefined;
  return places;
}

/** vᵀ·S·v for each row v of `vectors`, where S is symmetric. */
export function quadraticForms(symmetric: Float64Array, vectors: Matrix): Float64Array {
  const { values, rows, columns: size } = vectors;
  const byRow = Array.from({ length: rows }, (_, row) => values.subarray(row * size, (row + 1) * size));
  const places = byRow.map(sparsePlaces);
  const dense = byRow.filter((_, row) => !places[row]);
  if (dense.length === rows) return denseForms(symmetric, vectors);
  const packed = new Float64Array(dense.length * size);
  dense.forEach((vector, row) => packed.set(vector, row * size));
  const forms = denseForms(symmetric, { values: packed, rows: dense.length, columns: size }).values();
  return Float64Array.from(byRow, (vector, row) => {
    if (!places[row]) return forms.next().value!;
    let sum = 0;
    for (const i of places[row]) for (const j of places[row]) sum += vector[i] * symmetric[i * size + j] * vector[j];
    return sum;
  });
}

function denseForms(symmetric: Float64Array, vectors: Matrix): Float64Array {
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
