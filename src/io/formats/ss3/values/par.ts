import type { Findings } from '../findings.js';
import { Reader } from '../parse/reader.js';
import { mismatch, type Entry, type Group } from './groups.js';

/** The label, such as `# MGparm[3]:`, under which each line stands. */
function labelsByLine(text: string): (string | undefined)[] {
  let label: string | undefined;
  return text
    .split(/\r\n|\r|\n/)
    .map((line) => (label = /^\s*#\s*(\w+)(?:[[(]\d+[\])])?:\s*$/.exec(line)?.[1].toLowerCase() ?? label));
}

/** Replaces the control file's starting values with those of a par file, by its labels if it has them. */
export function applyParFile(
  groups: Group[],
  { name, text }: { name: string; text: string },
  findings: Findings,
): void {
  const reader = new Reader(name, text, findings);
  const labels = labelsByLine(text);
  const entries: Entry[] = [];
  do {
    const value = reader.number('a parameter');
    entries.push({ value, place: reader.place, group: labels[reader.place.line - 1] });
  } while (!reader.atEnd);

  if (entries.some(({ group }) => !groups.some(({ labels }) => labels.includes(group ?? '')))) {
    const count = entries.length - (entries.at(-1)?.value === 999 ? 1 : 0);
    const lists = [groups.flatMap(({ slots }) => slots), groups.flatMap(({ slots, padded }) => padded ?? slots)];
    const slots =
      lists.find(({ length }) => length === count) ??
      reader.fail(`the par file has ${count} values, but the model takes ${lists[0].length}. ${mismatch}`);
    slots.forEach((slot, index) => (slot.value = entries[index].value));
    return;
  }
  for (const { labels, lenient, padded, ...group } of groups) {
    const found = entries.filter(({ group }) => labels.includes(group ?? ''));
    const slots = padded?.length === found.length ? padded : group.slots;
    if (found.length !== slots.length && !lenient) {
      findings.error(
        found[0]?.place ?? reader.place,
        `the par file has ${found.length} values of ${labels[0]}, but the model takes ${slots.length}. ${mismatch}`,
      );
    }
    slots.slice(0, found.length).forEach((slot, index) => (slot.value = found[index].value));
  }
}
