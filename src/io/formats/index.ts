import { InputError, type Problem } from '../../spec/problems.js';
import { kindOf, namesIn } from '../files/read.js';
import type { Draft } from '../model/layers.js';
import { bamFormat } from './bam/format.js';
import type { Format, FormatContext } from './format.js';
import { runFormat } from './run.js';
import { ss3Format } from './ss3/format.js';
import { yamlFormat } from './yaml.js';

/** Every format of a model. Where a folder holds several, the first is read. */
const formats = { yaml: yamlFormat, bam: bamFormat, ss3: ss3Format, run: runFormat } satisfies Record<string, Format>;

/** What holds a model. The path is that of a file for `yaml`, of either for `bam`, and else of a folder. */
export interface ModelSource {
  kind: keyof typeof formats;
  path: string;
}

const kinds = Object.keys(formats) as ModelSource['kind'][];

function noModelIn(folder: string): InputError {
  const lacking = Object.values(formats).map(({ foreign }) =>
    foreign ? `, and no ${foreign.mainFile} as ${foreign.folder} has` : '',
  );
  const others = namesIn(folder).filter((name) => /\.ya?ml(\.txt)?$/i.test(name));
  const hint = others.length > 0 ? ` Name one of its files: ${others.slice(0, 12).join(', ')}.` : '';
  return new InputError({ file: folder, message: `has no model.yaml${lacking.join('')}.${hint}` });
}

/** Finds the format of the model at an existing path. A file that no format knows is taken for a model file. */
export function sourceAt(given: string, warnings: Problem[]): ModelSource {
  for (const [place, kind] of kinds.entries()) {
    const path = formats[kind].detect(given);
    if (path === undefined) continue;
    for (const { foreign, detect } of kinds.slice(place + 1).map((later) => formats[later])) {
      if (!foreign || detect(given) === undefined) continue;
      const message = `is read, and not the ${foreign.program} model beside it. For that one, name its ${foreign.mainFile}.`;
      warnings.push({ file: path, message });
    }
    return { kind, path };
  }
  if (kindOf(given) === 'folder') throw noModelIn(given);
  if (/\.(csv|tsv)$/i.test(given)) {
    throw new InputError({
      file: given,
      message: 'is a table. Name the model.yaml that lists it; "otolith init" writes one to start from.',
    });
  }
  return { kind: 'yaml', path: given };
}

/** Reads a model and all that it extends. */
export function readDraft(
  { kind, path }: ModelSource,
  options: Pick<FormatContext, 'reader' | 'parFile' | 'unfinished'>,
  chain: readonly string[] = [],
): Draft {
  return formats[kind].read(path, {
    ...options,
    chain,
    baseAt(named) {
      const base = sourceAt(named, options.reader.warnings);
      return { path: base.path, read: () => readDraft(base, options, [...chain, path]) };
    },
  });
}
