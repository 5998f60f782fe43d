import { Document, isMap, isScalar, isSeq, type Node, type Pair, type Scalar } from 'yaml';
import { z } from 'zod';
import { modelNumber } from '../../spec/number.js';
import { formsOf, formsUnder, isNamed, sectionsAmong, type Form } from '../yaml/forms.js';
import { modelFileSchema } from './file-schema.js';

const width = 118;

function wrapped(text: string, room: number): string {
  return text.replace(new RegExp(`(?![^\\n]{1,${room}}$)([^\\n]{1,${room}}) `, 'gm'), '$1\n').replace(/^/gm, ' ');
}

function ownDescription(schema: z.ZodType): string | undefined {
  if (schema === modelNumber) return undefined;
  const isWrapper = schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault;
  return schema.description ?? (isWrapper ? ownDescription(schema.unwrap() as z.ZodType) : undefined);
}

/** What the schema says of a key, where all the forms that have it agree. Its default is of no use beside its value. */
function descriptionOf(forms: Form[], key: string): string | undefined {
  const schemas = sectionsAmong(forms).flatMap(({ shape }) => (Object.hasOwn(shape, key) ? [shape[key]] : []));
  const descriptions = [...new Set(schemas.map(ownDescription))];
  return descriptions.length === 1 ? descriptions[0]?.replace(/Default\b.*?\.( |$)/, '').trim() : undefined;
}

/** Whether a value reads best between brackets: a list of plain values, or whatever fits on its line. */
function fitsOnLine(node: Node, room: number): boolean {
  return (
    (isSeq(node) && node.items.every(isScalar)) ||
    JSON.stringify(node)
      .replace(/[:,{}]/g, '  ')
      .replaceAll('"', '').length <= room
  );
}

/** Sets short values on one line, and explains each key that has a line of its own where it first appears. */
function layOut(
  node: unknown,
  { forms, depth, explained }: { forms: Form[]; depth: number; explained: Set<string> },
): void {
  const descend = (child: unknown, key: string | number, keepOpen = false): void => {
    if (!isMap(child) && !isSeq(child)) return;
    child.flow = !keepOpen && fitsOnLine(child, width - 2 * depth - String(key).length - 4);
    if (!child.flow) layOut(child, { forms: formsUnder(forms, key), depth: depth + 1, explained });
  };
  if (isSeq(node)) node.items.forEach((item, place) => descend(item, place));
  if (!isMap(node)) return;
  for (const { key, value } of node.items as Pair<Scalar<string>, Node>[]) {
    const description = descriptionOf(forms, key.value);
    if (description && !explained.has(description)) key.commentBefore = wrapped(description, width - 2 * depth - 2);
    explained.add(description ?? '');
    const isChapter = depth === 0 && isMap(value) && (key.value === 'data' || isNamed(formsUnder(forms, key.value)));
    descend(value, key.value, isChapter && value.items.length > 0);
    key.spaceBefore = depth === 0 && isMap(value) && !value.flow;
  }
}

/** A model file's text, with `heading` as its opening comment. Numbers keep every digit. */
export function formatModelYaml(content: object, heading: string): string {
  const document = new Document(content, { aliasDuplicateObjects: false, compat: 'yaml-1.1' });
  document.commentBefore = wrapped(heading, width - 2);
  layOut(document.contents, { forms: formsOf(modelFileSchema), depth: 0, explained: new Set() });
  return packLists(document.toString({ lineWidth: 0, flowCollectionPadding: true }));
}

/** Breaks long lists of numbers into full lines. The library would give each number a line. */
function packLists(text: string): string {
  return text.replace(
    /^( *)((?:- )*(?:[\w.]+: )?)\[ ([-+.\de, ]+) \]$/gm,
    (_, indent: string, lead: string, numbers: string) => {
      const line = `${indent}${lead}[${numbers}]`;
      if (line.length <= width) return line;
      const inset = indent + ' '.repeat(/^(- )*/.exec(lead)?.[0].length ?? 0);
      return `${indent}${lead}[\n${wrapped(numbers, width - inset.length - 3).replace(/^/gm, `${inset} `)}]`;
    },
  );
}
