/** Opening a model, mending it and fitting it. */
import type { Example } from '../../commands/models/examples.js';
import { sizeCounter } from '../../io/files/archive.js';
import type { SearchStep } from '../../report/search.js';
import { InputError } from '../../spec/problems.js';
import { modelFolder } from '../messages.js';
import type { Fitting } from '../thread/job.js';
import type { GivenFiles, Offer } from '../thread/opening.js';
import { apply } from './files.js';
import { addRuns, runNames, select } from './runs.js';
import { newWork, state, update, updateWork } from './state.js';
import { perform, tell, tellProgress } from './tasks.js';
import { latest, problemsOf, sketcher, writer } from './thread.js';

/** Files that are still to be read, by their paths in what was opened. */
export type Picked = AsyncIterable<[path: string, file: Blob]> | Iterable<[path: string, file: Blob]>;

async function read(picked: Picked): Promise<GivenFiles> {
  const given: GivenFiles = [];
  const count = sizeCounter();
  for await (const [path, file] of picked) {
    count(file.size, path);
    const content = await file.arrayBuffer().catch(() => {
      throw new InputError({
        file: path,
        message: 'cannot be read. Close it in any other program, and open it again.',
      });
    });
    given.push([path, new Uint8Array(content)]);
  }
  return given;
}

let edits = 0;

const checkLatest = latest(async () => {
  const [{ model, overlays, from }, begun] = [state.work.fitting, edits];
  const checked = await writer.run('check', { model, overlays, from }, { reads: [modelFolder] }).then(
    (summary) => ({ summary, problems: [] }),
    (error) => ({ problems: problemsOf(error) }),
  );
  // A check that was stopped with some other task has found nothing.
  if (!('summary' in checked) && checked.problems.length === 0) check(500);
  else if (begun === edits) update({ checked });
});

let pause: ReturnType<typeof setTimeout> | undefined;

/** Checks the model once it has been left alone for some milliseconds. */
export function check(after = 0): void {
  edits++;
  update({ checked: state.checked && { ...state.checked, isOld: true } });
  clearTimeout(pause);
  pause = setTimeout(checkLatest, after);
}

export function choose(changes: Partial<Fitting>): void {
  updateWork({ fitting: { ...state.work.fitting, ...changes } });
  if (!changes.model && !changes.overlays && !('from' in changes)) return;
  updateWork({ stopped: undefined });
  check();
}

export function edit(path: string, text: string): void {
  apply([[path, new TextEncoder().encode(text)]]);
  updateWork({ isEdited: true });
  check(500);
}

function take(offer: Offer): void {
  const fitting = { ...newWork.fitting, model: offer.models[0] };
  update({ checked: undefined, search: undefined, opened: (state.opened ?? 0) + 1 });
  updateWork({ offer, fitting, isEdited: false, stopped: undefined, screen: 'model' });
  check();
}

const mayReplace = (): boolean =>
  !state.work.isEdited || confirm("Your edits to the model's files are in no run and no download. Replace the files?");

export function open(picked: Picked): Promise<boolean> {
  return perform('Opening', async () => {
    if (!mayReplace()) return;
    const { runs, offer } = await writer.run(
      'open',
      { files: await read(picked), taken: runNames() },
      { reads: [modelFolder] },
    );
    if (runs.length > 0) addRuns(runs.map((name) => ({ name })));
    if (offer) take(offer);
  });
}

export function openExample({ path }: Example): Promise<boolean> {
  return perform(
    'Opening',
    async () => mayReplace() && take(await writer.run('openExample', { path }, { reads: [modelFolder] })),
  );
}

export function addFiles(picked: Picked): Promise<boolean> {
  return perform('Adding files', async () => {
    const { model } = state.work.fitting;
    const offer = await writer.run('add', { files: await read(picked), model }, { reads: [modelFolder] });
    update({ opened: (state.opened ?? 0) + 1 });
    updateWork({ offer });
    choose({ model: offer.models.includes(model) ? model : offer.models[0] });
  });
}

/** Draws a search on another thread, as often as that can without taking much from the search itself. */
function follower({ model, overlays, from }: Fitting): (step: SearchStep, values?: Float64Array) => void {
  const steps: SearchStep[] = [];
  let best: Float64Array | undefined;
  const draw = latest(async () => {
    if (!state.search) return;
    const figure = await sketcher
      .run('search', { model, overlays, from, steps, values: best }, { reads: [modelFolder] })
      .catch(() => undefined);
    if (state.search) update({ search: { ...state.search, figure } });
    await new Promise((resolve) => setTimeout(resolve, 200));
  });
  return ({ iterations, objective }, values) => {
    if (!Number.isFinite(objective) || steps.at(-1)?.objective === objective) return;
    steps.push({ iterations, objective });
    best = values ?? best;
    draw();
  };
}

/** Fits the model, and advises on it. `goOn` starts from where a stopped fit had come to. */
export async function fit({ goOn = false } = {}): Promise<void> {
  await perform('Fitting', async () => {
    const { fitting, stopped, preset } = state.work;
    const from = goOn ? stopped : fitting.from;
    const follow = follower(fitting);
    update({ search: {} });
    updateWork({ screen: 'results' });
    const input = { ...fitting, from, out: stopped, taken: runNames() };
    const { run, verdict } = await writer
      .run('fit', input, {
        reads: [modelFolder, stopped ?? [], from ?? []].flat(),
        onProgress(progress) {
          tellProgress(progress);
          if ('stage' in progress) follow(progress, progress.values);
        },
      })
      .catch((error) => {
        update({ search: undefined });
        updateWork({ screen: 'model' });
        throw error;
      });
    const isStopped = verdict.outcome === 'interrupted';
    update({ search: { ...state.search, ending: isStopped ? 'The fit was stopped.' : verdict.message } });
    updateWork({ isEdited: false, stopped: isStopped ? run : undefined });
    addRuns([{ name: run }], { show: false });
    if (isStopped) return;
    if (state.task?.isStopping) return update({ search: undefined });
    tell({ title: 'Advising', detail: undefined, done: undefined });
    await writer.run('advise', { run, preset }, { reads: [run] }).finally(() => {
      update({ search: undefined });
      select(run);
    });
  });
}
