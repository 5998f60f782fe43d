import { describe, expect, it } from 'vitest';
import * as t from '../../src/tensor/index.js';

describe('a compiled function', () => {
  const outer = ({ a, b }) => ({ table: t.contract('i,j->ij', a, b), total: t.sum(t.mul(a, t.sum(b))), same: a });
  const inputs = { a: [1, 2], b: [3, 4, 5] };

  it('gives each output with its shape', () => {
    const compiled = t.compileFunction({ a: 2, b: 3 }, outer);
    expect(compiled.shapes).toEqual({ table: [2, 3], total: [], same: [2] });
    expect([...compiled.run(inputs).table]).toEqual([3, 4, 5, 6, 8, 10]);
  });

  it('gives tall, wide, unit and zero Jacobians', () => {
    const compiled = t.compileFunction({ a: 2, b: 3 }, outer);
    expect([...compiled.jacobian(inputs, 'table', 'a')]).toEqual([3, 0, 4, 0, 5, 0, 0, 3, 0, 4, 0, 5]);
    expect([...compiled.jacobian(inputs, 'total', 'b')]).toEqual([3, 3, 3]);
    expect([...compiled.jacobian(inputs, 'same', 'a')]).toEqual([1, 0, 0, 1]);
    expect([...compiled.jacobian(inputs, 'same', 'b')]).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it('keeps an infinite slope to its own entry of a Jacobian', () => {
    const compiled = t.compileFunction({ x: 3 }, ({ x }) => ({ all: t.sqrt(x), two: t.sqrt(t.slice(x, 0, 0, 2)) }));
    expect([...compiled.jacobian({ x: [0, 4, 1] }, 'all', 'x')]).toEqual([Infinity, 0, 0, 0, 0.25, 0, 0, 0, 0.5]);
    expect([...compiled.jacobian({ x: [0, 4, 1] }, 'two', 'x')]).toEqual([Infinity, 0, 0, 0, 0.25, 0]);
  });

  it('redoes the work on a steady input when it gets another array', () => {
    const compiled = t.compileFunction({ a: 2, b: 3 }, outer, { steady: ['b'] });
    const totals = [inputs, { ...inputs, a: [1, 1] }, { ...inputs, b: [1, 1, 1] }].map(
      (given) => compiled.run(given).total[0],
    );
    expect(totals).toEqual([36, 24, 9]);
  });

  it("keeps users' names out of generated code", () => {
    const name = '"]); throw new Error("ran"); //';
    const compiled = t.compileFunction({ [name]: 1 }, (given) => ({ [name]: t.neg(given[name]) }), {
      target: 'javascript',
    });
    expect([...compiled.run({ [name]: [2] })[name]]).toEqual([-2]);
    expect(compiled.describe()).not.toContain('throw');
  });

  it("refuses a missing input, an unknown name and another function's tensor", () => {
    let kept;
    const compiled = t.compileFunction({ x: 1 }, ({ x }) => ({ y: (kept = x) }));
    expect(() => compiled.run({})).toThrow('Expected 1 values for x');
    expect(() => compiled.jacobian({ x: [1] }, 'z', 'x')).toThrow('no output "z"');
    expect(() => t.compileFunction({ x: 1 }, ({ x }) => ({ y: t.add(x, kept) }))).toThrow('another compiled function');
    expect(() => t.compileFunction({ x: 1 }, () => ({ kept })).run({ x: [1] })).toThrow('another compiled function');
    expect(() => t.evaluate(() => ({ kept }))).toThrow('"kept" depends on the inputs');
    expect(t.knownValues(kept)).toBeUndefined();
  });
});
