import { existsSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../src/io/files/package.js';
import { otolith, scratchFolder, writeFiles } from './folders.js';

const page = readFileSync(packagePath('docs', 'tutorial.md'), 'utf8');

/** What a reader does: saves a file, mends one, types commands, or compares what was printed. */
const steps =
  /as\s`(?<file>\S+)`:\n\n```\w+\n(?<content>[^`]*)```|In `(?<edited>\S+)`, change `(?<from>\w+)` to `(?<to>\w+)`|```sh\n(?<commands>[^`]*)```|```text\n(?<shown>[^`]*)```/g;

const words = (text: string) => text.trim().replace(/\s+/g, ' ');

it('the tutorial runs as it is written, and prints what it shows', async () => {
  const home = process.cwd();
  process.chdir(scratchFolder());
  onTestFinished(() => process.chdir(home));
  let printed = '';
  for (const { groups: step } of page.matchAll(steps)) {
    if (step.file) writeFiles('.', { [step.file]: step.content });
    if (step.edited) writeFiles('.', { [step.edited]: readFileSync(step.edited, 'utf8').replace(step.from, step.to) });
    for (const line of step.shown?.trim().split('\n') ?? []) expect(words(printed)).toContain(words(line));
    for (const line of step.commands?.trim().split('\n') ?? []) {
      const [command, status = '0'] = line.split(' # exits with ');
      // One worker, as threads would each have to compile the sources.
      const workers = /jitter|retro/.test(command) ? ['--workers', '1'] : [];
      const result = await otolith(...command.split(' ').slice(1), ...workers);
      expect(result.status, `${line}\n${result.stderr}`).toBe(Number(status));
      printed = result.stdout + result.stderr;
    }
  }
  expect(existsSync('runs/base/report.html')).toBe(true);
});
