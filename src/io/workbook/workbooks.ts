/** A model is read at once, but a workbook takes a library that has to be waited for. */
import { InputError } from '../../spec/problems.js';
import { sha256 } from '../files/hash.js';
import { resolve } from '../files/paths.js';
import type { SheetText } from './sheets.js';

/** The latest content of each workbook, by its absolute path. */
const opened = new Map<string, { hash: string; sheets: SheetText[] | InputError }>();

/** Stops the reading of a model until `open` is done. */
export class Unopened extends Error {
  constructor(
    file: string,
    kind: string,
    readonly open: () => Promise<void>,
  ) {
    super(`${file} is ${kind}, which cannot be read at once. Write: await withWorkbooks(() => readModel(path)).`);
  }
}

/** The sheets of a workbook. Call it within `withWorkbooks`. */
export function sheetsIn(bytes: Uint8Array, file: string): SheetText[] {
  const [path, hash] = [resolve(file), sha256(bytes)];
  const known = opened.get(path);
  if (known?.hash !== hash) {
    throw new Unopened(file, 'a workbook', async () => {
      const { sheetsOf } = await import('./sheets.js');
      opened.set(path, { hash, sheets: await sheetsOf(bytes, file).catch((error: InputError) => error) });
    });
  }
  if (known.sheets instanceof InputError) throw known.sheets;
  return known.sheets;
}

/** Runs an action that reads a model whose tables may be in workbooks, or that is BAM's. It starts again after each wait. */
export async function withWorkbooks<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof Unopened)) throw error;
      await error.open();
    }
  }
}
