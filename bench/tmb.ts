import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { range, total } from '../src/numerics/lists.js';
import { biologyOf, porchSize, simulatedModel, smallSize, type Size } from './simulated-model.js';
import { timeGradient } from './timing.js';

const source = (file: string): string => fileURLToPath(new URL(`tmb/${file}`, import.meta.url));

function inRows<Value>(values: Value[], width: number): Value[][] {
  return range(0, values.length / width - 1).map((row) => values.slice(row * width, (row + 1) * width));
}

function compare(label: string, size: Size, folder: string): void {
  const spec = simulatedModel(size);
  // Away from the starting values, where every deviation is 0.
  const ours = timeGradient(spec, (start, place) => (start === 0 ? 0.2 * Math.sin(place) : start));
  const places = (pattern: RegExp): number[] =>
    ours.model.parameters.flatMap(({ name }, place) => (pattern.test(name) ? place : []));
  const twinPlaces = {
    velocity: places(/velocity/),
    logR0: places(/logR0/),
    alpha: places(/alpha/),
    recruitmentDeviations: inRows(places(/^recruitment.*deviations/), size.years),
    effortDeviations: inRows(places(/effort/), size.years),
    vulnerability: inRows(places(/selectivity/), size.ages),
  };
  const valueAt = (place: number | number[]): unknown =>
    Array.isArray(place) ? place.map(valueAt) : ours.point[place];
  const biology = biologyOf(size);
  const data = {
    ...biology,
    seasons: size.seasons,
    sd: Object.values(biology.sd),
    landings: inRows(
      spec.data.catches.map(({ value }) => value),
      size.years,
    ),
    index: inRows(
      spec.data.indices.map(({ value }) => value),
      biology.sampledYears,
    ),
    proportions: spec.data.ageCompositions.map(({ counts }) => counts.map((count) => count / total(counts))),
  };
  const parameters = Object.fromEntries(Object.entries(twinPlaces).map(([name, where]) => [name, where.map(valueAt)]));
  writeFileSync(join(folder, 'input.json'), JSON.stringify({ data, parameters }));

  const run = spawnSync('Rscript', [source('twin.R'), 'input.json'], { cwd: folder, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`The TMB twin failed:\n${run.stderr}`);
  const twin = JSON.parse(run.stdout.trim().split('\n').at(-1) ?? '') as {
    objective: number;
    gradient: number[];
    seconds: number;
  };

  // R holds a matrix by columns.
  const order = Object.values(twinPlaces).flatMap((where) =>
    Array.isArray(where[0])
      ? where[0].flatMap((_, column) => where.map((row) => (row as number[])[column]))
      : (where as number[]),
  );
  const gradientGap = Math.max(
    ...order.map((place, position) => Math.abs(ours.gradient[place] - twin.gradient[position])),
  );
  const objectiveGap = Math.abs(ours.objective - twin.objective);
  const milliseconds = (seconds: number): string => `${(1000 * seconds).toPrecision(3)} ms`;
  console.log(
    `${label}, ${order.length} parameters: otolith ${milliseconds(ours.seconds)}, TMB ${milliseconds(twin.seconds)}: ${(twin.seconds / ours.seconds).toFixed(1)} times as fast`,
  );
  console.log(
    `  the objective (${ours.objective.toFixed(3)}) differs by ${objectiveGap.toExponential(1)}, and the gradient by at most ${gradientGap.toExponential(1)}`,
  );
  if (!(objectiveGap < 1e-9)) throw new Error('The twin is not the same model.');
}

/** Objective and gradient against a TMB twin of the same model. */
export default async function benchmark(): Promise<void> {
  if (spawnSync('Rscript', ['-e', 'library(TMB); library(jsonlite)']).status !== 0) {
    return console.log('Skipped: this needs R with TMB and jsonlite (Debian: r-cran-tmb r-cran-jsonlite r-base-dev).');
  }
  const folder = mkdtempSync(join(tmpdir(), 'otolith-tmb-'));
  try {
    copyFileSync(source('twin.cpp'), join(folder, 'twin.cpp'));
    compare("Porch's size", porchSize, folder);
    compare('30 years, 12 ages', smallSize, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
