/** Whole processes of the advice commands on SEDAR 52, against that of its fit. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { data } from './ss3.js';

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
  } finally {
    rmSync(folder, { recursive: true });
  }
}
