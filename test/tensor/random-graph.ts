/** Random graphs, each built twice from one seed: with our operations, and with tfjs's own. */
import * as tf from '@tensorflow/tfjs-core';
import seedrandom from 'seedrandom';
import * as ours from '../../src/tensor/index.js';

const range = (length) => Array.from({ length }, (_, i) => i);
const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

/** The reference for `contract`: a broadcast product with one axis for each letter, and a sum. */
function contractByProduct(equation, a, b) {
  const [left, right, result] = equation.split(/,|->/);
  const letters = [...new Set(result + left + right)];
  const spread = (x, own) => {
    const order = letters.filter((letter) => own.includes(letter)).map((letter) => own.indexOf(letter));
    const shape = letters.map((letter) => x.shape[own.indexOf(letter)] ?? 1);
    return tf.reshape(tf.transpose(x, order), shape);
  };
  return tf.sum(tf.mul(spread(a, left), spread(b, right)), range(letters.length).slice(result.length));
}

export const tfjsOperations = {
  ...tf,
  constant: (values, shape) => tf.tensor(values, shape),
  complement: (x) => tf.sub(1, x),
  normalCdf: (x) => tf.mul(0.5, tf.add(1, tf.erf(tf.mul(x, Math.SQRT1_2)))),
  meanDecay: (z) => tf.div(tf.neg(tf.expm1(tf.neg(z))), z),
  whereGreater: (a, b, then, otherwise) => tf.where(tf.greater(a, b), then, otherwise),
  slice: (x, axis, start, size) =>
    tf.gather(
      x,
      range(size).map((i) => start + i),
      axis,
    ),
  segmentSum: (x, ids, count) =>
    tf.stack(range(count).map((id) => tf.addN(tf.unstack(x).map((row, i) => tf.mul(row, Number(ids[i] === id)))))),
  contract: contractByProduct,
};

export const INPUT_SIZE = 60;

export function randomVector(seed, size = INPUT_SIZE) {
  const random = seedrandom(`vector ${seed}`);
  return Float64Array.from({ length: size }, () => 2 * random() - 1);
}

/** Returns a few tensors that depend on x. With `smooth`, no operation has a kink. */
export function randomGraph(seed, x, { operations: t = ours, steps = 25, smooth = false } = {}) {
  const random = seedrandom(`graph ${seed}`);
  const below = (n) => Math.floor(random() * n);
  const pick = (list) => list[below(list.length)];
  const shuffle = (list) =>
    list
      .map((item) => [random(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const indices = (length, size) => range(length).map(() => below(size));
  const pool = [];
  const recent = () => pool[Math.max(0, pool.length - 1 - below(random() < 0.7 ? 2 : pool.length))];

  const fresh = (shape) => {
    const size = sizeOf(shape);
    const alike = pool.filter((other) => sizeOf(other.shape) === size);
    const choice = random();
    if (choice < 0.5 && alike.length > 0) return t.reshape(pick(alike), shape);
    if (choice < 0.65)
      return t.constant(range(size).map(pick([() => 0, () => 1, random, random, () => below(2)])), shape);
    if (size <= INPUT_SIZE) return t.reshape(t.slice(x, 0, below(INPUT_SIZE - size + 1), size), shape);
    return t.reshape(t.gather(x, indices(size, INPUT_SIZE), 0), shape);
  };
  const partner = (a) => fresh(a.shape.slice(below(2)).map((size) => (random() < 0.25 ? 1 : size)));
  const positive = (a) => t.add(t.square(a), 0.3);
  const squash = (a) => t.div(a, t.sqrt(t.add(t.square(a), 1)));
  const someAxes = (a) => range(a.shape.length).filter(() => random() < 0.5);

  const anyRank = [
    (a) => t[pick(['add', 'sub'])](a, partner(a)),
    (a) => t.mul(partner(a), a),
    (a) => t.div(a, positive(partner(a))),
    (a) => t.pow(positive(squash(a)), pick([() => 2, () => 0.5, () => -1.3, () => squash(partner(a))])()),
    (a) => t[pick(['neg', 'sigmoid', 'softplus', 'complement', 'normalCdf'])](a),
    (a) => t[pick(['exp', 'expm1'])](squash(a)),
    (a) => t[pick(['log', 'log1p', 'sqrt', 'meanDecay'])](positive(a)),
    (a) => t.broadcastTo(a, [1 + below(3), ...a.shape]),
    (a) => t.reshape(a, pick([[-1], shuffle(a.shape), [1, ...a.shape]])),
    (a) => t.stack(shuffle([a, fresh(a.shape), pick([a, fresh(a.shape)])]), below(a.shape.length + 1)),
    () => fresh(range(below(4)).map(() => pick([1, 2, 3, 4, 5, 7, 12, 19]))),
  ];
  const kinked = [
    (a) => t[pick(['maximum', 'minimum'])](a, partner(a)),
    (a) => t.whereGreater(t.gather(x, [below(INPUT_SIZE)], 0), partner(a), a, partner(a)),
    (a) => t.abs(a),
    (a) => (a.shape.length > 0 ? t.max(a, below(a.shape.length), random() < 0.5) : a),
  ];
  const alongAxis = [
    (a, axis) => squash(t.sum(a, [...new Set([axis, ...someAxes(a)])].sort(), random() < 0.5)),
    (a, axis) => squash(t.cumsum(a, axis)),
    (a) => t.transpose(a, shuffle(range(a.shape.length))),
    (a, axis, length, start = below(length)) => t.slice(a, axis, start, 1 + below(length - start)),
    (a, axis, length) => t.gather(a, indices(1 + below(6), length), axis),
    (a, axis) => t.concat(shuffle([a, fresh(a.shape.with(axis, 1 + below(3)))]), axis),
    (a, axis) => pick(t.unstack(a, axis)),
    (a, axis) => t.stack(shuffle(t.unstack(a, axis)), axis),
    (a, axis, length) =>
      length < 2
        ? a
        : t.stack(
            [0, 1].map((start) => t.slice(a, axis, start, length - 1)),
            0,
          ),
    (a, axis, length) => {
      if (length > 12) return a;
      let state = fresh(a.shape.toSpliced(axis, 1));
      return t.stack(
        t.unstack(a, axis).map((row) => (state = squash(t.add(t.mul(state, row), t.sum(row))))),
        0,
      );
    },
    (a, _, __, count = 1 + below(4)) => (a.shape[0] > 20 ? a : t.segmentSum(a, indices(a.shape[0], count), count)),
    ...range(3).map(() => (a) => {
      const own = [...'abcdef'.slice(0, a.shape.length)];
      const other = shuffle([...own.filter(() => random() < 0.6), 'z']);
      const sizeFor = (letter) => (random() < 0.1 ? 1 : (a.shape[own.indexOf(letter)] ?? pick([2, 5, 9, 16])));
      const result = shuffle([...own, 'z'].filter(() => random() < 0.6));
      const b = fresh(other.map(sizeFor));
      return squash(t.contract(`${own.join('')},${other.join('')}->${result.join('')}`, a, b));
    }),
  ];

  pool.push(fresh([3, 4, 5]), t.reshape(x, [5, 12]));
  for (let step = 0; step < steps; step++) {
    const a = recent();
    const axis = below(a.shape.length);
    const family = !smooth && random() < 0.1 ? kinked : a.shape.length > 0 && random() < 0.55 ? alongAxis : anyRank;
    const next = pick(family)(a, axis, a.shape[axis]);
    if (sizeOf(next.shape) <= 1500 && next.shape.length <= 4) pool.push(next);
  }
  return [pool.at(-1), ...range(4).map(() => pick(pool))];
}

/** A weighted sum over the tensors of a random graph. */
export function randomObjective(seed, x, options = {}) {
  const weighted = randomGraph(seed, x, options).map((y, i) =>
    ours.sum(ours.mul(y, ours.constant(randomVector(`${seed} ${i}`, sizeOf(y.shape)), y.shape))),
  );
  return ours.addN(weighted);
}
