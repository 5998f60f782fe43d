import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import { scratchFolder } from '../folders.js';

/** A user's shell has none of the settings that `npm run` passes on about this project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV|VITEST)/.test(name),
  ),
);

function run(cwd: string, program: string, ...args: string[]) {
  try {
    return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** A repository of the files as they are now, with nothing installed or built. */
function freshClone() {
  const clone = scratchFolder();
  const files = run(packagePath(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((file) => file && existsSync(packagePath(file))))
    cpSync(packagePath(file), join(clone, file));
  run(clone, 'git', 'init', '--quiet');
  run(clone, 'git', 'add', '--all');
  run(
    clone,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '--message=Test',
  );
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

function install(source: string) {
  const project = scratchFolder({
    'package.json': '{ "private": true, "type": "module" }',
    'use.ts': consumer,
    'manual.ts': inManual,
  });
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source);
  return project;
}

const otolithIn =
  (project: string) =>
  (...args: string[]) =>
    run(project, join(project, 'node_modules/.bin/otolith'), ...args);

let clone: string;
beforeAll(() => void (clone = freshClone()));

describe('installed from a git URL', () => {
  it('fits the example', () => {
    const otolith = otolithIn(install(`git+file://${clone}`));
    expect(JSON.parse(otolith('fit', 'example:porch-2004/model-1', '--no-hessian', '--json')).converged).toBe(true);
  });
});

describe('installed from npm pack', () => {
  let project: string;
  beforeAll(() => {
    const [{ filename }] = JSON.parse(run(clone, 'npm', 'pack', '--json'));
    project = install(join(clone, filename));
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

  it('takes the example from its fit to its report, with workers', () => {
    const otolith = otolithIn(project);
    expect(JSON.parse(otolith('fit', 'example:starter', '--out', 'run', '--json')).converged).toBe(true);
    otolith('jitter', 'run', '--n', '2', '--workers', '2');
    for (const command of ['refpoints', 'project', 'report']) otolith(command, 'run');
    expect(readdirSync(join(project, 'run'))).toEqual(
      expect.arrayContaining(['jitter.csv', 'refpoints.json', 'projection.csv', 'report.html']),
    );
  });

  it('is a library whose types check strictly', () => {
    const tsc = packagePath('node_modules/typescript/bin/tsc');
    run(
      project,
      process.execPath,
      tsc,
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'use.ts',
      'manual.ts',
    );
    expect(run(project, process.execPath, 'manual.js')).toMatch(/^0.7 true \d.*\n0.9 true \d.*\nno-such-model/);
    expect(run(project, process.execPath, 'use.js')).toBe('true true true\n');
  });
});

describe('npm start', () => {
  it('installs, builds and fits in a fresh clone, and ends by naming the report', () => {
    const report = /(\S+report\.html)$/.exec(run(freshClone(), 'npm', 'start').trim())?.[1];
    expect(readFileSync(report, 'utf8')).toContain('simulated');
  });
});
