/**
 * The build writes the command line a second time, as one script that has only `fit`, and V8's bytecode for it. A
 * small fit would otherwise spend longer on finding and parsing its modules than on its search.
 */
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** V8 refuses bytecode that was made under other flags, but it cannot tell apart two builds of Node with one V8. */
const bytecodeOf = (script: string): string =>
  `${script}.${process.version}-${process.platform}-${process.arch}.bytecode`;

/** Compiles every function of a script, and keeps the bytecode beside it. */
export function writeBytecode(script: string): void {
  setFlagsFromString('--no-lazy');
  const compiled = new Script(readFileSync(script, 'utf8'), { filename: script });
  setFlagsFromString('--lazy');
  writeFileSync(`${script}.part`, compiled.createCachedData());
  renameSync(`${script}.part`, bytecodeOf(script));
}

/** Runs a script, from its bytecode if this Node has any. Call it before any of V8's flags is set. */
export function loadScript<Exports>(url: URL): { exports: Exports; fromBytecode: boolean } {
  const filename = fileURLToPath(url);
  const cachedData = existsSync(bytecodeOf(filename)) ? readFileSync(bytecodeOf(filename)) : undefined;
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(url), url.href);
  return { exports: module.exports, fromBytecode: script.cachedDataRejected === false };
}
