/** Where compiled programs are kept between processes, if the front has anywhere. */
import type { Outline } from './graph/outline.js';

export interface ProgramStore {
  /** A name that no other signature has. */
  nameOf(signature: Float64Array): string;
  /** Exactly what was written under that name by this version of the engine, or nothing. */
  read(name: string): unknown;
  /** The value is plain data. It need not be kept. */
  write(name: string, value: unknown): void;
}

/** A smaller graph is compiled in about the time that it takes to store. */
const LEAST_NODES = 100;

let store: ProgramStore | undefined;

export function useProgramStore(chosen: ProgramStore | undefined): void {
  store = chosen;
}

/** The name under which a graph's programs are stored, if they are. */
export function storedName({ signature, nodeCount }: Outline): string | undefined {
  return nodeCount >= LEAST_NODES ? store?.nameOf(signature) : undefined;
}

/** `make` must follow from the named outline and the purpose alone. */
export function stored<Value>(name: string | undefined, purpose: string, make: () => Value): Value {
  if (name === undefined || !store) return make();
  const known = store.read(`${name} ${purpose}`) as Value | undefined;
  if (known !== undefined) return known;
  const value = make();
  store.write(`${name} ${purpose}`, value);
  return value;
}
