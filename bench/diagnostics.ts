/** Batches and the sampler on the two Gulf assessments, each as a whole process. It needs GNU time. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PosteriorResult, PosteriorSpread } from '../src/diagnostics/results.js';
import { packagePath } from '../src/io/files/package.js';
import '../src/node/index.js';
import { total } from '../src/numerics/lists.js';
import { data, gnuTime, sedarFitAndHessianSeconds, timeSedarFit } from './processes.js';

/** Runs a command on a run that has no finished replicates. Its times are in seconds. */
function timed(command: string, run: string, ...options: string[]): { processor: number; wall: number; json: string } {
  rmSync(join(run, 'batches'), { recursive: true, force: true });
  const report = join(run, 'time.txt');
  const otolith = [process.execPath, packagePath('dist', 'otolith.js'), command, run, ...options, '--json'];
  const args = ['--quiet', '-f', '%U %S %e', '-o', report, ...otolith];
  const { status, stdout, stderr } = spawnSync(gnuTime, args, { encoding: 'utf8', maxBuffer: 2 ** 30 });
  if ((status !== 0 && status !== 1) || JSON.parse(stdout).failures.length > 0) throw new Error(stderr);
  const [user, system, wall] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { processor: user + system, wall, json: stdout };
}

/** In the order one, two, two, one, so that a drift in the machine's speed favours neither. */
function compareWorkers(name: string, command: string, run: string, count: number): void {
  const walls = [1, 2, 2, 1].map((workers) => timed(command, run, '--n', `${count}`, '--workers', `${workers}`).wall);
  const [one, two] = [(walls[0] + walls[3]) / 2, (walls[1] + walls[2]) / 2];
  const times = `${one.toFixed(1)} s on one worker, ${two.toFixed(1)} s on two, ${(one / two).toFixed(2)} times as fast`;
  console.log(`${count} ${name}: ${times} (the means of ${walls.join(', ')} s).`);
}

async function timeReview(run: string, ss3?: string): Promise<void> {
  const jobs = [
    ['10 jitters', 'jitter', '--n', '10'],
    ['5 peels', 'retro'],
    ['a 9-point profile', 'profile'],
  ];
  const costs = jobs.map(([name, command, ...options]) => {
    const { processor, wall } = timed(command, run, ...options);
    console.log(`SEDAR 52, ${name}: ${processor.toFixed(1)} s of processor time, ${wall.toFixed(1)} s wall.`);
    return processor;
  });
  const peer = ss3 === undefined ? undefined : (await timeSedarFit(ss3)).user;
  const ratio = peer
    ? `, ${(total(costs) / peer).toFixed(2)} of the ${peer.toFixed(0)} s of one SS3 fit.`
    : '. For the ratio to one SS3 fit, set SS3_PATH and add --ss3.';
  console.log(`Together ${total(costs).toFixed(1)} s${ratio}`);
}

/** With the defaults. `peer` is the processor time of SS3's fit with standard errors. */
function timeSampler(name: string, run: string, peer?: number): void {
  const { processor, json } = timed('sample', run);
  const { quantities, parameters, chains, draws, divergences }: PosteriorResult = JSON.parse(json);
  const worst = (entries: PosteriorSpread[]): string => {
    const rHat = Math.max(...entries.flatMap((entry) => entry.rHat ?? []));
    const size = Math.min(...entries.flatMap((entry) => entry.effectiveSize ?? []));
    return `R-hat up to ${rHat.toFixed(3)}, and ${size.toFixed(0)} effective draws or more`;
  };
  const mixed = parameters.filter(({ rHat = 1 }) => rHat < 1.05).length;
  const ratio = peer
    ? `, ${(processor / peer).toFixed(2)} of the ${peer.toFixed(0)} s of SS3's fit with standard errors`
    : '';
  console.log(`${name}, ${chains.length} chains of ${draws}: ${processor.toFixed(0)} s of processor time${ratio},`);
  console.log(`  ${total(chains.map(({ gradients }) => gradients))} gradients, ${divergences} divergences`);
  console.log(`  quantities: ${worst(quantities)}`);
  console.log(`  parameters: ${worst(parameters)}. R-hat is under 1.05 for ${mixed} of ${parameters.length}`);
}

export default async function benchmark({ ss3 }: { ss3?: string }): Promise<void> {
  const missing = [data, gnuTime].find((path) => !existsSync(path));
  if (missing) return console.log(`Skipped: ${missing} is missing.`);
  const folder = mkdtempSync(join(tmpdir(), 'otolith-bench-'));
  try {
    const [vermilion, sedar] = ['vermilion-snapper', 'sedar52-red-snapper'].map((model) => {
      const fit = [packagePath('dist', 'otolith.js'), 'fit', join(data, model), '--out', join(folder, model)];
      execFileSync(process.execPath, fit, { stdio: 'ignore' });
      return join(folder, model);
    });
    compareWorkers('jitters of SEDAR 52', 'jitter', sedar, 20);
    compareWorkers('bootstraps of vermilion snapper', 'bootstrap', vermilion, 500);
    await timeReview(sedar, ss3);
    timeSampler('Vermilion snapper', vermilion);
    timeSampler('SEDAR 52', sedar, ss3 === undefined ? undefined : await sedarFitAndHessianSeconds(ss3));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
