/**
 * Prints the table of docs/validation.md: the verdict on each real assessment that otolith accepts, at SS3's values.
 * Usage: npx tsx scripts/verdicts.ts FOLDER [NAME...]. The runs stay in the folder, and one that is there is used again.
 */
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { verdictOnRun } from '../src/commands/advice/verdict.js';
import {
  fit,
  InputError,
  openRun,
  refpoints,
  residuals,
  type AdviceVerdict,
  type ReferencePoints,
  type Run,
} from '../src/index.js';

/** A larger model's Hessian takes too long. */
const mostParameters = 400;

/** Further from a minimum, the Hessian says nothing. */
const mostGradient = 1;

const [folder, ...names] = process.argv.slice(2);
const data = join(process.env.OTOLITH_SHARED ?? '../shared', 'data');
const models = [
  ...['sedar52-red-snapper', 'vermilion-snapper'].map((name) => join(data, name)),
  ...readdirSync(join(data, 'real-ss3')).map((name) => join(data, 'real-ss3', name)),
].filter((model) => existsSync(join(model, 'ss3-output')) && (names.length === 0 || names.includes(basename(model))));

async function runOf(model: string): Promise<Run> {
  const out = join(folder, basename(model));
  if (existsSync(out)) return openRun(out);
  const par = join(model, 'ss3-output', 'ss3.par');
  const options = { out, from: existsSync(par) ? par : undefined, evaluate: true };
  let run = await fit(model, options);
  if (run.fit.parameters.length <= mostParameters && run.fit.maxGradient < mostGradient)
    run = await fit(model, { ...options, hessian: true });
  await residuals(run);
  return run;
}

function cellsOf({ checks }: AdviceVerdict): string[] {
  const found = (name: string, pattern: RegExp): string =>
    checks.find((each) => each.name === name)?.finding.match(pattern)?.[1] ?? '–';
  // Nothing is searched for, so convergence is not judged.
  const failures = checks.filter(({ name, outcome }) => outcome === 'failed' && name !== 'convergence');
  for (const { finding } of failures) console.error(`  ${finding}`);
  return [
    checks.some(({ name, outcome }) => name === 'scale' && outcome === 'not-run') ? 'no' : 'yes',
    found('residuals', /([\d.]+) sd/),
    found('benchmark', /([\d.e-]+%) of unfished SSB\./),
    found('runsTests', /(\d+ of \d+)/),
    failures.map(({ name }) => name).join(', ') || 'none',
  ];
}

const row = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
row([
  'assessment',
  'largest gradient',
  'benchmark',
  'R0 judged',
  'worst miss (sd)',
  'SSB at the benchmark',
  'runs tests failed',
  'checks failed',
]);
row(Array<string>(8).fill('---'));
for (const model of models) {
  try {
    const run = await runOf(model);
    const points = run.has('refpoints.json') ? run.readJson<ReferencePoints>('refpoints.json') : await refpoints(run);
    const benchmark = points[points.status.reference];
    const gradient = run.fit.maxGradient.toExponential(0).replace('+', '');
    row([basename(model), gradient, benchmark.label, ...cellsOf(verdictOnRun(run, benchmark))]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(`${basename(model)} is left out: ${error.problems[0].message}`);
  }
}
