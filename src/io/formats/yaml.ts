import { InputError } from '../../spec/problems.js';
import { basename, join } from '../files/paths.js';
import { findPath, kindOf, realPath } from '../files/read.js';
import { limits } from '../limits.js';
import { layOver, readLayer, stemOf, type Draft } from '../model/layers.js';
import { findNamed } from '../model/sources.js';
import { isNull, type Mapping } from '../yaml/tree.js';
import type { Format, FormatContext } from './format.js';

/** The model that a file extends. `chain` is that file, after those that extend it. */
function baseOf(file: Mapping, { chain, baseAt }: FormatContext): Draft | undefined {
  const given = file.entries.get('extends');
  if (given === undefined || isNull(given)) return undefined;
  const refusal = (message: string): InputError => new InputError({ ...given.place, message });
  if (given.kind !== 'scalar' || given.source.trim() === '') throw refusal('extends takes the path of one model.');
  const base = baseAt(findNamed(given.source, given.place));
  if (chain.some((path) => realPath(path) === realPath(base.path))) {
    throw refusal(`extends leads in a circle: ${[...chain, base.path].map((path) => basename(path)).join(', ')}.`);
  }
  if (chain.length >= limits.extendsDepth)
    throw refusal(`extends leads through more than ${limits.extendsDepth} files, which is the limit.`);
  return base.read();
}

/** A model file, or a folder with a `model.yaml`. */
export const yamlFormat: Format = {
  detect(path) {
    if (kindOf(path) !== 'folder') return /\.ya?ml$/i.test(path) ? path : undefined;
    return findPath(join(path, 'model.yaml')) ?? findPath(join(path, 'model.yml'));
  },
  read(path, context) {
    const { reader, chain } = context;
    const file = readLayer(path, reader);
    const base = baseOf(file, { ...context, chain: [...chain, path] });
    const lacking = ['units', 'years', 'ages', 'stocks', 'fleets'].filter((key) => !file.entries.has(key));
    if (!base && chain.length === 0 && lacking.length > 2) {
      const message = `is not a whole model: it has no ${lacking.join(', ')}. If it changes another, name that after "extends:", or give this file to --with.`;
      throw new InputError({ ...file.place, message });
    }
    return layOver(base, file, { reader, stem: stemOf(path) });
  },
};
