/** Whole processes of the advice commands on SEDAR 52, against that of its fit. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { data } from './processes.js';

const program = fileURLToPath(new URL('../dist/otolith.js', import.meta.url));
const reportUsage =
  'data:text/javascript,process.on("exit",()=>console.error("\\n"+JSON.stringify(process.cpuUsage())))';

/** The user and system time of a command, on all its threads. */
function secondsOf(...command: string[]): number {
  const { status, stderr } = spawnSync(process.execPath, ['--import', reportUsage, program, ...command], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`otolith ${command.join(' ')} failed:\n${stderr}`);
  const { user, system } = JSON.parse(stderr.trim().split('\n').at(-1) ?? '');
  return (user + system) / 1e6;
}

/** With the forecast file's own, these make ten. */
const scenarios = ['--f', 'none,current,msy,0.75xspr,spr40,0.04,rebuild', '--quota', '5000,rebuild'];

/** Three allocations, three size limits and three levels of shrimping. */
const requests = `
requests:
  from: 2019
  allocations: [current, { group1: 45, group2: 55 }, { group1: 40, group2: 60 }]
  sizeLimits: { fleets: [MRIP_E, MRIP_W, HBT_E, HBT_W], sizes: [current, 35.56, 45.72], retention: 1 }
  bycatchEffort: { fleets: [Shr_E, Shr_W], multipliers: [1, 0.8, 0.6] }
`;

export default async function benchmark(): Promise<void> {
  const model = join(data, 'sedar52-red-snapper');
  if (!existsSync(model)) return console.log(`Skipped: SEDAR 52 is not at ${model}. Set OTOLITH_SHARED.`);
  const folder = mkdtempSync(join(tmpdir(), 'otolith-bench-'));
  try {
    const run = join(folder, 'run');
    const fit = secondsOf('fit', model, '--out', run);
    const refpoints = secondsOf('refpoints', run);
    const show = (job: string, seconds: number): void =>
      console.log(`${job}: ${seconds.toFixed(2)} s, ${(seconds / fit).toFixed(2)} of the fit`);
    show('The fit with its Hessian', fit);
    for (const to of ['2032', '2076']) {
      show(
        `Reference points with errors, and ten scenarios to ${to}`,
        refpoints + secondsOf('project', run, '--to', to, ...scenarios),
      );
      show(`1,000 stochastic runs to ${to}`, secondsOf('project', run, '--to', to, '--runs', '1000'));
    }
    const grid = join(folder, 'requests.yaml');
    writeFileSync(grid, requests);
    const advise = ['advise', run, '--preset', 'gulf', '--spr', '0.26', '--rebuild-by', '2032'];
    for (const to of ['2032', '2076']) {
      show(`Advice to ${to}`, secondsOf(...advise, '--to', to));
      show(`Advice with 27 requests to ${to}, and 100 runs of each`, secondsOf(...advise, '--to', to, '--with', grid));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
