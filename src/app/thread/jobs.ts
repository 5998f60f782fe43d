/** All that the page can ask of a thread. Each job is a command, and is loaded when it is first asked for. */
import { presets, type PresetName } from '../../advice/committee/presets.js';
import type { BatchProgress } from '../../batch/batch.js';
import { check } from '../../commands/models/check.js';
import { fit } from '../../commands/models/fit.js';
import type { ReportOptions } from '../../commands/report.js';
import type { Changes } from '../../commands/what-if/what-if.js';
import type { FitProgress } from '../../estimate/index.js';
import { readBytes } from '../../io/files/read.js';
import { usePainter } from '../../report/word/painter.js';
import { load, readOptions } from './chosen.js';
import type { Chosen, Context, Fitting } from './job.js';
import { useProgramStore } from '../../tensor/store.js';
import { add, examples, freeName, open, openExample } from './opening.js';
import { memoryStore } from './programs.js';
import { admit } from './size.js';

useProgramStore(memoryStore());

const views = () => import('./views.js');
const whatIf = () => import('../../commands/what-if/what-if.js');

type Views = Awaited<ReturnType<typeof views>>;

function view<Name extends Exclude<keyof Views, 'questioned'>>(name: Name) {
  return async (...given: Parameters<Views[Name]>): Promise<Awaited<ReturnType<Views[Name]>>> =>
    Reflect.apply((await views())[name], undefined, given);
}

type Diagnostic = (run: string, options: object) => Promise<unknown>;

const diagnostics = {
  residuals: async () => (await import('../../commands/diagnostics/residuals.js')).residuals,
  jitter: async () => (await import('../../commands/diagnostics/jitter.js')).jitter,
  retro: async () => (await import('../../commands/diagnostics/retro.js')).retro,
  profile: async () => (await import('../../commands/diagnostics/profile.js')).profile,
  sensitivity: async () => (await import('../../commands/diagnostics/alternatives/sensitivity.js')).sensitivity,
  bootstrap: async () => (await import('../../commands/diagnostics/bootstrap.js')).bootstrap,
  sample: async () => (await import('../../commands/diagnostics/sample.js')).sample,
} satisfies Record<string, () => Promise<Diagnostic>>;

export type DiagnosticName = keyof typeof diagnostics;

const jobs = {
  catalogue: () => ({
    examples: examples(),
    presets: Object.entries(presets).map(([name, { title }]) => ({ name: name as PresetName, title })),
  }),
  open,
  add,
  openExample,

  async check(chosen: Chosen) {
    admit((await load(chosen)).spec);
    return check(chosen.model, readOptions(chosen));
  },

  /** Without `out`, the run gets the name of the model, or the next that is not `taken`. */
  async fit(
    { model, taken, out, ...options }: Fitting & { taken: string[]; out?: string },
    { signal, onProgress }: Context<FitProgress | BatchProgress>,
  ) {
    const { stem, spec } = await load({ model, ...options });
    admit(spec, options);
    const name = out ?? freeName(stem, taken);
    const { results } = await fit(model, { ...options, out: name, signal, onProgress, onStarts: onProgress });
    return { run: name, objective: results.objective, verdict: results.verdict };
  },

  async advise({ run, preset }: { run: string; preset?: PresetName }) {
    await (await import('../../commands/advice/advise.js')).advise(run, { preset });
  },

  async diagnose(
    { run, name, options }: { run: string; name: DiagnosticName; options: Record<string, unknown> },
    { signal, onProgress }: Context<BatchProgress>,
  ) {
    const { spec, fit } = (await import('../../io/run/run.js')).openRun(run);
    admit(spec, { hessian: name === 'sample' || fit.covariance !== undefined });
    const command: Diagnostic = await diagnostics[name]();
    await command(run, { ...options, signal, onProgress });
  },

  async refit({ run, changes }: { run: string; changes: Changes }, { signal, onProgress }: Context<FitProgress>) {
    await (await whatIf()).refit((await views()).questioned(run), changes.assumptions, { signal, onProgress });
    signal.throwIfAborted();
  },

  async pin({ run, changes, name, taken }: { run: string; changes: Changes; name: string; taken: string[] }) {
    const [{ pin, recipeOf }, base, out] = [await whatIf(), (await views()).questioned(run), freeName(name, taken)];
    const recipe = recipeOf(base, changes);
    await pin(recipe, base, out);
    return { run: out, recipe };
  },

  async zip({ folder, name }: { folder: string; name: string }) {
    return (await import('../../io/files/archive.js')).zipFolder(folder, name);
  },

  async document({ run, format }: { run: string } & ReportOptions, { paint }: Context<never>) {
    usePainter(paint);
    const { path } = await (await import('../../commands/report.js')).report(run, { format });
    return readBytes(path, Infinity);
  },

  async pageWithRun({ page, run }: { page: string; run: string }) {
    return (await import('../../commands/app.js')).pageWithRun(page, run);
  },

  report: view('report'),
  search: view('search'),
  choices: view('choices'),
  whatIf: view('whatIf'),
};

/** Does the job of a name, which the page has matched with its input. */
export function doJob(name: string, input: unknown, context: Context<unknown>): unknown {
  return Reflect.apply(jobs[name as JobName], undefined, [input, context]);
}

export type JobName = keyof typeof jobs;
export type InputOf<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type OutputOf<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
export type ProgressOf<Name extends JobName> = (typeof jobs)[Name] extends (
  input: never,
  context: Context<infer Progress>,
) => unknown
  ? Progress
  : never;
