import type { NumberDetails } from '../../spec/number.js';
import type { Spec, SpecInput } from '../../spec/spec.js';
import { placedNumbers } from '../../spec/walk.js';

type Node = Record<string | number, unknown>;

/** A copy of the spec as plain data, in which each later use of one parameter is a tie to its first. */
export function withTies(spec: SpecInput): SpecInput {
  const copy = JSON.parse(JSON.stringify(spec)) as SpecInput;
  const firstNames = new Map<object, string>();
  let tied: string | undefined;
  for (const { number, name, path } of placedNumbers(spec as Spec)) {
    const key = JSON.stringify(path).slice(0, -1);
    if (typeof number === 'number' || (tied && key.startsWith(`${tied},`))) continue;
    const sameAs = firstNames.get(number);
    if (sameAs === undefined) {
      firstNames.set(number, name);
      continue;
    }
    tied = key;
    const parent = path.slice(0, -1).reduce<Node>((node, step) => node[step] as Node, copy);
    const last = path.at(-1)!;
    if (last === 'times' && (parent as NumberDetails).value === 1) {
      const changes = Object.entries(parent).filter(([field]) => field !== 'value' && field !== 'times');
      for (const field of Object.keys(parent)) delete parent[field];
      Object.assign(parent, { sameAs }, Object.fromEntries(changes));
    } else parent[last] = { sameAs };
  }
  return copy;
}
