import { lengthAtAge } from '../../model/biology/growth/lengths.js';
import { fittedScope, buildModel, type Model } from '../../model/model.js';
import type { Scope } from '../../model/parameters/scope.js';
import { range } from '../../numerics/lists.js';
import { peaksOver } from '../../numerics/peaks.js';
import { roleOf, type ReferencePointSettings } from '../../spec/advice.js';
import type { Axis, DiscardsSpec } from '../../spec/studies/discards.js';
import { InputError } from '../../spec/problems.js';
import { constant, evaluate, max, stack } from '../../tensor/index.js';
import type { Assessment } from '../../advice/advisor.js';
import { unitsOf } from '../../advice/reference-points/describe.js';
import { apicalSum } from '../../advice/effort.js';
import { requireFisheries } from '../../advice/fleet-names.js';
import { assessmentOf } from '../../advice/reference-points/reference-points.js';
import { convergenceWarnings, type Estimates } from '../../advice/warnings.js';
import { compileDiscards, regulatedFleets } from './equilibrium.js';
import { directedFleet, growthGroupModel } from './growth-groups.js';
import type { DiscardCase, DiscardPoint, DiscardsResult } from './results.js';
import { sizeLimitOf } from './size-limit.js';

export interface DiscardSettings {
  /** Default: the directed fleets that have a size limit, or all of them if none has. */
  fleets?: string[];
  /** Of the fleets' summed apical F. Default: to twice the present. */
  f?: Axis;
  /** Default: from a quarter to three quarters of the greatest mean length, and a quarter either side of the present. */
  sizeLimits?: Axis;
}

/** A model whose scaled fleets are those under study. */
interface Subject {
  name: string;
  assessment: Assessment;
  presentF: number;
  /** Of each of those fleets. */
  presentLimits: number[];
  /** 0 in a model without growth. */
  greatestLength: number;
}

function valuesAlong({ from, to, step }: Axis): number[] {
  return range(0, Math.floor((to - from) / step + 1e-9)).map((place) => Number((from + place * step).toPrecision(12)));
}

/** About 20 round steps that cover a range. */
function roundAxis(from: number, to: number): Axis {
  const power = 10 ** Math.floor(Math.log10((to - from) / 20));
  const step = power * ([1, 2, 2.5, 5].find((factor) => (to - from) / (factor * power) <= 28) ?? 10);
  return { from: Math.max(1, Math.floor(from / step)) * step, to: Math.ceil(to / step) * step, step };
}

function greatestLengthOf(scope: Scope): number {
  const stocks = Object.values(scope.spec.stocks);
  if (!stocks.every((stock) => stock.growth)) return 0;
  const at = { year: scope.spec.years.last, season: 0, timing: 0.5 };
  return evaluate(() => ({ length: max(stack(stocks.map((stock) => lengthAtAge(scope, stock, at).mean))) })).length[0];
}

function defaultFleets(scope: Scope): string[] {
  const directed = scope.fisheries.filter(({ fleet }) => fleet.type === 'directed');
  const limited = directed.filter(({ fleet }) => sizeLimitOf(scope, fleet, scope.spec.years.last) > 0);
  return (limited.length > 0 ? limited : directed).map(({ name }) => name);
}

/** The model's reference points, with the chosen fleets alone scaled. */
function settingsFor({ spec, fisheries }: Model, chosen: string[]): ReferencePointSettings {
  const own = spec.referencePoints ?? {};
  const fleets = fisheries.map(({ name, fleet }) => {
    const rule = own.fleets?.[name] ?? {};
    const otherwise = roleOf(fleet, rule) === 'removed' ? 'removed' : 'held';
    return [name, { ...rule, role: chosen.includes(name) ? 'scaled' : otherwise }];
  });
  return { ...own, fleets: Object.fromEntries(fleets), shares: undefined, alternatives: undefined };
}

function subjectOf(name: string, model: Model, { fit, fleets }: { fit: Estimates; fleets: string[] }): Subject {
  const assessment = assessmentOf(model, fit, { referencePoints: settingsFor(model, fleets), projections: {} });
  const { basis } = assessment.advisor;
  const { rates, scaled, current } = assessment.effortOf(basis);
  if (current === 0) {
    const { from, to } = basis.years.effort;
    throw new InputError(`${fleets.join(', ')} did not fish in ${from} to ${to}. Choose other fleets.`);
  }
  const scope = fittedScope(model, constant(assessment.values));
  const presentLimits = regulatedFleets(assessment).flatMap((fleet, place) =>
    basis.parts[place].role === 'scaled' ? sizeLimitOf(scope, fleet, basis.years.gear.to) : [],
  );
  const presentF = apicalSum(model, rates, scaled);
  return { name, assessment, presentF, presentLimits, greatestLength: greatestLengthOf(scope) };
}

function gridOf([subject]: Subject[], settings: DiscardSettings): Pick<DiscardsResult, 'f' | 'sizeLimits'> {
  const { presentF, presentLimits, greatestLength } = subject;
  const f = valuesAlong(settings.f ?? roundAxis(0, 2 * presentF));
  if (greatestLength === 0) {
    if (settings.sizeLimits) throw new InputError('Size limits need a `growth` for every stock.');
    return { f, sizeLimits: [0] };
  }
  const nearPresent = presentLimits.flatMap((limit) => (limit > 0 ? [0.75 * limit, 1.25 * limit] : []));
  const covered = [0.25 * greatestLength, 0.75 * greatestLength, ...nearPresent];
  return { f, sizeLimits: valuesAlong(settings.sizeLimits ?? roundAxis(Math.min(...covered), Math.max(...covered))) };
}

function solveCase(subject: Subject, { f, sizeLimits }: Pick<DiscardsResult, 'f' | 'sizeLimits'>): DiscardCase {
  const { name, assessment, presentF, presentLimits } = subject;
  const asItIs = compileDiscards(assessment, { replacesLimit: false });
  const pointAt = subject.greatestLength > 0 ? compileDiscards(assessment, { replacesLimit: true }) : asItIs;
  function bestAt(rate: number): DiscardPoint {
    const peaks = peaksOver((limit) => pointAt(rate, limit).yield, sizeLimits).map(({ at }) => at);
    const candidates = [sizeLimits[0], ...peaks, sizeLimits[sizeLimits.length - 1]].map((limit) =>
      pointAt(rate, limit),
    );
    return candidates.reduce((best, point) => (point.yield > best.yield * (1 + 1e-12) ? point : best));
  }
  return {
    name,
    present: { ...asItIs(presentF, 0), sizeLimit: new Set(presentLimits).size === 1 ? presentLimits[0] : null },
    best: bestAt(presentF),
    bestByF: f.map(bestAt),
    grid: sizeLimits.flatMap((limit) => f.map((rate) => pointAt(rate, limit))),
  };
}

function caseWarnings({ name, present, best, grid }: DiscardCase, sizeLimits: number[]): string[] {
  if (sizeLimits.length === 1) return ['The model has no growth, so only F varies.'];
  const atOneF = grid.filter(({ f }) => f === grid[grid.length - 1].f).map((point) => point.yield);
  const findings = [present.spawningOutput === 0 && 'the stock dies out at the present F'];
  if (present.yield > 0 && Math.max(...atOneF) > 0 && Math.min(...atOneF) > Math.max(...atOneF) * (1 - 1e-9))
    findings.push('the size limit changes nothing, so none is best');
  else if (best.sizeLimit === sizeLimits[0] || best.sizeLimit === sizeLimits.at(-1))
    findings.push(`the best size limit, ${best.sizeLimit}, is at the end of the grid, and a better may lie beyond it`);
  return findings.flatMap((finding) => (finding ? `${name}: ${finding}.` : []));
}

function resultOf(subjects: Subject[], settings: DiscardSettings & { fleets: string[] }): DiscardsResult {
  const { spec } = subjects[0].assessment.advisor.model;
  const grid = gridOf(subjects, settings);
  const cases = subjects.map((subject) => solveCase(subject, grid));
  const { weight, spawn } = unitsOf(spec);
  return {
    name: spec.name,
    converged: true,
    fleets: settings.fleets,
    units: { length: spec.units.length, weight, spawn },
    ...grid,
    cases,
    warnings: cases.flatMap((entry) => caseWarnings(entry, grid.sizeLimits)),
  };
}

/** Martell's analysis of some fleets of a fitted model. The others stay at their recent effort. */
export function discardsOfFit(model: Model, fit: Estimates, settings: DiscardSettings = {}): DiscardsResult {
  const scope = fittedScope(model, constant(fit.parameters.map(({ value }) => value)));
  const fleets = requireFisheries(model, settings.fleets ?? defaultFleets(scope));
  if (fleets.length === 0)
    throw new InputError('The model has no directed fleet. Name the fleets to study with --fleets.');
  const result = resultOf([subjectOf('fitted', model, { fit, fleets })], { ...settings, fleets });
  return { ...result, converged: fit.converged, warnings: [...convergenceWarnings(fit), ...result.warnings] };
}

/** Martell's analysis of each case of a file. */
export function discardsOfFile(file: DiscardsSpec, settings: Omit<DiscardSettings, 'fleets'> = {}): DiscardsResult {
  const { f = file.grid?.f, sizeLimits = file.grid?.sizeLimits } = settings;
  const given = { fit: { converged: true, parameters: [], flatDirections: [] }, fleets: [directedFleet] };
  const subjects = Object.entries(file.cases ?? { given: {} }).map(([name, variant]) =>
    subjectOf(name, buildModel(growthGroupModel(file, variant)), given),
  );
  return resultOf(subjects, { f, sizeLimits, fleets: given.fleets });
}
