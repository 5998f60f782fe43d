/** Whole processes of otolith and of Stock Synthesis on the two Gulf assessments. It needs GNU time. */
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const run = promisify(execFile);
const root = fileURLToPath(new URL('..', import.meta.url));
export const data = join(resolve(process.env.OTOLITH_SHARED ?? join(root, '..', 'shared')), 'data');
export const gnuTime = '/usr/bin/time';
const [sedar, vermilion] = ['sedar52-red-snapper', 'vermilion-snapper'];

interface Cost {
  /** Seconds. */
  user: number;
  system: number;
  wall: number;
  megabytes: number;
  objective: number;
}

function describe({ user, system, wall, megabytes, objective }: Cost): string {
  const times = `${user.toFixed(2)} s user, ${system.toFixed(2)} s system, ${wall.toFixed(2)} s wall`;
  return `${times}, ${megabytes.toFixed(0)} MB, objective ${objective.toFixed(4)}`;
}

/** Runs a command in a temporary folder, which `prepare` fills and `objectiveIn` reads. */
async function costOf(
  command: string[],
  { prepare, objectiveIn }: { prepare?: (folder: string) => void; objectiveIn: (folder: string) => number },
): Promise<Cost> {
  const folder = mkdtempSync(join(tmpdir(), 'otolith-bench-'));
  try {
    prepare?.(folder);
    await run(gnuTime, ['-f', '%U %S %e %M', '-o', 'cost.txt', ...command], { cwd: folder, maxBuffer: 2 ** 30 });
    const [user, system, wall, kilobytes] = readFileSync(join(folder, 'cost.txt'), 'utf8').split(' ').map(Number);
    return { user, system, wall, megabytes: kilobytes / 1024, objective: objectiveIn(folder) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The third setting of a starter file says whether to start from the par file. */
function startFromPar(starter: string): string {
  let setting = 0;
  return starter.replace(/^[ \t]*[^#\s].*$/gm, (line) => (++setting === 3 ? '1' : line));
}

const ss3Arguments = { fit: ['-nohess'], 'Hessian alone': ['-phase', '99', '-maxfn', '0'], 'fit and Hessian': [] };

async function timeSs3(ss3: string, model: string, job: keyof typeof ss3Arguments): Promise<Cost> {
  const cost = await costOf([resolve(ss3), ...ss3Arguments[job]], {
    prepare(folder) {
      const inputs = readdirSync(join(data, model)).filter((name) => name !== 'ss3-output');
      for (const name of inputs) writeFileSync(join(folder, name), readFileSync(join(data, model, name)));
      if (job !== 'Hessian alone') return;
      writeFileSync(join(folder, 'ss3.par'), readFileSync(join(data, model, 'ss3-output', 'ss3.par')));
      writeFileSync(
        join(folder, 'starter.ss'),
        startFromPar(readFileSync(join(folder, 'starter.ss'), 'latin1')),
        'latin1',
      );
    },
    objectiveIn: (folder) => Number(/value = (\S+)/.exec(readFileSync(join(folder, 'ss3.par'), 'latin1'))?.[1]),
  });
  console.log(`SS3, ${model}, ${job}: ${describe(cost)}`);
  return cost;
}

let sedarFit: Promise<Cost> | undefined;
const timeSedarFit = (ss3: string): Promise<Cost> => (sedarFit ??= timeSs3(ss3, sedar, 'fit'));

/** SS3's user time to fit SEDAR 52, measured once for all benchmarks. */
export async function sedarFitSeconds(ss3: string): Promise<number> {
  return (await timeSedarFit(ss3)).user;
}

let sedarHessian: Promise<Cost> | undefined;
const timeSedarHessian = (ss3: string): Promise<Cost> => (sedarHessian ??= timeSs3(ss3, sedar, 'Hessian alone'));

/** The same with its standard errors. */
export async function sedarFitAndHessianSeconds(ss3: string): Promise<number> {
  return (await sedarFitSeconds(ss3)) + (await timeSedarHessian(ss3)).user;
}

/** SEDAR 52's Hessian is a run of its own, from SS3's estimates, beside the fits. Its cost is added to its fit's. */
async function timeAllSs3(ss3: string): Promise<Cost[]> {
  const fits = async (): Promise<Cost[]> => [await timeSedarFit(ss3), await timeSs3(ss3, vermilion, 'fit and Hessian')];
  const [[fit, small], hessian] = await Promise.all([fits(), timeSedarHessian(ss3)]);
  const both = {
    ...fit,
    user: fit.user + hessian.user,
    system: fit.system + hessian.system,
    wall: fit.wall + hessian.wall,
    megabytes: Math.max(fit.megabytes, hessian.megabytes),
  };
  return [fit, both, small];
}

/** The middle one of three runs, by processor time. */
async function timeOtolith(model: string, flags: string[]): Promise<Cost> {
  const command = [
    process.execPath,
    join(root, 'dist', 'otolith.js'),
    'fit',
    join(data, model),
    '--out',
    'run',
    ...flags,
  ];
  const objectiveIn = (folder: string): number =>
    JSON.parse(readFileSync(join(folder, 'run', 'results.json'), 'utf8')).objective;
  const costs: Cost[] = [];
  while (costs.length < 3) costs.push(await costOf(command, { objectiveIn }));
  return costs.sort((a, b) => a.user + a.system - b.user - b.system)[1];
}

const cases = [
  { name: 'SEDAR 52 without standard errors', model: sedar, flags: ['--no-hessian'] },
  { name: 'SEDAR 52 with standard errors', model: sedar, flags: [] },
  { name: 'vermilion snapper with standard errors', model: vermilion, flags: [] },
];

export default async function benchmark({ ss3 }: { ss3?: string }): Promise<void> {
  const missing = [data, gnuTime].find((path) => !existsSync(path));
  if (missing) return console.log(`Skipped: ${missing} is missing.`);
  const peers = ss3 ? await timeAllSs3(ss3) : undefined;
  await run(process.execPath, [join(root, 'scripts', 'build.js'), '--no-types']);
  for (const [place, { name, model, flags }] of cases.entries()) {
    const ours = await timeOtolith(model, flags);
    console.log(`\n${name}\n  otolith: ${describe(ours)}`);
    if (!peers) continue;
    const peer = peers[place];
    const [processor, wall] = [ours.user + ours.system, ours.wall].map((seconds) => (peer.user / seconds).toFixed(0));
    console.log(`  SS3:     ${describe(peer)}`);
    console.log(`  SS3's user time is ${processor} times otolith's processor time, and ${wall} times its wall time.`);
  }
  if (!peers) console.log('\nFor the ratios to SS3, set SS3_PATH and add --ss3.');
}
