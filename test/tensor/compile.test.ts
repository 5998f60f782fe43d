import { describe, expect, it } from 'vitest';
import * as t from '../../src/tensor/index.js';
import { familiesOf } from '../../src/tensor/targets/wasm/families.js';
import { expectClose, gradientAt, hessianTimes } from './close.js';
import { randomVector } from './random-graph.js';

const AGES = 9;

/** Cohorts that decay and age for some years, with a look at each year's last age. */
function cohorts(years) {
  return t.compileObjective(years * AGES, (x) => {
    let numbers = t.ones([AGES]);
    const history = t.unstack(t.exp(t.neg(t.reshape(x, [years, AGES])))).map((survival) => {
      const survivors = t.mul(numbers, survival);
      numbers = t.concat([t.sum(survivors, 0, true), t.slice(survivors, 0, 0, AGES - 1)], 0);
      return numbers;
    });
    const all = t.stack(history);
    return t.addN(history.map((_, year) => t.sum(t.square(t.slice(t.slice(all, 0, year, 1), 1, AGES - 2, 2)))));
  });
}

const kernelsOf = (compiled) =>
  compiled
    .describe()
    .split('\n')
    .filter((line) => /^k\d/.test(line));
const iterations = (compiled) => compiled.profile().reduce((total, row) => total + row.iterations, 0);

describe('the compiler', () => {
  it('keeps the work and memory of a gradient linear in the steps of a loop, and their code shared', () => {
    const [short, long] = [cohorts(20), cohorts(200)];
    expect(iterations(long) / iterations(short)).toBeLessThan(11);
    expect(long.heapBytes() / short.heapBytes()).toBeLessThan(11);
    expect(kernelsOf(long).length).toBeLessThan(kernelsOf(short).length + 10);
  });

  it('fuses views and elementwise operations into a reduction', () => {
    const compiled = t.compileFunction({ x: 100 }, ({ x }) => ({
      y: t.sum(t.exp(t.transpose(t.reshape(t.mul(t.add(x, 0), 3), [10, 10]), [1, 0]))),
    }));
    expect(kernelsOf(compiled)).toEqual(['k0 for 100: set @2[0] exp(mul(@0[1], @1[0]))']);
  });

  it('shares one exponential between survival, meanDecay and equal tables', () => {
    const compiled = t.compileFunction({ x: 3 }, ({ x }) => {
      const z = () => t.add(t.constant([1, 2, 3]), x);
      return { survival: t.exp(t.neg(z())), mean: t.meanDecay(z()) };
    });
    expect(kernelsOf(compiled).join().match(/exp\(/g)).toHaveLength(1);
  });

  it('compiles a chain of thousands of scalars', () => {
    const chain = (x) => Array.from({ length: 3000 }).reduce((total) => t.add(t.mul(total, 0.5), x), x);
    expect([...gradientAt(t.compileObjective(1, chain), [1])]).toEqual([2]);
  });

  it('shares functions among the kernels of a large module that differ in one length', () => {
    const ofRows = (x, rows) => {
      const table = t.reshape(t.slice(x, 0, rows, rows * 7), [rows, 7]);
      const mixed = t.exp(t.contract('ij,jk->ik', table, t.reshape(t.slice(x, 0, 0, 49), [7, 7])));
      const shares = t.div(mixed, t.sum(mixed, 1, true));
      return t.add(t.sum(t.square(t.sum(shares, 0))), t.sum(t.log(t.add(t.cumsum(shares, 1), 1))));
    };
    const build = (x) => t.addN(Array.from({ length: 25 }, (_, i) => ofRows(x, 2 + i)));
    const [x, direction] = [1, 2].map((seed) => randomVector(seed, 220));
    const [simd, plain] = ['simd', 'javascript'].map((target) => t.compileObjective(220, build, { target }));
    expect(familiesOf(simd.serialize().plans.compact).length).toBeLessThan(kernelsOf(simd).length / 2);
    expectClose(gradientAt(simd, x), gradientAt(plain, x), 1e-12);
    expectClose(hessianTimes(simd, x, direction), hessianTimes(plain, x, direction), 1e-12);
  });

  it.each(['ij,jk->ik', 'ij,jk->ki', 'ji,jk->ik', 'ij,kj->ik', 'ij,ij->j', 'ij,ij->i', 'ij,ij->'])(
    'tiles %s with every kind of remainder',
    (equation) => {
      for (const sizes of [
        { i: 37, j: 23, k: 15 },
        { i: 301, j: 67, k: 2 },
        { i: 8, j: 130, k: 64 },
      ]) {
        const shapes = equation.split(/,|->/, 2).map((letters) => [...letters].map((letter) => sizes[letter]));
        const [a, b] = shapes.map(([rows, columns], i) => randomVector(i, rows * columns));
        const build = ({ a, b }) => ({ y: t.contract(equation, t.reshape(a, shapes[0]), t.reshape(b, shapes[1])) });
        const expected = t.evaluate(() => build({ a: t.constant(a), b: t.constant(b) }));
        expectClose(t.compileFunction({ a: a.length, b: b.length }, build).run({ a, b }).y, expected.y, 1e-13);
      }
    },
  );
});
