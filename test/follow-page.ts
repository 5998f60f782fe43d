import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { packagePath } from '../src/io/files/package.js';
import { otolith, scratchFolder, withSlashes, writeFiles } from './folders.js';

/** What a reader does: saves a file, mends one, types commands, or compares what was printed. */
const steps =
  /as\s`(?<file>\S+)`:\n\n```\w+\n(?<content>[^`]*)```|In `(?<edited>\S+)`, change `(?<from>\w+)` to `(?<to>\w+)`|```sh\n(?<commands>[^`]*)```|```text\n(?<shown>[^`]*)```/g;

const words = (text: string) => text.trim().replace(/\s+/g, ' ');

/** Does what a page of the docs says, in a new folder with these files. It stays the working folder for the test. */
export async function followPage(name: string, files: Record<string, string> = {}) {
  const page = readFileSync(packagePath('docs', name), 'utf8');
  const home = process.cwd();
  process.chdir(scratchFolder(files));
  onTestFinished(() => process.chdir(home));
  let printed = '';
  for (const { groups: step } of page.matchAll(steps)) {
    if (step.file) writeFiles('.', { [step.file]: step.content });
    if (step.edited) writeFiles('.', { [step.edited]: readFileSync(step.edited, 'utf8').replace(step.from, step.to) });
    for (const line of step.shown?.trim().split('\n') ?? []) expect(words(printed)).toContain(words(line));
    for (const line of step.commands?.trim().split('\n') ?? []) {
      const [command, status = '0'] = line.split(' # exits with ');
      // One worker, as threads would each have to compile the sources.
      const workers = /jitter|retro|bridge|sensitivity/.test(command) ? ['--workers', '1'] : [];
      const result = await otolith(...command.split(' ').slice(1), ...workers);
      expect(result.status, `${line}\n${result.stderr}`).toBe(Number(status));
      printed = withSlashes(result.stdout + result.stderr);
    }
  }
}
