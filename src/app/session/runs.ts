/** The runs: their reports, their diagnostics and their downloads. */
import type { PresetName } from '../../advice/committee/presets.js';
import { modelFolder } from '../messages.js';
import type { DiagnosticName } from '../thread/jobs.js';
import { apply, files, isUnder } from './files.js';
import { newWork, noChanges, state, update, updateWork, type RunEntry, type State } from './state.js';
import { perform, tellProgress } from './tasks.js';
import { latest, problemsOf, reporter, writer } from './thread.js';

/** The sections of the report that the diagnostics fill. */
export const diagnosticSections = ['Diagnostics', 'Sensitivity runs'];

export const runNames = (): string[] => state.work.runs.map(({ name }) => name);

/** Drops what was drawn from a run's files. */
function outdate(): void {
  reporter.stop();
  update({ edition: state.edition + 1, report: undefined, choices: undefined, answer: undefined });
}

export function select(run?: string): void {
  updateWork({
    run,
    changes: noChanges,
    year: undefined,
    refitted: undefined,
    pinned: state.work.runs.flatMap(({ name, origin }) => (origin?.base === run ? name : [])),
  });
  outdate();
}

/** The first becomes the run that the page is about. */
export function addRuns(added: RunEntry[], { show = true } = {}): void {
  const others = state.work.runs.filter(({ name }) => !added.some((one) => one.name === name));
  updateWork({ runs: [...others, ...added], ...(show && { screen: 'results' }) });
  if (show) update({ search: undefined });
  select(added[0].name);
}

export function remove(run: string): void {
  if (!confirm(`Remove the run "${run}"? It is lost unless you have downloaded it.`)) return;
  const { runs, pinned, stopped, fitting } = state.work;
  apply([[run, undefined]]);
  updateWork({
    runs: runs.filter(({ name }) => name !== run),
    pinned: pinned.filter((name) => name !== run),
    stopped: stopped === run ? undefined : stopped,
    fitting: { ...fitting, from: fitting.from === run ? undefined : fitting.from },
  });
  if (state.work.run === run) select(runNames().at(-1));
  update({ search: undefined });
}

export function clear(): void {
  if (!confirm('Remove all files and runs from this browser? What you have not downloaded is lost.')) return;
  apply([...files.keys()].map((path) => [path, undefined]));
  update({ work: newWork, checked: undefined, search: undefined });
  outdate();
}

/** Draws the report of the chosen run, unless it is drawn. */
export const drawReport = latest(async () => {
  const { run, screen } = state.work;
  if (run === undefined || state.report) return;
  let own: NonNullable<State['report']> = { run };
  update({ report: own });
  function show(changes: Partial<typeof own>): void {
    if (state.report === own) update({ report: (own = { ...own, ...changes }) });
  }
  await reporter
    .run(
      'report',
      { run, first: screen === 'diagnostics' ? diagnosticSections : [] },
      {
        reads: [run],
        onProgress: (part) =>
          show(
            'place' in part
              ? { sections: own.sections?.with(part.place, { ...own.sections[part.place], html: part.html }) }
              : part,
          ),
      },
    )
    .catch((error) => show({ problems: problemsOf(error) }));
});

export async function advise(run: string, preset?: PresetName): Promise<void> {
  updateWork({ preset });
  if (await perform('Advising', () => writer.run('advise', { run, preset }, { reads: [run] }))) select(state.work.run);
}

export async function diagnose(
  run: string,
  name: DiagnosticName,
  title: string,
  options: Record<string, unknown>,
): Promise<void> {
  const isDone = await perform(title, () =>
    writer.run('diagnose', { run, name, options }, { reads: [run], onProgress: tellProgress }),
  );
  if (!isDone) return;
  outdate();
  update({ diagnosed: title });
}

export const filesOf = (folder: string): string[] => [...files.keys()].filter((path) => isUnder(folder, path)).sort();

export function download(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function downloadZip(folder: string): Promise<boolean> {
  const name = folder === modelFolder ? 'model-files' : folder;
  return perform('Zipping', async () => {
    download(`${name}.zip`, await writer.run('zip', { folder, name }, { reads: [folder] }));
    if (folder === modelFolder) updateWork({ isEdited: false });
  });
}

export function downloadReport(run: string, format: 'html' | 'docx'): Promise<boolean> {
  return perform('Writing the report', async () =>
    download(`${run}-report.${format}`, await writer.run('document', { run, format }, { reads: [run] })),
  );
}

/** The page as it was loaded, before anything was drawn in it. */
const page = `<!doctype html>\n${document.documentElement.outerHTML}`;

export function downloadPage(run: string): Promise<boolean> {
  return perform('Writing the page', async () =>
    download(`${run}.html`, await writer.run('pageWithRun', { page, run }, { reads: [run] })),
  );
}
