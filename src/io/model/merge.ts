import type { z } from 'zod';
import { suggest, type Problem } from '../../spec/problems.js';
import { allows, choicesAmong, formsOf, formsUnder, isNamed, sectionsAmong, type Form } from '../yaml/forms.js';
import { tidy } from '../yaml/tidy.js';
import { childOf, isNull, plainOf, treeOf, type Mapping, type Tree } from '../yaml/tree.js';

/** The name that stands for every inherited entry. */
export const everyEntry = '*';

/** What a number's value comes from. To change this is to write a new number. */
const numberSources = ['value', 'series', 'sameAs'];

/** What a block does to its number. */
const blockChanges = ['value', 'plus', 'timesExp', 'step', 'plusLogit'];

/** Keys that say one thing in different ways, so that to give one takes the others away. */
const rivals = [
  ['steepness', 'alpha', 'logAlpha'],
  ['slope', 'spread', 'width95'],
  ['asymptote', 'asymptoteLogit'],
  ['catchability', 'logCatchability'],
  ['logTheta', 'logConcentration'],
  ['recruitDelay', 'settlements'],
  ['asymptoticLength', 'length2'],
  ['t0', 'length1'],
  ['sd', 'cv'],
  ['pStar', 'fractionOfF'],
  ['logSd', 'fractionOfF'],
];

function fits({ entries }: Mapping, { shape }: z.ZodObject): boolean {
  return [...entries].every(([key, entry]) => {
    if (isNull(entry)) return true;
    if (!Object.hasOwn(shape, key)) return false;
    const forms = formsOf(shape[key]);
    const choices = choicesAmong(forms);
    // A key with a single choice, such as `curve`, is what tells the forms apart.
    return forms.length > 1 || choices.length !== 1 || (entry.kind === 'scalar' && entry.value === choices[0]);
  });
}

const gives = ({ entries }: Mapping, key: string): boolean => entries.has(key) && !isNull(entries.get(key));

/** Whether the change is written in another form than what it changes: another curve, say. */
function changesForm(base: Mapping, change: Mapping, forms: Form[]): boolean {
  const sections = sectionsAmong(forms);
  const meant = sections.filter((section) => fits(change, section));
  if (meant.length === 0) return false;
  if (meant.some(({ shape }) => 'sameAs' in shape)) {
    const [before, after] = [base, change].map((mapping) => numberSources.find((key) => gives(mapping, key)));
    if (after !== undefined && after !== before) return true;
  }
  return sections.some((section) => fits(base, section)) && !meant.some((section) => fits(base, section));
}

/** The entries of `base` that a change to a section leaves standing. */
function inheritedKeys(base: Mapping, change: Mapping, forms: Form[]): Map<string, Tree> {
  const entries = new Map(changesForm(base, change, forms) ? [] : base.entries);
  const isBlock = formsUnder(forms, 'step').length > 0 && formsUnder(forms, 'timesExp').length > 0;
  for (const keys of [...rivals, ...(isBlock ? [blockChanges] : [])].filter((keys) =>
    keys.some((key) => gives(change, key)),
  )) {
    for (const key of keys) if (!change.entries.has(key)) entries.delete(key);
  }
  // To give a phase is to ask for an estimate.
  if (gives(change, 'phase')) entries.delete('estimate');
  return entries;
}

function mergeSection(base: Mapping, change: Mapping, forms: Form[], problems: Problem[]): Map<string, Tree> {
  const entries = inheritedKeys(base, change, forms);
  for (const [key, entry] of change.entries) {
    const below = formsUnder(forms, key);
    if (!isNull(entry)) entries.set(key, merge(entries.get(key), entry, below, problems));
    else if (!entries.delete(key) && below.length === 0) {
      const keys = sectionsAmong(forms).flatMap(({ shape }) => Object.keys(shape));
      problems.push({ ...entry.place, message: `"${key}" is not a key here.${suggest(key, keys)}` });
    }
  }
  return entries;
}

function mergeNamed(base: Mapping, change: Mapping, forms: Form[], problems: Problem[]): Map<string, Tree> {
  const entries = new Map(base.entries);
  const inherited = [...base.entries.keys()];
  function apply(name: string, entry: Tree): void {
    const below = formsUnder(forms, name);
    const like = formsUnder(below, 'like').length > 0 ? childOf(entry, 'like') : undefined;
    if (like?.kind === 'scalar' && entry.kind === 'mapping') {
      const original = base.entries.get(like.source) ?? entries.get(like.source);
      const rest = { ...entry, entries: new Map([...entry.entries].filter(([key]) => key !== 'like')) };
      entries.set(name, merge(original, rest, below, problems));
      const known = [...new Set([...inherited, ...entries.keys()])].filter((other) => other !== name);
      if (!original)
        problems.push({
          ...like.place,
          message: `there is no inherited or earlier "${like.source}" to copy.${suggest(like.source, known)}`,
        });
    } else if (!isNull(entry)) entries.set(name, merge(entries.get(name), entry, below, problems));
    else if (base.entries.has(name)) entries.delete(name);
    else problems.push({ ...entry.place, message: `there is no "${name}" to remove.${suggest(name, inherited)}` });
  }
  const ofAll = change.entries.get(everyEntry);
  if (ofAll && !isNull(ofAll) && inherited.length === 0) {
    problems.push({ ...ofAll.place, message: `"${everyEntry}" stands for each inherited entry, and there is none.` });
  }
  if (ofAll) for (const name of inherited) apply(name, ofAll);
  for (const [name, entry] of change.entries) if (name !== everyEntry) apply(name, entry);
  return entries;
}

/** What a mapping is laid over. A bare number is `{ value: it }`, so that `{ phase: 2 }` frees it. */
function asMapping(base: Tree | undefined, change: Mapping, forms: Form[]): Mapping {
  if (base?.kind === 'mapping') return base;
  const isNumber =
    base?.kind === 'scalar' && typeof base.value === 'number' && allows(formsUnder(forms, 'value'), 'number');
  return { ...change, entries: new Map(isNumber ? [['value', base]] : []) };
}

/** The first year of a block, a period or a step, by which a change names it. */
export function startOf(item: Tree): string | undefined {
  const from = childOf(item, 'from');
  return from && String(plainOf(from));
}

/** Whether a mapping changes single entries of a list of blocks or the like. */
function isByYear({ entries }: Mapping, forms: Form[]): boolean {
  const starts = formsUnder(formsUnder(forms, 0), 'from');
  return allows(starts, 'number') && entries.size > 0 && [...entries.keys()].every((key) => /^-?\d+$/.test(key));
}

function mergeByYear(base: Tree | undefined, change: Mapping, forms: Form[], problems: Problem[]): Tree {
  const below = formsUnder(forms, 0);
  const items = base?.kind === 'list' ? [...base.items] : [];
  const inherited =
    items.length > 0 ? `Those inherited start in ${items.map(startOf).join(', ')}.` : 'None is inherited.';
  for (const [year, given] of change.entries) {
    const at = items.findIndex((item) => startOf(item) === year);
    const isBare = given.kind !== 'mapping' && !isNull(given) && formsUnder(below, 'value').length > 0;
    const entry = tidy(
      isBare ? { kind: 'mapping', entries: new Map([['value', given]]), place: given.place } : given,
      below,
      problems,
    );
    const isWhole =
      entry.kind === 'mapping' &&
      (formsUnder(below, 'value').length === 0 || blockChanges.some((key) => gives(entry, key)));
    if (at >= 0) items.splice(at, 1, ...(isNull(entry) ? [] : [merge(items[at], entry, below, problems)]));
    else if (!isWhole) problems.push({ ...given.place, message: `nothing here starts in ${year}. ${inherited}` });
    else {
      const later = items.findIndex((item) => Number(startOf(item)) > Number(year));
      const start = treeOf({ from: Number(year) }, () => given.place);
      items.splice(later < 0 ? items.length : later, 0, merge(start, entry, below, problems));
    }
  }
  return { kind: 'list', items, place: change.place };
}

/** Lays a change over a part of a model. Mappings merge, `null` removes, and all else replaces. See docs/files.md. */
export function merge(base: Tree | undefined, change: Tree, forms: Form[], problems: Problem[]): Tree {
  if (change.kind !== 'mapping' || forms.length === 0) return change;
  if (isByYear(change, forms)) return mergeByYear(base, change, forms, problems);
  const mergeEntries = isNamed(forms) ? mergeNamed : mergeSection;
  return { ...change, entries: mergeEntries(asMapping(base, change, forms), change, forms, problems) };
}
