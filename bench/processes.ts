/** The cost of whole processes of otolith and of Stock Synthesis. It needs GNU time. */
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
export const data = join(resolve(process.env.OTOLITH_SHARED ?? join(root, '..', 'shared')), 'data');
export const gnuTime = '/usr/bin/time';
const program = join(root, 'dist', 'otolith.js');
export const sedar = 'sedar52-red-snapper';

export interface Cost {
  /** Seconds. */
  user: number;
  system: number;
  wall: number;
  megabytes: number;
  objective: number;
  /** By the program's own account. For SS3, only that it finished. */
  converged: boolean;
}

/** Runs a command in a folder. One that passes its `limit`, in seconds of user and system time, is stopped. */
async function measured(
  command: string[],
  { folder, limit, env }: { folder: string; limit?: number; env?: NodeJS.ProcessEnv },
): Promise<Omit<Cost, 'objective'>> {
  const limited = limit ? ['sh', '-c', `ulimit -t ${limit} && exec "$@"`, 'sh', ...command] : command;
  const args = ['--quiet', '-f', '%U %S %e %M', '-o', 'cost.txt', ...limited];
  const options = { cwd: folder, maxBuffer: 2 ** 30, env: { ...process.env, ...env } };
  const converged = await new Promise<boolean>((done) => execFile(gnuTime, args, options, (error) => done(!error)));
  const [user, system, wall, kilobytes] = readFileSync(join(folder, 'cost.txt'), 'utf8').split(' ').map(Number);
  return { user, system, wall, megabytes: kilobytes / 1024, converged };
}

/** The settings of a starter file, counted from 1, that say where to start, and which phase is the last. */
const [startSetting, lastPhaseSetting] = [3, 12];

function mendedStarter(starter: string, fromPar: boolean): string {
  let setting = 0;
  return starter.replace(/^[ \t]*[^#\s].*$/gm, (line) => {
    if (++setting === startSetting) return fromPar ? '1' : '0';
    return setting === lastPhaseSetting && parseFloat(line) <= 0 ? '100' : line;
  });
}

/** Works in a temporary copy of a model, which estimates from its control file, or else from SS3's stored estimates. */
export async function inCopyOf<Result>(
  model: string,
  work: (folder: string) => Promise<Result>,
  { fromPar = false } = {},
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'otolith-bench-'));
  try {
    const names = readdirSync(join(data, model), { withFileTypes: true }).flatMap((entry) =>
      entry.isFile() ? entry.name : [],
    );
    const starter = readFileSync(
      join(
        data,
        model,
        names.find((name) => /^starter\.ss$/i.test(name))!,
      ),
      'latin1',
    );
    // The files come from Windows, where case does not count.
    const wanted = ['starter.ss', 'forecast.ss', 'wtatage.ss', ...(starter.match(/^[^#\s]+/gm) ?? []).slice(0, 2)];
    for (const name of names.filter((own) => !/\.par$/i.test(own))) {
      const spelt = wanted.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name;
      writeFileSync(join(folder, spelt), readFileSync(join(data, model, name)));
    }
    writeFileSync(join(folder, 'starter.ss'), mendedStarter(starter, fromPar), 'latin1');
    if (fromPar) writeFileSync(join(folder, 'ss3.par'), readFileSync(join(data, model, 'ss3-output', 'ss3.par')));
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const ss3Arguments = { fit: ['-nohess'], 'Hessian alone': ['-phase', '99', '-maxfn', '0'], 'fit and Hessian': [] };

export function timeSs3(ss3: string, model: string, job: keyof typeof ss3Arguments, limit?: number): Promise<Cost> {
  async function work(folder: string): Promise<Cost> {
    const cost = await measured([resolve(ss3), ...ss3Arguments[job]], { folder, limit });
    const par = cost.converged ? readFileSync(join(folder, 'ss3.par'), 'latin1') : '';
    return { ...cost, objective: Number(/value = (\S+)/.exec(par)?.[1]) };
  }
  return inCopyOf(model, work, { fromPar: job === 'Hessian alone' });
}

let sedarFit: Promise<Cost> | undefined;

/** SS3's fit of SEDAR 52, measured once for all benchmarks. */
export const timeSedarFit = (ss3: string): Promise<Cost> => (sedarFit ??= timeSs3(ss3, sedar, 'fit'));

let sedarHessian: Promise<Cost> | undefined;

/** SS3's user time for SEDAR 52 with standard errors. Its Hessian is a process of its own, from its stored estimates. */
export async function sedarFitAndHessianSeconds(ss3: string): Promise<number> {
  const [fit, hessian] = await Promise.all([
    timeSedarFit(ss3),
    (sedarHessian ??= timeSs3(ss3, sedar, 'Hessian alone')),
  ]);
  return fit.user + hessian.user;
}

/** Fits the model in a folder. The cache is in that folder too, so it is empty at first. Node reads no extra
 * certificates, which some machines make it do at every start. */
export async function timeFit(folder: string, flags: string[], out = 'run'): Promise<Cost> {
  const command = [process.execPath, program, 'fit', '.', '--out', out, ...flags];
  const cost = await measured(command, {
    folder,
    env: { OTOLITH_CACHE: join(folder, 'cache'), NODE_EXTRA_CA_CERTS: undefined },
  });
  const results = join(folder, out, 'results.json');
  return { ...cost, objective: existsSync(results) ? JSON.parse(readFileSync(results, 'utf8')).objective : NaN };
}

export const processorTime = ({ user, system }: Cost): number => user + system;

export function middleOf(costs: Cost[]): Cost {
  return costs.toSorted((a, b) => processorTime(a) - processorTime(b))[costs.length >> 1];
}

/** The middle one of three first fits. */
export async function timeOtolith(model: string, flags: string[]): Promise<Cost> {
  const costs: Cost[] = [];
  while (costs.length < 3) costs.push(await inCopyOf(model, (folder) => timeFit(folder, flags)));
  return middleOf(costs);
}

/** Runs a command on a run that has no finished replicates. Its times are in seconds. */
export function timed(
  command: string,
  run: string,
  ...options: string[]
): { processor: number; wall: number; json: string } {
  rmSync(join(run, 'batches'), { recursive: true, force: true });
  const report = join(run, 'time.txt');
  const otolith = [process.execPath, program, command, run, ...options, '--json'];
  const args = ['--quiet', '-f', '%U %S %e', '-o', report, ...otolith];
  const { status, stdout, stderr } = spawnSync(gnuTime, args, { encoding: 'utf8', maxBuffer: 2 ** 30 });
  if ((status !== 0 && status !== 1) || JSON.parse(stdout).failures.length > 0) throw new Error(stderr);
  const [user, system, wall] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { processor: user + system, wall, json: stdout };
}

/** Prints what is missing, if anything is. */
export function isSkipped(): boolean {
  const missing = [data, gnuTime].find((path) => !existsSync(path));
  if (missing) console.log(`Skipped: ${missing} is missing.`);
  return missing !== undefined;
}
