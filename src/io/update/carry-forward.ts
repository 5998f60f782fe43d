/** A model as it would be written some years later: the inverse of diagnostics/peel.ts. */
import { range } from '../../numerics/lists.js';
import { shortly } from '../../spec/checks/early-ends.js';
import { movedRamp } from '../../spec/ramp.js';
import { valueAt } from '../../spec/schema-problems.js';
import type { SpecInput } from '../../spec/spec.js';
import type { Path } from '../yaml/tree.js';
import { datedParts, type DatedPart } from './dated-parts.js';

interface Roll {
  model: SpecInput;
  /** The old last year, and the new. */
  was: number;
  last: number;
  added: number;
  /** The old last year of projections. */
  horizon: number;
  /** The spans whose rows were given again. */
  revisedSpans: ReadonlySet<unknown>;
  /** Whether the new years have rows of recaptured tags. */
  hasRecaptures: boolean;
  /** Hears of what needs the analyst's judgement. */
  leave(path: Path, message: string): void;
}

const yearAt = ({ owner, key }: DatedPart): number => owner[key] as number;
const set = ({ owner, key }: DatedPart, value: unknown): void => void (owner[key] = value);

/** Years whose mean stands for the future move if they were the latest. Those that start with the model only grow. */
function moveWindow({ owner, path }: DatedPart, { model, was, added, leave }: Roll): void {
  const { from, to } = owner as { from: number; to: number };
  const { first } = model.years;
  if (to >= was) Object.assign(owner, { from: from === first ? from : from + added, to: to + added });
  else if (to > first) leave(path.slice(0, -1), `stays ${from} to ${to}, as it did not end in ${was}.`);
}

/** Dates in the future stay, and what was to start in a year that is now fitted starts with the projection. */
function moveForecast(part: DatedPart, { last, added, leave }: Roll): void {
  const { key, path, list, owner } = part;
  const year = yearAt(part);
  if (key === 'to') return set(part, year + added);
  if (year > last) return;
  if (key === 'year' && list) return void list.splice(list.indexOf(owner), 1);
  if (key !== 'from') {
    leave(path, `was ${year}, which is now fitted, and is removed. Give a new year.`);
    return set(part, undefined);
  }
  const kind = path.at(-3);
  if (kind === 'changes')
    leave(path.slice(0, -2), `a regulation was to start in ${year}. If it did, give the fleet a block from that year.`);
  const later = kind === 'schedule' || kind === 'shares' ? list : (owner.schedule as DatedPart['list']);
  const isSuperseded = later?.some(({ from }) => Number(from) > year && Number(from) <= last + 1);
  if (!isSuperseded) set(part, last + 1);
  else if (list) list.splice(list.indexOf(owner), 1);
  else set(part, undefined);
}

/** Recruitment is estimated up to some years before the last, and later years have a rule of their own. Both move. */
function moveRecruitmentEnd(part: DatedPart, { model, was, added }: Roll): void {
  const { key, list, owner, path } = part;
  const isStart = key === 'from';
  const follows = path[2] === 'recent' || (list !== undefined && list.indexOf(owner) > 0);
  const end = yearAt(part) - Number(isStart);
  if (end >= Math.max(model.years.first, was - shortly) && (!isStart || follows)) set(part, yearAt(part) + added);
}

/** A row is the mean over its span, so the span grows only if the row is given again. */
function moveSpan(part: DatedPart, { was, last, revisedSpans, leave }: Roll): void {
  const { key, path, list, owner } = part;
  if (yearAt(part) !== was || key === 'from') return;
  if (!revisedSpans.has(path[1]))
    leave(path.slice(0, 2), `still ends in ${was}. If its mean now runs to ${last}, add its row again.`);
  else if (!list) set(part, last);
  else list.push(...range(was + 1, last).map((year) => ({ ...owner, year })));
}

function moveEnd(part: DatedPart, { was, last, added, horizon, leave }: Roll): void {
  const { key, path, list, owner } = part;
  const value = owner[key];
  if (value === was && key === 'to' && typeof owner.countedYears === 'number') owner.countedYears += added;
  if (Array.isArray(value)) {
    if (!value.includes(was)) return;
    if (key === 'fixedYears') leave(path, `includes ${was}, but the new years are estimated.`);
    else set(part, [...new Set([...value, ...range(was + 1, last)])]);
  } else if (key !== 'to' && key !== 'until') {
    if (value === was && key !== 'from') leave(path, `stays ${was}.`);
  } else if (list?.some(({ from }) => from === Number(value) + 1)) {
    if (value === was) leave(path.slice(0, -1), `still ends in ${was}, as another starts in ${was + 1}.`);
  } else if (value === was || Number(value) >= horizon) set(part, Number(value) + added);
}

function move(part: DatedPart, roll: Roll): void {
  const [section, , kind] = part.path;
  const ofAdvice = section === 'referencePoints' || section === 'projections';
  const isOfRecruits = section === 'recruitment' && (part.path.at(-2) === 'meanOf' || part.path[3] === 'shrinkage');
  const isWindow = (ofAdvice || isOfRecruits) && 'from' in part.owner && 'to' in part.owner;
  const ofPool = section === 'recruitment' && (kind === 'deviations' || kind === 'recent');
  if (section === 'years') return;
  if (isWindow) return part.key === 'to' ? moveWindow(part, roll) : undefined;
  if (ofAdvice) return moveForecast(part, roll);
  if (section === 'spans') return moveSpan(part, roll);
  if (ofPool && (part.path.length === 4 || part.path[3] === 'periods')) return moveRecruitmentEnd(part, roll);
  moveEnd(part, roll);
}

/** The model, without its tables, carried on to a later last year. */
export function carriedForward(
  old: SpecInput,
  options: Pick<Roll, 'last' | 'revisedSpans' | 'hasRecaptures' | 'leave'>,
): SpecInput {
  // Through JSON, so that no two places share one object, as they may after a YAML alias.
  const model: SpecInput = JSON.parse(JSON.stringify({ ...old, data: undefined }));
  const was = old.years.last;
  const roll = { ...options, model, was, added: options.last - was, horizon: old.projections?.to ?? Infinity };
  if (roll.added === 0) return model;
  for (const part of datedParts(model)) move(part, roll);
  for (const [name, { deviations }] of Object.entries(model.recruitment)) {
    const ramp = deviations?.biasCorrection;
    if (typeof ramp === 'object') ramp.years = movedRamp(ramp.years, roll.added);
    const [main] = (old.recruitment[name].deviations?.periods ?? []).filter(({ to }) => to >= was - shortly);
    const regime = valueAt(model, ['recruitment', name, 'logMultiplier', 'blocks']);
    if (Array.isArray(regime) && regime.some(({ from }) => from === (main?.to ?? was) + 1)) {
      const path = ['recruitment', name, 'logMultiplier'];
      options.leave(
        path,
        'has a block that started where the main deviations ended. If it is for forecasts, move it on.',
      );
    }
  }
  // A year without rows of recaptures would count as one in which no tag came back.
  if (old.data?.tagReleases?.length && !options.hasRecaptures && (old.tags?.to ?? was) === was) {
    model.tags = { ...model.tags, to: was };
    options.leave(
      ['tags', 'to'],
      `is ${was}, as there are no new recaptures. If tags were sought and none came back, move it on.`,
    );
  }
  model.years.last = options.last;
  return model;
}
