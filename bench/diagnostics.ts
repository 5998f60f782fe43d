/** Batches on the two Gulf assessments, each as a whole process. It needs GNU time. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../src/io/files/package.js';
import '../src/node/index.js';
import { total } from '../src/numerics/lists.js';
import { data, gnuTime, timed, timeSedarFit } from './processes.js';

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
  } finally {
    rmSync(folder, { recursive: true });
  }
}
