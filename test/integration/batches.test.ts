import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import { filesIn, scratchFolder } from '../folders.js';
import { describeShared, sharedPath } from '../shared.js';
import { copyOf, runOtolith, startOtolith, until } from './built.js';

function finishedIn(run: string) {
  const folder = join(run, 'batches');
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return names.filter((name) => /^\d+\.json$/.test(basename(name))).length;
}

describe('a batch on threads', () => {
  let base;
  beforeAll(async () => {
    base = scratchFolder();
    await runOtolith(['fit', 'example:starter', '--out', base]);
  });

  it.each([
    ['SIGKILL', 'jitter', '--n', '30'],
    ['SIGINT', 'bootstrap', '--n', '100'],
    ['SIGKILL', 'sample', '--chains', '6'],
  ])(
    'that gets %s midway through %s resumes to the same files as one left alone',
    async (signal, command, ...options) => {
      const [alone, killed] = [copyOf(base), copyOf(base)];
      expect(await runOtolith([command, alone, ...options, '--workers', '1'])).toMatchObject({ status: 0 });
      const { child, ended } = startOtolith([command, killed, ...options, '--workers', '2']);
      await until(() => finishedIn(killed) >= 2);
      child.kill(signal);
      expect(await ended).toMatchObject({ status: signal === 'SIGINT' ? 1 : null });
      expect(finishedIn(killed)).toBeLessThan(finishedIn(alone));
      const resumed = await runOtolith([command, killed, ...options, '--workers', '3']);
      expect(resumed).toMatchObject({ status: 0, stderr: expect.stringContaining('Resuming') });
      expect(filesIn(killed)).toEqual(filesIn(alone));
    },
  );

  it.each([
    [['--input-type=module', '--max-old-space-size=1000', '--title=assessment'], ''],
    [[], '--input-type=commonjs --enable-source-maps'],
  ])('runs under node -e with the flags %j and the NODE_OPTIONS "%s"', (flags, NODE_OPTIONS) => {
    const script = `import(process.argv[1])
      .then(({ jitter }) => jitter(process.argv[2], { n: 1 }))
      .then(({ complete, failures }) => console.log(JSON.stringify([complete, failures])))`;
    const args = [...flags, '-e', script, pathToFileURL(packagePath('dist', 'index.js')).href, copyOf(base)];
    const printed = execFileSync(process.execPath, args, { env: { ...process.env, NODE_OPTIONS }, encoding: 'utf8' });
    expect(JSON.parse(printed)).toEqual([true, []]);
  });
});

describeShared('the diagnostics of vermilion snapper', () => {
  let run;
  const resultOf = async (command: string) => {
    const { status, stdout } = await runOtolith([command, run, '--json']);
    expect(status).toBe(0);
    return JSON.parse(stdout);
  };
  beforeAll(async () => {
    run = scratchFolder();
    await runOtolith(['fit', sharedPath('data', 'vermilion-snapper'), '--out', run]);
  });

  it('give final spawn an R-hat under 1.01, an effective size over 400, and about the spread of the Hessian', async () => {
    const { quantities } = await resultOf('sample');
    const { rHat, effectiveSize, mean, sd } = quantities.find(({ name }) => name === 'finalSpawningOutput');
    const { value, standardError } = JSON.parse(readFileSync(join(run, 'results.json'), 'utf8')).final.spawningOutput;
    expect(rHat).toBeLessThan(1.01);
    expect(effectiveSize).toBeGreaterThan(400);
    expect(Math.abs(mean - value)).toBeLessThan(standardError / 2);
    expect(Math.abs(sd / standardError - 1)).toBeLessThan(0.2);
    expect(await runOtolith(['project', run, '--posterior'])).toMatchObject({ status: 0 });
  });

  it('have a profile whose minimum is the fit, and whose curvature matches the standard error', async () => {
    const { points, estimate, curvatureError, standardError } = await resultOf('profile');
    expect(points.find(({ change }) => change < 1e-6).value).toBe(estimate);
    expect(Math.abs(curvatureError / standardError - 1)).toBeLessThan(0.02);
  });
});
