import type { Fit } from '../../estimate/index.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { sha256 } from '../files/hash.js';
import { version } from '../files/package.js';
import { dirname, isWithin, join, relative } from '../files/paths.js';
import { kindOf, namesIn } from '../files/read.js';
import { isDraft, replaceResults } from '../files/replace.js';
import { refuseUnwritable } from '../files/write.js';
import { openFolder, type Folder } from '../folder.js';
import type { LoadedModel } from '../model/read.js';
import { interruptedFolder, runFiles, runFormatVersion, type Results } from './results.js';
import { resultsIn, runFolder, type Run } from './run.js';
import { runTables } from './tables.js';

export interface FittedModel {
  model: LoadedModel;
  fit: Fit;
  settings: Results['settings'];
}

/** What file managers and git leave in an empty folder. */
const litter = /^(\.DS_Store|Thumbs\.db|desktop\.ini|\.gitkeep)$/i;

/** Refuses a place for a run unless it is new, empty, or a run already. Gives the results of that run. */
export function claimRunFolder(path: string): Results | undefined {
  const refusal = (cause: string): InputError =>
    new InputError({
      file: path,
      message: `${cause}, so it is left alone. Choose a new folder, an empty one, or an earlier run.`,
    });
  if (![undefined, 'folder'].includes(kindOf(path))) throw refusal('is not a folder');
  const earlier = resultsIn(path);
  if (!earlier && namesIn(path).some((name) => !litter.test(name) && !isDraft(name)))
    throw refusal('has files in it and is not a run');
  refuseUnwritable(path);
  return earlier;
}

/**
 * Copies the files of a model as they lay beside each other, so that the copy can be fitted as it is. A run that is
 * fitted again unchanged passes its own copy on.
 */
function copyInputs({ files, origin }: LoadedModel, run: Folder): Results['inputs'] {
  if (origin.kind === 'run' && origin.model !== undefined && origin.overlays.length === 0) {
    const earlier = openFolder(origin.model);
    for (const [path, bytes] of files)
      if (isWithin(earlier.pathOf('inputs'), path)) run.writeBytes(relative(earlier.path, path), bytes);
    return earlier.readJson<Results>(runFiles.seal).inputs;
  }
  const paths = [...files.keys()];
  let root = dirname(paths[0] ?? '.');
  while (dirname(root) !== root && !paths.every((path) => isWithin(root, path))) root = dirname(root);
  const copyOf = (path: string): string =>
    ['inputs', ...relative(root, path).split(/[\\/:]+/)].filter(Boolean).join('/');
  for (const [path, bytes] of files) run.writeBytes(copyOf(path), bytes);
  return {
    model: origin.model && copyOf(origin.model),
    overlays: origin.overlays.map(copyOf),
    files: [...files].map(([path, bytes]) => ({ path: copyOf(path), sha256: sha256(bytes) })),
  };
}

function writeRun(run: Folder, { model, fit, settings }: FittedModel): Results {
  const { spec, name } = model;
  const { covariance, ...plain } = fit;
  const { converged, objective, maxGradient, verdict, components, virgin, effort, totals } = fit;
  const labels = fit.parameters.flatMap(({ name, label }) => (label ? [[name, label]] : []));
  const results: Results = {
    formatVersion: runFormatVersion,
    program: 'otolith',
    version,
    name,
    converged,
    objective,
    maxGradient,
    verdict,
    units: spec.units,
    final: totals[totals.length - 1],
    virgin,
    components,
    effort,
    settings,
    seed: null,
    ...(labels.length > 0 && { labels: Object.fromEntries(labels) }),
    inputHash: sha256(JSON.stringify({ ...spec, name: undefined, description: undefined } satisfies Spec)),
    inputs: copyInputs(model, run),
  };
  for (const [file, { rows, keys }] of Object.entries(runTables(spec, fit))) run.writeCsv(file, rows, keys);
  if (covariance)
    run.writeBytes('covariance.bin', new Uint8Array(covariance.buffer, covariance.byteOffset, covariance.byteLength));
  run.writeText('spec.json', JSON.stringify(spec));
  run.writeText('fit.json', JSON.stringify(plain));
  run.writeJson(runFiles.seal, results);
  return results;
}

/**
 * Writes a run. An earlier one there stays whole until this is complete, and then goes with all its results. But an
 * interrupted fit does not replace a converged one: it goes into a folder inside that.
 */
export function saveRun(path: string, fitted: FittedModel): Run {
  if (claimRunFolder(path)?.converged && fitted.fit.verdict.outcome === 'interrupted') {
    return saveRun(join(path, interruptedFolder), fitted);
  }
  const results = replaceResults(path, runFiles, (draft) => writeRun(openFolder(draft), fitted));
  return { ...runFolder(path), results, spec: fitted.model.spec, fit: fitted.fit };
}
