import { describe, expect, it } from 'vitest';
import * as t from '../../src/tensor/index.js';

const table = t.constant([1, 2, 3, 4, 5, 6], [2, 3]);
const empty = t.slice(table, 1, 1, 0);

describe('operations on constants', () => {
  it.each([
    ['a sum along the last axis', () => t.sum(table, -1, true), [2, 1], [6, 15]],
    ['a sum along no axis', () => t.sum(table, []), [2, 3], [1, 2, 3, 4, 5, 6]],
    ['running totals down the rows', () => t.cumsum(table, 0), [2, 3], [1, 2, 3, 5, 7, 9]],
    ['a transpose made flat', () => t.reshape(t.transpose(table, [1, 0]), [-1]), [6], [1, 4, 2, 5, 3, 6]],
    ['a slice of a gather', () => t.slice(t.gather(table, [2, 0, 0, 1], -1), 1, 0, 2), [2, 2], [3, 1, 6, 4]],
    ['segments, one of them empty', () => t.segmentSum(table, [1, 1], 2), [2, 3], [0, 0, 0, 5, 7, 9]],
    ['a stack of numbers', () => t.stack([1, t.max(table)]), [2], [1, 6]],
    ['a contraction that broadcasts', () => t.contract('ij,ij->i', table, t.constant([1, 10], [2, 1])), [2], [6, 150]],
    ['a sum of nothing', () => t.add(t.sum(t.exp(empty), 1), t.addN([])), [2], [0, 0]],
    ['a join with nothing', () => t.concat([empty, table], 1), [2, 3], [1, 2, 3, 4, 5, 6]],
    ['a tensor of rank 8', () => t.sum(t.broadcastTo(table, [2, 2, 2, 2, 2, 2, 2, 3])), [], [64 * 21]],
  ])('give %s', (_, build, shape, values) => {
    expect(build().shape).toEqual(shape);
    expect([...t.evaluate(() => ({ result: build() })).result]).toEqual(values);
  });

  it('keep their own copy of the values', () => {
    const values = Float64Array.of(1, 2);
    const x = t.constant(values);
    values[0] = t.knownValues(x)[1] = 9;
    expect([...t.knownValues(x)]).toEqual([1, 2]);
  });

  it.each([
    [() => t.add(table, t.ones([2])), 'Shapes [2, 3] and [2] do not broadcast.'],
    [() => t.constant([1, 2], [3]), '2 values do not fill shape [3].'],
    [() => t.zeros([1.5]), '[1.5] is not a shape.'],
    [() => t.mul(table, undefined), 'Expected a tensor or a number'],
    [() => t.reshape(table, [4, -1]), 'Cannot reshape [2, 3] to [4, -1].'],
    [() => t.sum(table, 2), 'There is no axis 2'],
    [() => t.transpose(table, [0, 0]), 'not an order'],
    [() => t.broadcastTo(table, [3]), 'Cannot broadcast'],
    [() => t.slice(table, 1, 2, 2), 'Cannot take 2 from index 2'],
    [() => t.gather(table, [NaN]), 'Index NaN is outside'],
    [() => t.concat([table, t.ones([2, 2])], 0), 'Cannot join [2, 3] and [2, 2]'],
    [() => t.segmentSum(table, [0], 1), '1 ids do not label'],
    [() => t.contract('ii,j->j', table, table), 'not a contraction'],
    [() => t.contract('ij,jk->ik', table, table), 'do not fit'],
    [() => t.contract('ij,ij->k', table, table), 'neither operand has an axis "k"'],
  ])('refuse bad arguments (%#)', (build, message) => {
    expect(build).toThrow(message);
  });
});
