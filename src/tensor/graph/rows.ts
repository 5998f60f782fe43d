import { stepAt, type Layout } from './layout.js';

/** Several layouts of one shape, as rows. `starts` moves on from row to row, and `steps` are along each row. */
export class Rows {
  readonly starts: number[];
  readonly steps: number[];
  /** Trailing axes are one row for as long as every layout takes them evenly. */
  readonly length: number = 1;
  private readonly position: number[];

  constructor(private readonly layouts: readonly Layout[]) {
    const { shape } = layouts[0];
    this.steps = layouts.map(({ strides }) => (typeof strides.at(-1) === 'number' ? (strides.at(-1) as number) : 0));
    let rank = shape.length;
    while (rank > 0 && layouts.every(({ strides }, i) => strides[rank - 1] === this.steps[i] * this.length))
      this.length *= shape[--rank];
    this.position = Array<number>(rank).fill(0);
    this.starts = layouts.map(({ strides, offset }) =>
      strides.reduce<number>((start, stride) => start + stepAt(stride, 0), offset),
    );
  }

  /** Whether there is another row. */
  advance(): boolean {
    const { layouts, position, starts } = this;
    for (let axis = position.length - 1; axis >= 0; axis--) {
      const from = position[axis];
      const to = (position[axis] = from + 1 === layouts[0].shape[axis] ? 0 : from + 1);
      for (let i = 0; i < starts.length; i++) {
        const stride = layouts[i].strides[axis];
        starts[i] += typeof stride === 'number' ? stride * (to - from) : stride[to] - stride[from];
      }
      if (to > 0) return true;
    }
    return false;
  }
}
