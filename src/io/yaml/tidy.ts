import type { Problem } from '../../spec/problems.js';
import { allows, choicesAmong, formsUnder, isNamed, sectionsAmong, spelling, type Form } from './forms.js';
import type { Mapping, Scalar, Tree } from './tree.js';

const truths: Record<string, boolean> = { true: true, yes: true, on: true, false: false, no: false, off: false };

function tidyValue({ value, source }: Scalar, forms: Form[]): Scalar['value'] {
  if (value === null) return null;
  const choices = choicesAmong(forms);
  const takes = (type: 'number' | 'boolean'): boolean =>
    allows(forms, type) || choices.some((choice) => typeof choice === type);
  if (typeof value !== 'string') {
    return allows(forms, 'string') && !takes(typeof value as 'number' | 'boolean') ? source : value;
  }
  if (allows(forms, 'string')) return value;
  const word = value.trim().toLowerCase().replace('−', '-');
  if (takes('boolean') && Object.hasOwn(truths, word)) return truths[word];
  if (takes('number') && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/.test(word)) return Number(word);
  return spelling(value, choices) ?? value;
}

/** A model that came with areas may call them so: `areas` is `habitats`. */
function habitatKey(given: string, keys: string[]): string | undefined {
  if (!/^areas?$/i.test(given)) return undefined;
  return keys.find((key) => key === 'habitats' || key === 'habitat');
}

function tidyMapping(tree: Mapping, forms: Form[], problems: Problem[]): Mapping {
  const keys = isNamed(forms) ? [] : sectionsAmong(forms).flatMap(({ shape }) => Object.keys(shape));
  const entries = new Map<string, Tree>();
  for (const [given, entry] of tree.entries) {
    const key = spelling(given, keys) ?? habitatKey(given, keys) ?? given;
    if (entries.has(key)) problems.push({ ...entry.place, message: `"${key}" is given twice. Keep one.` });
    entries.set(key, tidy(entry, formsUnder(forms, key), problems));
  }
  return { ...tree, entries };
}

/**
 * Reads what was typed in the light of what belongs there: `yes` for true, `2010` as a name, `"0.2"` as a number,
 * one value for a list of one, and keys and choices in any letter case. What does not fit is left for validation.
 */
export function tidy(tree: Tree, forms: Form[], problems: Problem[]): Tree {
  if (forms.length === 0) return tree;
  if (tree.kind === 'mapping') return tidyMapping(tree, forms, problems);
  if (tree.kind === 'list') {
    return { ...tree, items: tree.items.map((item, place) => tidy(item, formsUnder(forms, place), problems)) };
  }
  if (tree.value !== null && forms.length === 1 && allows(forms, 'array') && !tree.source.includes(',')) {
    return tidy({ kind: 'list', items: [tree], place: tree.place }, forms, problems);
  }
  return { ...tree, value: tidyValue(tree, forms) };
}
