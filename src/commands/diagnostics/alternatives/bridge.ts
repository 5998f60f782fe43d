import { runBatch, type BatchOptions } from '../../../batch/batch.js';
import { commonGround, summariseBridge, withoutAbc } from '../../../diagnostics/bridge/bridge.js';
import { bridgedNames, type BridgeResult } from '../../../diagnostics/bridge/results.js';
import { stepsBetween } from '../../../diagnostics/bridge/steps.js';
import { appraise } from '../../../diagnostics/sensitivity/appraisal.js';
import { baseOf, type FittedSpec } from '../../../diagnostics/task.js';
import { fitSpec } from '../../../estimate/index.js';
import { displayPath, fileNameOf, join } from '../../../io/files/paths.js';
import { loadModel, locating, type LoadedModel } from '../../../io/model/read.js';
import { openRun, resultsIn, type Run } from '../../../io/run/run.js';
import { writeResults } from '../../../io/run/write.js';
import { carriedForward } from '../../../io/update/carry-forward.js';
import { withWorkbooks } from '../../../io/workbook/workbooks.js';
import { InputError } from '../../../spec/problems.js';
import type { Spec } from '../../../spec/spec.js';
import { ownSettings } from '../../advice/advise.js';
import { fit } from '../../models/fit.js';
import { checkRanges } from '../batch-options.js';
import { writeAppraisals } from './appraisal-files.js';
import { underKeptSettings } from './kept-settings.js';

export interface BridgeOptions extends BatchOptions {
  /** If the new model is not a run: the folder of its run. Default: `runs/` and its name, as for `fit`. */
  out?: string;
  /** One step for each kind of data or structure, and not one for each fleet's. */
  byKind?: boolean;
}

type End = FittedSpec & { name: string; settingsName: string };

const pathOf = (given: Run | string): string => (typeof given === 'string' ? given : given.path);
const runOf = ({ origin: { kind, model } }: LoadedModel): Run | undefined =>
  kind === 'run' && model !== undefined ? openRun(model) : undefined;
const endOf = (run: Run): End => ({ ...underKeptSettings(run), name: run.results.name });

function requireComparable(old: Spec, now: Spec): void {
  if (now.years.last < old.years.last)
    throw new InputError(
      `The new model ends in ${now.years.last}, before the old one in ${old.years.last}. Name the earlier model first.`,
    );
  if (now.years.first > old.years.last) throw new InputError('The two models have no year in common.');
  const [before, after] = [old, now].map(({ units }) => `${units.numbers}, ${units.weight} and ${units.length}`);
  if (before !== after)
    throw new InputError(
      `The old model is in ${before}, and the new one in ${after}. A bridge needs the same units in both.`,
    );
}

/** A run of the same model that is already there is used, so that a bridge can be resumed. */
async function fitNew(given: string, model: LoadedModel, { out, signal, onNote }: BridgeOptions): Promise<Run> {
  const folder = out ?? join('runs', fileNameOf(model.stem));
  if (resultsIn(folder)) {
    const there = openRun(folder);
    const isSame = JSON.stringify(there.spec) === JSON.stringify(model.spec);
    if (isSame && !['interrupted', 'evaluated'].includes(there.fit.verdict.outcome)) return there;
    if (!isSame && out === undefined)
      throw new InputError({
        file: folder,
        message: 'is a run of another model, so it is left alone. Give the new run a folder with --out.',
      });
  }
  onNote?.(`Fitting the new model into ${folder}.`);
  return fit(given, { out: folder, signal });
}

async function fitOld(model: LoadedModel, { signal, onNote }: BridgeOptions): Promise<End> {
  onNote?.('Fitting the old model.');
  const { spec, name } = model;
  return { spec, name, settingsName: ownSettings, fit: await locating(model, () => fitSpec(spec, { signal })) };
}

/**
 * Fits the steps from one model to another, each a model or a run, and gives each step's part of the change in SSB, status
 * and the OFL. It writes `bridge.json` and two tables into the new model's run, which is `run`. See docs/bridge.md.
 */
export async function bridge(
  from: Run | string,
  to: Run | string,
  options: BridgeOptions = {},
): Promise<BridgeResult & { run: string }> {
  checkRanges(options);
  const models = await withWorkbooks(() => [from, to].map((given) => loadModel(pathOf(given))));
  requireComparable(models[0].spec, models[1].spec);
  const [oldRun, newRun] = models.map(runOf);
  if (newRun && options.out !== undefined)
    throw new InputError('--out has no effect, as the new model is a run already. The bridge goes into that.');
  const run = newRun ?? (await fitNew(pathOf(to), models[1], options));
  options.signal?.throwIfAborted();
  const ends = [oldRun ? endOf(oldRun) : await fitOld(models[0], options), endOf(run)];
  options.signal?.throwIfAborted();

  const [old, now] = ends.map(({ spec, fit }) => ({ spec: { ...spec, ...withoutAbc(spec) }, fit }));
  const roll = { last: now.spec.years.last, revisedSpans: new Set(), hasRecaptures: false, leave() {} };
  const carried = carriedForward(old.spec, roll) as Omit<Spec, 'data'>;
  const steps = stepsBetween({ old: old.spec, now: now.spec, byKind: options.byKind }, carried);
  const first = appraise('Old model', old);
  const ground = commonGround(old, now, first);
  const settings = { steps, ground, starts: [old, now].map((end) => baseOf(end).optimum) };
  const batch = await runBatch(run, { task: 'bridge', count: steps.length, settings, input: () => settings }, options);
  const [before, after] = ends.map(({ name, settingsName }) => ({ name, settingsName }));
  const result = { old: before, new: after, ...summariseBridge({ first, now, steps, ground, carried }, batch) };

  writeResults(run, (folder) => {
    writeAppraisals(folder, 'bridge', {
      key: 'step',
      appraisals: result.steps,
      more: ({ kind, part, keys, joined }) => ({
        ...Object.fromEntries(bridgedNames.map((name) => [`${name}Part`, part[name]])),
        kind,
        changes: keys.join(' '),
        joined: joined?.names.join('; '),
      }),
    });
    folder.writeJson('bridge.json', result);
  });
  return { ...result, run: displayPath(run.path) };
}
