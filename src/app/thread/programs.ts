import { sha256 } from '../../io/files/hash.js';
import type { ProgramStore } from '../../tensor/store.js';

const mostPrograms = 24;

/** Keeps the programs that a thread used last, so that a check, a fit and its refits compile a model once. */
export function memoryStore(): ProgramStore {
  const programs = new Map<string, unknown>();
  function write(name: string, value: unknown): void {
    programs.delete(name);
    programs.set(name, value);
    if (programs.size > mostPrograms) programs.delete([...programs.keys()][0]);
  }
  return {
    nameOf: ({ buffer, byteOffset, byteLength }) => sha256(new Uint8Array(buffer, byteOffset, byteLength)),
    read(name) {
      if (programs.has(name)) write(name, programs.get(name));
      return programs.get(name);
    },
    write,
  };
}
