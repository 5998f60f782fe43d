/** "What if?" on a run. Every answer is computed from the files that repeat it on the command line. See docs/app.md. */
import { completed } from '../../advice/committee/advice.js';
import type { PresetName } from '../../advice/committee/presets.js';
import type { AdvisedScenario } from '../../advice/committee/results.js';
import { trialsOf, type Trial } from '../../advice/committee/trials.js';
import { trendsOf } from '../../diagnostics/outcomes.js';
import type { AdviceVerdict } from '../../diagnostics/verdict/checks.js';
import { copyFolder } from '../../io/files/copy.js';
import { join } from '../../io/files/paths.js';
import { removePath, writeAtomically } from '../../io/files/write.js';
import { formatModelYaml } from '../../io/model/write-yaml.js';
import type { Run } from '../../io/run/run.js';
import { difference } from '../../io/update/difference.js';
import { buildModel } from '../../model/model.js';
import { remember } from '../../numerics/lists.js';
import type { Answer } from '../../report/what-if.js';
import { committeeSettings, type CommitteeSettings } from '../../spec/advice.js';
import { readSettings } from '../advice/advice-settings.js';
import { advise, keptAdvice } from '../advice/advise.js';
import { verdictOnRun } from '../advice/verdict.js';
import { fit, type FitRunOptions } from '../models/fit.js';
import { overlaysFor, type AssumptionChanges } from './assumptions.js';
import { settingsUnder, type ManagementChanges } from './management.js';

export interface Changes {
  management: ManagementChanges;
  assumptions: AssumptionChanges;
}

/** What repeats an answer on the command line, in the folder that holds the base run. */
export interface Recipe {
  files: { name: string; text: string }[];
  commands: string[];
}

/** A run, ready to be asked. */
export interface Questioned {
  run: Run;
  /** Those that `advise` kept, or else the model's own. */
  settings: CommitteeSettings;
  /** Only if the settings are the preset's and nothing more. */
  preset?: PresetName;
  /** What a file of settings is laid over, under that preset. */
  under: CommitteeSettings;
  trial(settings: CommitteeSettings): Trial;
  /** Under its own settings. */
  own(): Trial;
  /** The first scenario of the advice that it keeps. */
  kept?: AdvisedScenario;
  /** By the benchmark that they judge. */
  verdicts: Map<string, AdviceVerdict>;
}

/** The folder of the latest refit. */
export const refitFolder = 'what-if';

const adviceFile = 'what-if-advice.yaml';

/** In the schema's order and without absent keys, so that like settings are the same text. */
function canonical({ referencePoints = {}, projections = {}, requests }: CommitteeSettings): CommitteeSettings {
  return committeeSettings.parse(JSON.parse(JSON.stringify({ referencePoints, projections, requests })));
}

/** Without the comments that explain each key of a model file, which would hide so few changes. */
const yamlOf = (content: object): string => formatModelYaml(content, '').replace(/^ *(#.*)?\n/gm, '');

export function question(run: Run): Questioned {
  const model = buildModel(run.spec);
  const kept = keptAdvice(run);
  const given = kept?.preset as PresetName | undefined;
  const { settings: ofPreset } = readSettings(run.spec, { preset: given }, committeeSettings);
  const isPlain = !kept || !difference(canonical(kept.settings), canonical(completed(model, ofPreset)), []);
  const under = isPlain ? ofPreset : readSettings(run.spec, {}, committeeSettings).settings;
  const settings = canonical(isPlain ? ofPreset : kept.settings);
  const trial = trialsOf(model, run.fit);
  let own: Trial | undefined;
  return {
    run,
    settings,
    preset: isPlain ? given : undefined,
    under,
    trial,
    kept: kept?.scenarios[0],
    verdicts: new Map(),
    own: () => (own ??= trial(settings)),
  };
}

function modelFiles({ run }: Questioned, changes: AssumptionChanges): Recipe['files'] {
  const { fixed, scaled } = overlaysFor(run, changes);
  return [
    fixed && { name: 'what-if-fixed.yaml', text: yamlOf(fixed) },
    scaled && { name: 'what-if-model.yaml', text: yamlOf(scaled) },
  ].filter((file) => file !== undefined);
}

export function recipeOf(base: Questioned, { management, assumptions }: Changes): Recipe {
  const { run, settings, under, preset } = base;
  const wanted = settingsUnder(settings, base.own(), management);
  const changes = difference(canonical(under), canonical(wanted), []) ?? {};
  const overlays = modelFiles(base, assumptions);
  const flags = overlays.map(({ name }) => `--with ${name}`).join(' ');
  const advised = overlays.length > 0 ? refitFolder : run.path;
  return {
    files: [...overlays, { name: adviceFile, text: yamlOf(changes) }],
    commands: [
      ...(overlays.length > 0
        ? [`otolith fit ${run.path} ${flags} --from ${run.path} --no-hessian --out ${refitFolder}`]
        : []),
      `otolith advise ${advised}${preset ? ` --preset ${preset}` : ''} --with ${adviceFile}`,
    ],
  };
}

function written(files: Recipe['files']): string[] {
  for (const { name, text } of files) writeAtomically(name, text);
  return files.map(({ name }) => name);
}

/** Refits the base from its estimates, into `refitFolder`. */
export function refit(
  base: Questioned,
  changes: AssumptionChanges,
  options: Pick<FitRunOptions, 'signal' | 'onProgress'> = {},
): Promise<Run> {
  const { run } = base;
  removePath(refitFolder);
  const overlays = written(modelFiles(base, changes));
  return fit(run.path, { ...options, overlays, from: run, hessian: false, out: refitFolder });
}

/** Without a `trial`, it is under the run's own settings. */
export function answerOf({ run, own, kept, verdicts }: Questioned, name: string, trial?: Trial): Answer {
  const { advised, benchmark, warnings } = trial ?? own();
  const isApart = !trial && kept?.years.some(({ abc }, place) => Math.abs(abc - advised.years[place].abc) > 1e-5 * abc);
  const { objective } = run.fit;
  const verdict = remember(verdicts, JSON.stringify(benchmark), () => verdictOnRun(run, benchmark));
  return {
    name,
    advised,
    benchmark: benchmark.label,
    warnings,
    objective,
    trends: trendsOf(run.fit),
    verdict,
    isApart,
  };
}

/** The answer to a recipe. `fitted` is the base, or its refit if the recipe has one. */
export function answerTo({ files }: Recipe, base: Questioned, fitted: Questioned): Answer {
  const sources = { preset: base.preset, with: written(files.slice(-1)) };
  const { settings } = readSettings(fitted.run.spec, sources, committeeSettings);
  return answerOf(fitted, 'What if', fitted.trial(canonical(settings)));
}

/** Keeps an answer as a run of its own, with its full advice, and with its recipe in the folder `recipe/`. */
export async function pin({ files, commands }: Recipe, base: Questioned, out: string): Promise<void> {
  const from = files.length > 1 ? refitFolder : base.run.path;
  copyFolder(from, out, (name) => !/^(batches\/|recipe\/|report\.)/.test(name));
  const kept = [...files, { name: 'commands.txt', text: `${commands.join('\n')}\n` }];
  written(kept.map(({ name, text }) => ({ name: join(out, 'recipe', name), text })));
  await advise(out, { preset: base.preset, with: [join(out, 'recipe', adviceFile)] });
}
