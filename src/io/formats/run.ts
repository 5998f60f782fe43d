import { filesUnder } from '../files/read.js';
import { openFolder } from '../folder.js';
import { draftOf } from '../model/layers.js';
import type { Results } from '../run/results.js';
import { changedInputs, readSpec, resultsIn } from '../run/run.js';
import type { Format } from './format.js';

/** The model of a run. The run's own inputs count as read, so that a run made from it still has them. */
export const runFormat: Format = {
  detect: (path) => (resultsIn(path) ? path : undefined),
  read(path, { reader }) {
    const run = openFolder(path);
    const inputs = filesUnder(run.pathOf('inputs')).map((name) => `inputs/${name}`);
    for (const name of ['spec.json', 'results.json', ...inputs]) reader.read(run.pathOf(name), Infinity);
    const results = run.readJson<Results>('results.json');
    for (const name of changedInputs(path, results)) {
      const message = "was changed after the fit, and is not read. A run's model is the one in its spec.json.";
      reader.warnings.push({ file: run.pathOf(name), message });
    }
    const file = run.pathOf('spec.json');
    return { ...draftOf(readSpec(run, results), () => ({ file }), ''), label: [results.name] };
  },
};
