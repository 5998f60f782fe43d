/** The status and catch limits of several runs, on the first run's settings of advice. */
import { baseAdviceOf } from '../advice/committee/advice.js';
import { abcInWords } from '../advice/committee/assumptions.js';
import { presets, underPreset, withAllocation, type PresetName } from '../advice/committee/presets.js';
import { convergenceWarnings, type Estimates } from '../advice/warnings.js';
import type { Model } from '../model/model.js';
import type { AdviceSettings } from '../spec/advice.js';
import { requireAdvisable } from '../spec/checks/advice/advice.js';
import { InputError } from '../spec/problems.js';
import type { Spec } from '../spec/spec.js';
import type { ComparedAdvice, ComparedRun, Comparison } from './results.js';
import { statusCell } from './verdict/words.js';

/** The first run's settings of advice. */
export interface SharedSettings {
  settings: AdviceSettings;
  settingsName: string;
  preset?: string;
  /** Of the model that they were made for. */
  lastYear: number;
}

function suits(spec: Spec, settings: AdviceSettings): boolean {
  try {
    requireAdvisable(spec, settings);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The shared settings. A model that they do not suit keeps its own years and fleets, and takes what defines the benchmarks. */
export function settingsFor(spec: Spec, shared: SharedSettings): { settings: AdviceSettings; isWhole: boolean } {
  if (spec.years.last === shared.lastYear && suits(spec, shared.settings))
    return { settings: shared.settings, isWhole: true };
  const preset = presets[shared.preset as PresetName];
  const own = preset ? withAllocation(spec, preset, underPreset(spec, preset)) : spec;
  const {
    spr,
    spawnTarget,
    spawnTargetOf,
    setBy,
    msyProxy,
    fishingMortality,
    effortMean,
    sprRecruits,
    status,
    yield: counted,
  } = shared.settings.referencePoints ?? {};
  const { overfishingLimit, acceptableCatch } = shared.settings.projections ?? {};
  const referencePoints = {
    ...own.referencePoints,
    ...{ spr, spawnTarget, spawnTargetOf, setBy, msyProxy, fishingMortality, effortMean },
    sprRecruits: sprRecruits && {
      from: sprRecruits.from,
      years: sprRecruits.from === 'mean' ? own.referencePoints?.sprRecruits?.years : undefined,
    },
    yield: { ...own.referencePoints?.yield, quantity: counted?.quantity },
    status: { ...status, years: own.referencePoints?.status?.years },
  };
  return {
    settings: { referencePoints, projections: { ...own.projections, overfishingLimit, acceptableCatch } },
    isWhole: false,
  };
}

/** `year` is that of the limits, if the run projects it. Why there are none goes into `warnings`. */
export function comparedAdvice(
  model: Model,
  fit: Estimates,
  { settings, year, warnings }: { settings: AdviceSettings; year?: number; warnings: string[] },
): ComparedAdvice | undefined {
  try {
    const { benchmark, base, status, firstLimitYear, warnings: own } = baseAdviceOf(model, fit, settings);
    warnings.push(...own.filter((warning) => !convergenceWarnings(fit).includes(warning)));
    const wanted = Math.max(year ?? firstLimitYear, firstLimitYear);
    const limits = base.years.find((one) => one.year === wanted) ?? base.years[base.years.length - 1];
    const { label, outcome, fishingMortality, spr, depletion } = benchmark;
    const { overfished, overfishing, threshold, target, fRatio, minimumRatio, spawningOutput } = status;
    const { ofl, abc, oflTonnes, abcTonnes, oflPounds, abcPounds } = limits;
    return {
      benchmark: { label, outcome, fishingMortality, spr, depletion },
      status: { overfished, overfishing, threshold, target, fRatio, minimumRatio, spawningOutput, year: status.year },
      limits: { year: limits.year, ofl, abc, oflTonnes, abcTonnes, oflPounds, abcPounds },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`The OFL and the ABC are left out. ${error.message}`);
    return undefined;
  }
}

export function benchmarksInWords(
  [first]: ComparedRun[],
  { settings, settingsName }: SharedSettings,
): Comparison['benchmarks'] {
  if (!first.advice) return undefined;
  return `Every status, OFL and ABC stands on ${first.advice.benchmark.label}, under the settings of ${first.name}: ${settingsName}. The ABC is ${abcInWords(settings.projections ?? {})}.`;
}

/** A run's rows in the table of a comparison, on the console and on the page. */
export function adviceCells({ advice, adviceVerdict }: ComparedRun): [string, string | number][] {
  if (!adviceVerdict) return [];
  const sound: [string, string] = ['Can bear advice', adviceVerdict.sound ? 'yes' : 'NO'];
  if (!advice) return [sound];
  const { status, limits } = advice;
  return [
    sound,
    ['Overfishing', statusCell(status.overfishing, adviceVerdict)],
    ['Overfished', statusCell(status.overfished, adviceVerdict)],
    [`OFL in ${limits.year} (tonnes)`, limits.oflTonnes],
    [`ABC in ${limits.year} (tonnes)`, limits.abcTonnes],
    [`OFL in ${limits.year} (million lb)`, limits.oflPounds / 1e6],
    [`ABC in ${limits.year} (million lb)`, limits.abcPounds / 1e6],
  ];
}
