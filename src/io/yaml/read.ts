import type { z } from 'zod';
import { InputError, type Problem } from '../../spec/problems.js';
import { schemaProblems } from '../../spec/schema-problems.js';
import { decodeText } from '../decode.js';
import { readBytes } from '../files/read.js';
import { limits } from '../limits.js';
import { inFileOrder } from '../problem-list.js';
import { upgrade } from '../versions.js';
import { formsOf } from './forms.js';
import { parseYaml } from './parse.js';
import { tidy } from './tidy.js';
import { placeProblem, plainOf, type Mapping } from './tree.js';

export interface YamlSource {
  file: string;
  bytes: Uint8Array;
  /** What may stand in the file, by which it is tidied. */
  schema: z.ZodType;
  problems: Problem[];
}

/** The keys of a YAML file, tidied and in today's format. */
export function mappingOf({ file, bytes, schema, problems }: YamlSource): Mapping {
  const tree = parseYaml(decodeText(bytes, file), file, problems);
  if (tree.kind !== 'mapping') {
    const empty = tree.kind === 'scalar' && tree.value === null;
    throw new InputError({
      file,
      line: 1,
      message: `${empty ? 'is empty' : 'has no keys'}. It needs lines of "key: value".`,
    });
  }
  return upgrade(tidy(tree, formsOf(schema), problems) as Mapping);
}

/** Reads a YAML file against a schema. Throws an `InputError` with the file and line of every problem. */
export function readYaml<Schema extends z.ZodType>(file: string, schema: Schema): z.output<Schema> {
  return readPlacedYaml(file, schema).value;
}

/** The same, with a way to give a later problem the line of its path. */
export function readPlacedYaml<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
): { value: z.output<Schema>; placed(problem: Problem): Problem } {
  const problems: Problem[] = [];
  const tree = mappingOf({ file, bytes: readBytes(file, limits.yamlBytes), schema, problems });
  const input = plainOf(tree);
  const result = schema.safeParse(input);
  for (const { message, path } of schemaProblems(result.error?.issues ?? [], input)) {
    problems.push(placeProblem(tree, { message, path }));
  }
  if (!result.success || problems.length > 0) throw new InputError(inFileOrder(problems));
  return { value: result.data, placed: (problem) => placeProblem(tree, problem) };
}
