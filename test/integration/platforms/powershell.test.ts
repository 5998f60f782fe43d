import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, renameSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import cmdShim from 'cmd-shim';
import { expect, it, vi } from 'vitest';
import { commands } from '../../../src/cli/commands.js';
import { packagePath } from '../../../src/io/files/package.js';
import { otolith, scratchFolder } from '../../folders.js';
import { describeUnless } from '../../shared.js';
import { tools, toolsMissing } from '../../tools.js';
import { examples } from './examples.js';

/** A folder with the NAME.ps1 that npm writes for a program on Windows, where PowerShell takes it before NAME.cmd. */
async function shimmed(program: string, names: string[]) {
  const [written, folder] = [scratchFolder(), scratchFolder()];
  for (const name of names) {
    await cmdShim(program, join(written, name));
    renameSync(join(written, `${name}.ps1`), join(folder, `${name}.ps1`));
  }
  return folder;
}

function run(program: string, args: string[], cwd: string) {
  const env = { ...process.env, POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' };
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

function pwsh(script: string, { cwd = scratchFolder(), path }) {
  const file = join(scratchFolder({ 'script.ps1': `$env:PATH = '${path}'\n${script}` }), 'script.ps1');
  return run(tools.pwsh, ['-NoProfile', '-NonInteractive', '-File', file], cwd);
}

/** Stands for each program that an example may start. It prints its arguments on one line, with tabs after them. */
const echo = `#!/bin/sh\nprintf '%s\\t' "$@"\n`;
const programs = ['otolith', 'npm', 'npx', 'node', 'ss3'];
const argumentsIn = (printed: string) => printed.split('\n').map((line) => line.split('\t').slice(0, -1));

function echoes() {
  const folder = scratchFolder(Object.fromEntries(programs.map((name) => [name, echo])));
  for (const name of programs) chmodSync(join(folder, name), 0o755);
  return folder;
}

const fromSh = (lines: string[]) =>
  argumentsIn(run('/bin/sh', ['-c', `PATH='${echoes()}'\n${lines.join('\necho\n')}`], scratchFolder()));

/** Each line is typed alone, in a country with a decimal comma. Windows PowerShell 5.1 has no `&&`. */
function fromPowerShell(lines: string[], { path, passing }) {
  const cwd = scratchFolder({ 'lines.json': JSON.stringify(lines) });
  const script = `$PSNativeCommandArgumentPassing = '${passing}'
[cultureinfo]::CurrentCulture = 'de-DE'
foreach ($line in Get-Content lines.json | ConvertFrom-Json) {
  try {
    if ($line -match '&&|\\|\\|') { throw 'Windows PowerShell cannot chain commands.' }
    -join (Invoke-Expression $line)
  } catch { "$_\`t" -replace '\\n', ' ' }
}`;
  return argumentsIn(pwsh(script, { cwd, path }));
}

/** What the command's own parser makes of some arguments. The command does not run. */
async function parsed(args: string[]) {
  let values;
  const { default: definition } = (await commands[args[0]]?.load()) ?? {};
  const spy =
    definition && vi.spyOn(definition, 'run').mockImplementation((given) => ((values = given), { json: {}, text: '' }));
  const { status, stderr } = await otolith(...args);
  spy?.mockRestore();
  return { command: args[0], values, status, stderr };
}

async function meaningOf(line: string, args: string[]) {
  if (line.startsWith('otolith ')) return parsed(args);
  if (line.startsWith('npx otolith ')) return parsed(args.slice(1));
  // A script never gets a bare `--`. npm needs one only to pass on what looks like an option.
  return args.filter((arg, place) => arg !== '--' || args.slice(place + 1).some((later) => later.startsWith('-')));
}

describeUnless(toolsMissing, 'PowerShell', () => {
  it.each([
    ['PowerShell 7', 'Standard'],
    ['Windows PowerShell 5.1', 'Legacy'],
  ])('gives every example the meaning that sh gives it, passing arguments as %s does', async (_, passing) => {
    const all = await examples();
    expect(all.length).toBeGreaterThan(200);
    const lines = all.map(({ line }) => line);
    const path = await shimmed(join(echoes(), 'otolith'), programs);
    const [list, ...received] = fromPowerShell(['otolith 0.26,0.4', ...lines], { path, passing });
    expect(list).toEqual(['0.26 0.4']);
    const meant = fromSh(lines);
    for (const [place, { line, source, isWhole }] of all.entries()) {
      const meaning = await meaningOf(line, meant[place]);
      if (isWhole) expect.soft(meaning.status ?? 0, `${source}: ${line}\n${meaning.stderr}`).toBe(0);
      expect.soft(await meaningOf(line, received[place]), `${source}: ${line}`).toEqual(meaning);
    }
  });

  it('takes the starter model from its files to its report, with lists, and gets the exit status', async () => {
    const cwd = scratchFolder();
    const path = [await shimmed(packagePath('dist', 'otolith.js'), ['otolith']), dirname(process.execPath)];
    const steps = [
      "otolith init 'my snapper'",
      "otolith fit 'my snapper' --out runs/base",
      'otolith refpoints runs/base --spr 0.26,0.4 --scale commercial,recreational',
      'otolith project runs/base --f 0.1,0.75xspr --effort commercial=0.6@2028,recreational=0.5@2029',
      'otolith report runs/base',
      'otolith fit nothing',
    ];
    const printed = pwsh(steps.map((step) => `${step} > $null; $LASTEXITCODE\n`).join(''), {
      cwd,
      path: path.join(delimiter),
    });
    expect(printed.trim().split('\n').map(Number)).toEqual([0, 0, 0, 0, 0, 2]);
    const read = (name: string) => readFileSync(join(cwd, 'runs/base', name), 'utf8');
    const { spr, otherSpr } = JSON.parse(read('refpoints.json'));
    expect([spr.spr, otherSpr[0].spr]).toEqual([0.26, 0.4].map((value) => expect.closeTo(value, 8)));
    expect(read('report.html')).toMatch(/f-0\.1\b[^]*f-0\.75xspr/);
  });
});
