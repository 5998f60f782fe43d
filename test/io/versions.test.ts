import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readDiagnostics } from '../../src/commands/diagnostics/diagnostics-files.js';
import { fit } from '../../src/commands/models/fit.js';
import { readModel } from '../../src/io/model/read.js';
import { openRun } from '../../src/io/run/run.js';
import { otolith, scratchFolder } from '../folders.js';

/** A run as the first release wrote it, with its model files. It is never to be written again. */
const stored = fileURLToPath(new URL('../fixtures/version-1/run', import.meta.url));

it('a run and a model file of format version 1 open, and mean what they meant', async () => {
  const { spec, results, fit: old } = openRun(stored);
  const model = join(stored, results.inputs.model);
  expect(readModel(model)).toEqual(spec);
  expect(old.covariance).toHaveLength(old.parameters.length ** 2);
  const again = await fit(model, { out: scratchFolder() });
  expect(again.results.objective).toBeCloseTo(results.objective, 8);
  expect(again.results.final.spawningOutput.standardError / results.final.spawningOutput.standardError).toBeCloseTo(
    1,
    4,
  );
});

it.each(['refpoints', 'residuals'])('%s works on a run of format version 1', async (command) => {
  const copy = scratchFolder();
  cpSync(stored, copy, { recursive: true });
  expect(await otolith(command, copy)).toMatchObject({ status: 0 });
});

it('a run of format version 2 opens with its stamped results, which a new fit removes', async () => {
  const copy = scratchFolder();
  cpSync(join(stored, '../../version-2/run'), copy, { recursive: true });
  const { spec, fit: later } = openRun(copy);
  expect(spec).toEqual(openRun(stored).spec);
  expect(later.objective).toBeCloseTo(openRun(stored).fit.objective, 8);
  expect(later.covariance).toHaveLength(later.parameters.length ** 2);
  expect(readDiagnostics(copy).residuals).toBeDefined();
  await fit(copy, { out: copy, evaluate: true });
  expect(readdirSync(copy).filter((name) => /residuals|edited/.test(name))).toEqual([]);
});
