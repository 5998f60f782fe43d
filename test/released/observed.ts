/** What a command line is seen to offer and to write. `otolith` runs one, and gives its standard output. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { namedData, type Named } from './shapes.js';

type Otolith = (...args: string[]) => Promise<string>;

const keyed = (names: string[]) => Object.fromEntries(names.map((name) => [name, true]));

/** Each command with its arguments, its flags, and the choices that their help lists. */
export async function flagsOf(otolith: Otolith, commands: string[]): Promise<Named> {
  const found = {};
  for (const command of ['', ...commands]) {
    const help = await otolith(...(command ? [command] : []), '--help');
    const flags = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?(.*(?:\n {5}.*)*)/gm)].map(
      ([, flag, value, text]) => {
        const choices = /One\s+of:([^.]*)/.exec(text)?.[1].match(/[^\s,]+/g) ?? [];
        return [value ? `${flag} VALUE` : flag, keyed(choices)];
      },
    );
    const given = /^Usage: .*\[options\](.*)/.exec(help)[1].split(' ').slice(1);
    const places = given.map((name, place) => [`argument ${place + 1}`, keyed(name.match(/^\[|\.\.\./g) ?? [])]);
    found[`otolith ${command}`.trim()] = Object.fromEntries([...places, ...flags]);
  }
  return namedData(found);
}

/** The starter model with discards and a bycatch fleet, which the analyses of those need. */
const modelFile = `
formatVersion: 1
extends: example:starter
fleets:
  commercial: { retention: 0.9, releaseMortality: 0.5 }
  recreational: { type: bycatch, retention: 0.8 }
`;

/** Every command, with the options that make it write more. Names in capitals are folders. */
const commandLines = [
  'init INIT',
  'examples',
  'examples --out EXAMPLES',
  'check MODEL',
  'import MODEL --out IMPORTED',
  'fit MODEL --out RUN',
  'simulate RUN --out SIMULATED',
  'refpoints RUN --spr 0.3,0.4',
  'project RUN --f rebuild --quota 100 --runs 20 --p-star 0.4',
  'residuals RUN --reweight REWEIGHTED',
  'jitter RUN --n 1',
  'retro RUN --peels 1',
  'profile RUN M --values 0.2,0.25',
  'bootstrap RUN --n 2',
  'sample RUN --chains 2 --warmup 10 --draws 4',
  'compare RUN REWEIGHTED',
  'report RUN',
  'juveniles example:brooks-powers-2007 --out JUVENILES',
  'discards RUN',
  'discards example:martell-2012 --out DISCARDS',
  'bycatch RUN',
  'compensation RUN',
  'check NOWHERE',
];

/** The fields that each command prints with `--json`, and the files that it writes, with their fields or columns. */
export async function resultsOf(otolith: Otolith, scratch: string): Promise<Named> {
  mkdirSync(join(scratch, 'MODEL'));
  writeFileSync(join(scratch, 'MODEL', 'model.yaml'), modelFile);
  const found = {};
  for (const line of commandLines) {
    const args = line.split(' ').map((word) => (/^[A-Z]{3,}$/.test(word) ? join(scratch, word) : word));
    found[line] = JSON.parse(await otolith(...args, '--json'));
    if (found[line].problems && !line.includes('NOWHERE')) throw new Error(`${line}: ${JSON.stringify(found[line])}`);
  }
  for (const folder of ['RUN', 'REWEIGHTED', 'SIMULATED', 'JUVENILES', 'DISCARDS']) {
    for (const name of readdirSync(join(scratch, folder)).filter((name) => /^\w.*\./.test(name))) {
      const text = readFileSync(join(scratch, folder, name), 'utf8');
      const columns = name.endsWith('.csv') ? keyed(text.split('\n')[0].trim().split(',')) : true;
      found[`${folder}/${name}`] = name.endsWith('.json') ? JSON.parse(text) : columns;
    }
  }
  return namedData(found);
}
