import { isAlias, isMap, isScalar, isSeq, type Node, type Pair } from 'yaml';
import { InputError, type Problem } from '../../spec/problems.js';
import { limits } from '../limits.js';
import { documentOf, tooDeep } from './syntax.js';
import type { Place, Tree } from './tree.js';

/** Parses a YAML file. Faults that leave the rest readable go into `problems`; the others are thrown. */
export function parseYaml(text: string, file: string, problems: Problem[]): Tree {
  const { contents, placeAt } = documentOf(text, file);
  const anchors = new Map<string, { tree: Tree; size: number; height: number }>();
  let values = 0;
  let deepest = 0;

  function count(place: Place, size: number, depth: number): void {
    values += size;
    deepest = Math.max(deepest, depth);
    if (depth > limits.yamlDepth) throw new InputError({ ...place, message: tooDeep });
    if (values > limits.yamlValues) {
      const message = `holds more than ${limits.yamlValues} values with its aliases written out, which is the limit.`;
      throw new InputError({ ...place, message });
    }
  }

  function entriesOf(pairs: Pair[], depth: number): Map<string, Tree> {
    const entries = new Map<string, Tree>();
    const inherited: [string, Tree][] = [];
    for (const { key, value } of pairs) {
      const place = placeAt((key as Node | null)?.range?.[0]);
      const name = isScalar(key) ? (key.source ?? '').trim() : '';
      const entry = convert(value, place, depth + 1);
      const complain = (message: string): number => problems.push({ ...place, message });
      if (name === '' || name === '__proto__') complain('has a key that is not a name.');
      else if (entries.has(name))
        complain(`"${name}" is given twice; it is also on line ${entries.get(name)?.place.line}. Keep one.`);
      else if (entry.kind === 'scalar' && entry.value === null && entry.source === '') complain(noValue(name));
      else if (name !== '<<') entries.set(name, entry);
      else {
        for (const source of entry.kind === 'list' ? entry.items : [entry]) {
          if (source.kind === 'mapping') source.entries.forEach((tree, key) => inherited.push([key, tree]));
          else complain('"<<" takes the alias of a mapping.');
        }
      }
    }
    for (const [name, entry] of inherited) if (!entries.has(name)) entries.set(name, entry);
    return entries;
  }

  function contentOf(node: unknown, place: Place, depth: number): Tree {
    if (isMap(node)) return { kind: 'mapping', entries: entriesOf(node.items, depth), place };
    if (isSeq(node)) {
      const items = node.items.map((item) => convert(item, placeAt((item as Node).range?.[0]), depth + 1));
      return { kind: 'list', items, place };
    }
    if (!isScalar(node)) return { kind: 'scalar', value: null, source: '', place };
    const { value, source = '' } = node;
    const plain = value === null || typeof value === 'number' || typeof value === 'boolean';
    return { kind: 'scalar', value: plain ? value : source, source, place };
  }

  function convert(node: unknown, place: Place, depth: number): Tree {
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target)
        throw new InputError({
          ...place,
          message: `*${node.source} needs an anchor &${node.source} that ends above it. Text that starts with * needs quotes.`,
        });
      count(place, target.size, depth + target.height);
      return { ...target.tree, place };
    }
    const [before, deepestBefore] = [values, deepest];
    deepest = 0;
    count(place, 1, depth);
    const tree = contentOf(node, place, depth);
    const anchor = (node as Node | null)?.anchor;
    if (anchor) anchors.set(anchor, { tree, size: values - before, height: deepest - depth });
    deepest = Math.max(deepest, deepestBefore);
    return tree;
  }

  return convert(contents, { file, line: 1 }, 0);
}

function noValue(key: string): string {
  if (/^\d/.test(key))
    return `"${key}" has no value. If it is part of a number, write that with a decimal point and no comma.`;
  return `"${key}" has no value. ${key.includes(':') ? 'Put a space after the colon.' : 'Give one, or delete it.'}`;
}
