import * as tf from '@tensorflow/tfjs-core';
import { ELEMENTWISE, type Operation } from '../graph/elementwise.js';

type StockOperation = (...args: tf.Tensor[]) => tf.Tensor;

/** For functions that tfjs lacks, or has only with a large relative error. */
function onHost(apply: (x: number) => number): StockOperation {
  return (x) =>
    tf.tensor(
      x.dataSync<'float32'>().map((value) => apply(value)),
      x.shape,
    );
}

/** The recurrence of the decay moments cancels sooner in float32, so they are computed afresh from z. */
function decay(order: number): StockOperation {
  const moments = [ELEMENTWISE.decay0, ELEMENTWISE.decay1, ELEMENTWISE.decay2, ELEMENTWISE.decay3].slice(0, order + 1);
  return onHost((z) =>
    moments.reduce((previous, moment, k) => moment(z, (k === 0 ? 1 : k * previous) - Math.exp(-z)), 0),
  );
}

/** Each elementwise operation on a stock backend of tfjs. */
export const TFJS_OPERATIONS: Record<Operation, StockOperation> = {
  add: tf.add,
  sub: tf.sub,
  mul: tf.mul,
  div: tf.div,
  maskedMul: (a, b) => tf.where(tf.equal(a, 0), 0, tf.mul(a, b)),
  pow: tf.pow,
  maximum: tf.maximum,
  minimum: tf.minimum,
  whereGreater: (a, b, then, otherwise) => tf.where(tf.greater(a, b), then, otherwise),
  copy: tf.clone,
  withSlopeOf: tf.clone,
  neg: tf.neg,
  abs: tf.abs,
  sqrt: tf.sqrt,
  exp: tf.exp,
  expm1: tf.expm1,
  log: tf.log,
  log1p: tf.log1p,
  sigmoid: tf.sigmoid,
  softplus: tf.softplus,
  normalCdf: onHost(ELEMENTWISE.normalCdf),
  lgamma: onHost(ELEMENTWISE.lgamma),
  digamma: onHost(ELEMENTWISE.digamma),
  trigamma: onHost(ELEMENTWISE.trigamma),
  tetragamma: onHost(ELEMENTWISE.tetragamma),
  decay0: decay(0),
  decay1: decay(1),
  decay2: decay(2),
  decay3: decay(3),
};
