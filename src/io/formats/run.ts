import { filesUnder } from '../files/read.js';
import { openFolder } from '../folder.js';
import { draftOf } from '../model/layers.js';
import type { Results } from '../run/results.js';
import { readSpec, resultsIn } from '../run/run.js';
import type { Format } from './format.js';

/** The model of a run. The run's own inputs count as read, so that a run made from it still has them. */
export const runFormat: Format = {
  detect: (path) => (resultsIn(path) ? path : undefined),
  read(path, { reader }) {
    const run = openFolder(path);
    const inputs = filesUnder(run.pathOf('inputs')).map((name) => `inputs/${name}`);
    for (const name of ['spec.json', 'results.json', ...inputs]) reader.read(run.pathOf(name), Infinity);
    const file = run.pathOf('spec.json');
    return { ...draftOf(readSpec(run), () => ({ file }), ''), label: [run.readJson<Results>('results.json').name] };
  },
};
