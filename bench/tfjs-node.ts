/** Objective and gradient against the same graph on TensorFlow's native library. */
import { createRequire } from 'node:module';
import { enableProdMode } from '@tensorflow/tfjs-core';
import '../src/node/index.js';
import { readModel } from '../src/io/model/read.js';
import { traceModel } from '../src/model/model.js';
import { compileOnTfjs } from '../src/tensor/index.js';
import { tools, toolsMissing } from '../test/tools.js';
import { bestSeconds, timeGradient } from './timing.js';

const milliseconds = (seconds: number): string => `${Number((1000 * seconds).toPrecision(3))} ms`;

export default async function benchmark(): Promise<void> {
  if (toolsMissing) return console.log(`Skipped: ${toolsMissing}.`);
  enableProdMode();
  createRequire(import.meta.url)(tools.tfjsNode);
  for (const name of ['starter', 'porch-2004/model-1']) {
    const { model, point, gradient, seconds } = timeGradient(readModel(`example:${name}`));
    const native = await compileOnTfjs(point.length, (values) => traceModel(model, values).objective);
    const slopes = new Float64Array(point.length);
    const theirs = bestSeconds(() => native.valueAndGradient(point, slopes));
    native.dispose();
    const gap = Math.max(...slopes.map((slope, place) => Math.abs(slope - gradient[place])));
    const share = (gap / Math.max(...gradient.map(Math.abs))).toExponential(0);
    console.log(
      `${name}, ${point.length} parameters: otolith ${milliseconds(seconds)}, tfjs-node ${milliseconds(theirs)}: ${Math.round(theirs / seconds)} times as fast`,
    );
    console.log(`  the gradients differ by at most ${share} of the largest slope`);
  }
}
