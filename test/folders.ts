import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { afterAll } from 'vitest';
import { main } from '../src/cli/main.js';

const made: string[] = [];
afterAll(() => made.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A new folder with these files in it, which is removed after the test file. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  made.push(mkdtempSync(join(tmpdir(), 'otolith-')));
  return writeFiles(made[made.length - 1], files);
}

/** A path, or a text with paths in it, as it is spelt off Windows. */
export const withSlashes = (text: string) => text.replaceAll(sep, '/');

/** The text of every file in a folder and below it, by path. */
export function filesIn(folder: string): Record<string, string> {
  const names = (readdirSync(folder, { recursive: true }) as string[]).map(withSlashes).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** Runs a command line in this process. */
export async function otolith(...args: string[]) {
  const output = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof output) => ({ write: (text: string) => (output[name] += text) });
  const status = await main(args, { stdout: stream('stdout'), stderr: stream('stderr') });
  return { status, ...output };
}
