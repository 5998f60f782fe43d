import { fitSpec } from '../../src/estimate/index.js';
import { readModel } from '../../src/io/model/read.js';
import { range } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';

const starter = readModel('example:starter');

/** The bundled starter model, 1991 to 2025, after `change` has edited a copy of it. */
export function starterSpec(change?) {
  const spec = structuredClone(starter);
  change?.(spec);
  return parseSpec(spec);
}

export async function assess(spec = starterSpec(), options = {}) {
  return { spec, fit: await fitSpec(spec, options) };
}

/** The replicates of a task, run one after another in this thread. */
export async function runTask(task, input, count: number) {
  const run = task(input);
  const finished = [];
  for (const replicate of range(1, count)) finished.push({ replicate, ...(await run(replicate)) });
  return { finished, failures: [] };
}
