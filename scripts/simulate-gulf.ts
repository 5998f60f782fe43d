// Writes data/gulf-simulated: one draw from Porch's model 6, with length compositions too, at the values in gulf/truth.ts.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { prepareSimulator } from '../src/diagnostics/simulation/simulate.js';
import { formatCsv } from '../src/io/csv/write.js';
import { readModel } from '../src/io/model/read.js';
import { buildModel } from '../src/model/model.js';
import '../src/node/index.js';
import { randomStream } from '../src/numerics/random.js';
import { sampling } from './gulf/sampling.js';
import { trueValue } from './gulf/truth.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dataFolder = join('data', 'gulf-simulated');

interface Row {
  value?: number;
  bins?: number[];
  counts?: number[];
  groups?: string[];
}

/** A composition takes a line for each group, and a column for each bin. */
function linesOf({ bins, counts = [], groups, ...row }: Row, binName: string): object[] {
  if (!bins) return [{ ...row, value: Number(row.value?.toPrecision(5)) }];
  return (groups ?? [undefined]).map((group, place) => ({
    ...row,
    ...(group && { group }),
    ...Object.fromEntries(bins.map((bin, column) => [`${binName}_${bin}`, counts[place * bins.length + column]])),
  }));
}

function writeTables(folder: string, tables: Record<string, Row[]>): void {
  mkdirSync(folder, { recursive: true });
  for (const [file, rows] of Object.entries(tables)) {
    writeFileSync(
      join(folder, file),
      formatCsv(rows.flatMap((row) => linesOf(row, file.startsWith('length') ? 'length' : 'age'))),
    );
  }
}

/** Model 6 with every table, holding placeholders. */
function template(): ReturnType<typeof readModel> {
  const scratch = mkdtempSync(join(tmpdir(), 'otolith-gulf-'));
  try {
    const models = join(scratch, 'models', 'porch-2004');
    cpSync(join(root, 'models', 'porch-2004'), models, { recursive: true });
    writeTables(join(scratch, dataFolder), sampling);
    const spec = readModel(join(models, 'model-6.yaml'));
    const { lengthCompositions } = readModel(join(models, 'model-5.yaml')).data;
    return { ...spec, data: { ...spec.data, lengthCompositions } };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

const random = randomStream(2004);
const simulator = prepareSimulator(buildModel(template()));
const { parameters } = simulator.model;
const chosen = parameters.map((parameter) => trueValue(parameter, random));
const drawn = simulator.redrawDeviations(
  parameters.map(({ start }, place) => chosen[place] ?? start),
  random,
);
const truth = parameters.map(({ name }, place) => ({
  name,
  value: Number((chosen[place] ?? drawn[place]).toPrecision(5)),
}));
const { data } = simulator.observe(
  truth.map(({ value }) => value),
  random,
);

writeTables(join(root, dataFolder), {
  'catches.csv': data.catches,
  'shrimp-effort.csv': data.effort,
  'indices.csv': data.indices,
  'ages.csv': data.ageCompositions.filter(({ groups, quantity }) => !groups && quantity !== 'kill'),
  'shrimp-ages.csv': data.ageCompositions.filter(({ quantity }) => quantity === 'kill'),
  'ages-by-stock.csv': data.ageCompositions.filter(({ groups }) => groups),
  'lengths.csv': data.lengthCompositions,
  'truth.csv': truth,
});
console.log(`Wrote ${dataFolder}, which is simulated.`);
