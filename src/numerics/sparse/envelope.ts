/** A solution that dies away is cut off here, before it reaches the subnormal numbers, which are a hundred times as slow. */
const flushed = (value: number): number => (Math.abs(value) < 1e-200 ? 0 : value);

/**
 * A symmetric matrix whose entries lie near its diagonal. Each row of the lower triangle is stored from its first entry on.
 * Cholesky's factor fills nothing outside that envelope, so with a fixed bandwidth all the work here grows as the size.
 */
export class Envelope {
  readonly size: number;
  /** Of the stored entries. */
  readonly length: number;
  /** The first column of each row. It never falls from one row to the next. */
  private readonly first: Int32Array;
  /** Where column 0 of each row would be stored. */
  private readonly origins: Int32Array;

  constructor(firstColumns: readonly number[]) {
    const size = (this.size = firstColumns.length);
    const first = (this.first = Int32Array.from(firstColumns));
    for (let row = size - 2; row >= 0; row--) first[row] = Math.min(first[row], first[row + 1]);
    let length = 0;
    this.origins = first.map((column, row) => (length += row + 1 - column) - (row + 1));
    this.length = length;
  }

  placeOf(row: number, column: number): number {
    return row >= column ? this.origins[row] + column : this.origins[column] + row;
  }

  /** Replaces a matrix by L, where A = L·Lᵀ. It gives the first row at which A is not positive definite, or else −1. */
  factor(values: Float64Array): number {
    const { size, first, origins } = this;
    for (let i = 0; i < size; i++) {
      const from = first[i];
      const row = origins[i];
      for (let j = from; j <= i; j++) {
        const other = origins[j];
        let rest = values[row + j];
        for (let k = from; k < j; k++) rest -= values[row + k] * values[other + k];
        if (j < i) values[row + j] = rest / values[other + j];
        else if (rest > 0 && rest < Infinity) values[row + i] = Math.sqrt(rest);
        else return i;
      }
    }
    return -1;
  }

  /** ½·log det A. */
  halfLogDeterminant(factor: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) sum += Math.log(factor[this.origins[i] + i]);
    return sum;
  }

  /** Solves Lᵀ·x = b in place. */
  solveUpper(factor: Float64Array, vector: Float64Array): void {
    const { first, origins } = this;
    for (let i = this.size - 1; i >= 0; i--) {
      const row = origins[i];
      const value = (vector[i] = flushed(vector[i] / factor[row + i]));
      if (value !== 0) for (let k = first[i]; k < i; k++) vector[k] -= value * factor[row + k];
    }
  }

  /** Solves A·x = b in place. */
  solve(factor: Float64Array, vector: Float64Array): void {
    const { size, first, origins } = this;
    let start = 0;
    while (vector[start] === 0) start++;
    for (let i = start; i < size; i++) {
      const row = origins[i];
      let rest = vector[i];
      for (let k = first[i]; k < i; k++) rest -= factor[row + k] * vector[k];
      vector[i] = flushed(rest / factor[row + i]);
    }
    this.solveUpper(factor, vector);
  }

  /** The entries of A⁻¹ within the envelope, by the backward recursion of Takahashi et al. (1973). */
  invert(factor: Float64Array, inverse: Float64Array): void {
    const { size, first, origins } = this;
    const [below, product] = [new Float64Array(size), new Float64Array(size)];
    for (let j = size - 1, last = j; j >= 0; j--) {
      while (first[last] > j) last--;
      const pivot = factor[origins[j] + j];
      for (let i = j + 1; i <= last; i++) {
        const row = origins[i];
        const own = (below[i] = factor[row + j] / pivot);
        let sum = inverse[row + i] * own;
        for (let k = j + 1; k < i; k++) {
          sum += inverse[row + k] * below[k];
          product[k] += inverse[row + k] * own;
        }
        product[i] = sum;
      }
      let diagonal = 1 / (pivot * pivot);
      for (let i = j + 1; i <= last; i++) {
        inverse[origins[i] + j] = -product[i];
        diagonal += below[i] * product[i];
      }
      inverse[origins[j] + j] = diagonal;
    }
  }
}
