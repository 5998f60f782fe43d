import { readdirSync, readFileSync } from 'node:fs';
import { commands } from '../../../src/cli/commands.js';
import { packagePath } from '../../../src/io/files/package.js';
import { otolith } from '../../folders.js';

export interface Example {
  line: string;
  source: string;
  /** One in running text may be a part of a command line, such as `otolith fit`. */
  isWhole: boolean;
}

const linesOf = (block: string) =>
  block
    .split(/(?<!\\)\n/)
    .map((line) => line.trim())
    .filter((line) => /^[^#]/.test(line));

function onPage(source: string): Example[] {
  const page = readFileSync(packagePath(source), 'utf8');
  const inBlocks = [...page.matchAll(/```(?:sh|bash|shell)\n([^]*?)```/g)].flatMap(([, block]) => linesOf(block));
  const inText = [...page.matchAll(/`((?:\w+=\S+ )*(?:otolith|npm|npx) [^`]+)`/g)].map(([, line]) =>
    line.replace(/\s+/g, ' '),
  );
  return [
    ...inBlocks.map((line) => ({ line, source, isWhole: true })),
    ...inText.map((line) => ({ line, source, isWhole: false })),
  ];
}

async function inHelp(...command: string[]): Promise<Example[]> {
  const [block] = (await otolith(...command, '--help')).stdout.split('\nExamples:\n')[1].split('\n\n');
  return linesOf(block).map((line) => ({ line, source: [...command, '--help'].join(' '), isWhole: true }));
}

/** Every command line that the README, the docs and the help show. */
export async function examples() {
  const pages = readdirSync(packagePath('docs')).filter((name) => name.endsWith('.md'));
  const found = [...['README.md', ...pages.map((name) => `docs/${name}`)].flatMap(onPage), ...(await inHelp())];
  for (const name of Object.keys(commands)) found.push(...(await inHelp(name)));
  return found;
}
