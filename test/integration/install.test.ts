import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import { scratchFolder } from '../folders.js';

/** A user's shell has none of the settings that `npm run` passes on about this project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV|VITEST)/.test(name),
  ),
);

async function run(cwd: string, program: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** A repository of the files as they are now, with nothing installed or built. */
async function freshClone() {
  const clone = scratchFolder();
  const listed = await run(packagePath(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  const files = listed.split('\0').filter((file) => file && existsSync(packagePath(file)));
  for (const file of files) cpSync(packagePath(file), join(clone, file));
  await run(clone, 'git', 'init', '--quiet');
  await run(clone, 'git', 'add', '--all');
  await run(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'Test');
  return clone;
}

const consumer = `import { fit, InputError, readModel, type Run } from 'otolith';

const spec = readModel('example:starter');
const run: Run = await fit({ ...spec, name: 'From a script' }, { out: 'from-script', hessian: false });
const spawn: number = run.results.final.spawningOutput.value;
// @ts-expect-error The types are not \`any\`.
run.spec.years.frist;
const refusal = await fit('nothing').catch((error: unknown) => error instanceof InputError);
console.log(run.results.converged, spawn > 0, refusal);
`;

const inManual = /```ts\n([^]*?)```\n/.exec(readFileSync(packagePath('docs', 'library.md'), 'utf8'))[1];

async function install(source: string) {
  const project = scratchFolder({
    'package.json': '{ "private": true, "type": "module" }',
    'use.ts': consumer,
    'manual.ts': inManual,
  });
  await run(project, 'npm', 'install', '--no-audit', '--no-fund', source);
  return project;
}

const otolith = (project: string, ...args: string[]) =>
  run(project, join(project, 'node_modules/.bin/otolith'), ...args);

describe('installed from a git URL', () => {
  it('fits the example', async () => {
    const project = await install(`git+file://${await freshClone()}`);
    expect(JSON.parse(await otolith(project, 'fit', 'example:starter', '--json')).converged).toBe(true);
  });

  it('globally, is a command', async () => {
    const prefix = scratchFolder();
    await run(prefix, 'npm', 'install', '--global', '--prefix', prefix, `git+file://${await freshClone()}`);
    expect(await run(prefix, join(prefix, 'bin/otolith'), 'check', 'example:starter')).toContain('ready to fit');
  });
});

describe('installed from npm pack', () => {
  let project: string;
  beforeAll(async () => {
    const clone = await freshClone();
    const [{ filename }] = JSON.parse(await run(clone, 'npm', 'pack', '--json'));
    project = await install(join(clone, filename));
  });

  it('brings only zod along, with its schema and licence notices', () => {
    expect(readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      'otolith',
      'zod',
    ]);
    const dist = (name: string) => readFileSync(join(project, 'node_modules/otolith/dist', name), 'utf8');
    expect(JSON.parse(dist('model.schema.json')).else.properties).toHaveProperty('fleets');
    expect(dist('LICENCES.txt')).toMatch(/@tensorflow\/tfjs-core[^]*Apache License/);
  });

  it('has the data of the Gulf example', async () => {
    expect(await otolith(project, 'check', 'example:porch-2004/model-1')).toContain('ready to fit');
  });

  it('takes the example from its fit to its report, with workers', async () => {
    expect(JSON.parse(await otolith(project, 'fit', 'example:starter', '--out', 'run', '--json')).converged).toBe(true);
    await otolith(project, 'jitter', 'run', '--n', '2', '--workers', '2');
    for (const command of ['refpoints', 'project', 'report']) await otolith(project, command, 'run');
    const results = ['jitter.csv', 'refpoints.json', 'projection.csv', 'report.html'];
    expect(readdirSync(join(project, 'run'))).toEqual(expect.arrayContaining(results));
  });

  it('writes the web page', async () => {
    expect(await otolith(project, 'app')).toContain('otolith.html');
    expect(readFileSync(join(project, 'otolith.html'), 'utf8')).toMatch(/Content-Security-Policy[^]*preact \d/);
  });

  it('is a library whose types check strictly', async () => {
    const node = (...args: string[]) => run(project, process.execPath, ...args);
    const tsc = packagePath('node_modules/typescript/bin/tsc');
    await node(tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts', 'manual.ts');
    expect(await node('use.js')).toBe('true true true\n');
    expect(await node('manual.js')).toMatch(/^0.7 true \d.*\n0.9 true \d.*\nno-such-model/);
  });
});

describe('npm start', () => {
  it('installs, builds and fits in a fresh clone, and ends by naming the report', async () => {
    const printed = await run(await freshClone(), 'npm', 'start');
    expect(readFileSync(/(\S+report\.html)$/.exec(printed.trim())[1], 'utf8')).toContain('simulated');
  });
});
