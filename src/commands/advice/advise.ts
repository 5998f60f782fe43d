import { committeeAdviceOf } from '../../advice/committee/advice.js';
import type { Advice } from '../../advice/committee/results.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import type { Folder } from '../../io/folder.js';
import { asRun, type Run } from '../../io/run/run.js';
import { savedResult, staleWarnings } from '../../io/run/stamps.js';
import { writeResults } from '../../io/run/write.js';
import { committeeSettings, type Requests } from '../../spec/advice.js';
import { changed, readSettings, type SettingsSources, type Settled } from './advice-settings.js';
import { startOf, type DrawOptions, type ProjectOptions } from './project.js';
import { verdictOnRun } from './verdict.js';

export interface AdviseOptions extends ProjectOptions, Pick<SettingsSources, 'preset'> {
  /** A council's requests, as a grid of scenarios. */
  requests?: Requests;
}

const adviceFile = 'advice.json';

export const ownSettings = "the model's own settings";

const limitKeys = ['ofl', 'abc', 'oflPounds', 'abcPounds', 'oflTonnes', 'abcTonnes', 'oflNumbers', 'abcNumbers'];
const yearKeys = ['benchmarks', 'interim', 'yield', 'spawningOutput', 'targetRatio', 'minimumRatio', 'limitRatio'];

function write(folder: Folder, advice: WithVerdict<Advice>): void {
  const years = advice.scenarios.flatMap(({ name, years }) => years.map((year) => ({ scenario: name, ...year })));
  folder.writeCsv('advice.csv', years, ['scenario', 'year', ...limitKeys, ...yearKeys]);
  folder.writeCsv(
    'advice-sectors.csv',
    years.flatMap((year) => year.sectors.map((sector) => ({ ...year, ...sector }))),
    ['scenario', 'year', 'sector', ...limitKeys, 'benchmarks', 'interim'],
  );
  folder.writeCsv(
    'advice-scenarios.csv',
    advice.scenarios.map(
      ({ name, request, benchmarks, status, equilibriumYield, rebuildYear, rebuildProbability }) => ({
        scenario: name,
        allocation: request?.allocation,
        sizeLimit: request?.sizeLimit,
        bycatchEffort: request?.bycatchEffort,
        recruitment: request?.recruitment,
        benchmarks,
        mfmt: status.threshold,
        fRatio: status.fRatio,
        target: status.target,
        msst: status.minimumStockSize,
        minimumRatio: status.minimumRatio,
        equilibriumYield,
        rebuildYear,
        rebuildProbability,
      }),
    ),
  );
  folder.writeJson(adviceFile, advice);
}

/** The advice that `advise` last gave on a run, with the settings that it used. */
export function keptAdvice(run: Run): Advice | undefined {
  return savedResult(run, adviceFile);
}

export function adviseUnder(
  run: Run,
  { settings, preset, sources, located }: Settled,
  options: DrawOptions,
): WithVerdict<Advice> {
  const settingsName = `${ownSettings}${sources.length > 0 ? `, with ${sources.join(', ')}` : ''}`;
  const { model, fit, ...draws } = startOf(run, options);
  const advice = located(() => committeeAdviceOf(model, fit, { settings, settingsName, preset, ...draws }));
  const result = { adviceVerdict: verdictOnRun(run, advice.benchmark), ...advice };
  const kept = writeResults(run, (folder) => write(folder, result));
  return { ...result, warnings: [...result.warnings, ...staleWarnings(run), ...kept] };
}

/** Gives benchmarks, status and catch limits under one set of settings, which the run keeps. See docs/advice.md. */
export async function advise(given: Run | string, options: AdviseOptions = {}): Promise<WithVerdict<Advice>> {
  const run = asRun(given);
  return adviseUnder(run, changed(readSettings(run.spec, options, committeeSettings), options), options);
}
