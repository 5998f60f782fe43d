import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { enableProdMode } from '@tensorflow/tfjs-core';
import { beforeAll, expect, it } from 'vitest';
import { fit } from '../../../src/index.js';
import { packagePath } from '../../../src/io/files/package.js';
import { readModel } from '../../../src/io/model/read.js';
import { buildModel, traceModel } from '../../../src/model/model.js';
import { compileObjective, compileOnTfjs } from '../../../src/tensor/index.js';
import { scratchFolder } from '../../folders.js';
import { describeUnless } from '../../shared.js';
import { expectClose, gradientAt } from '../../tensor/close.js';
import { tools, toolsMissing } from '../../tools.js';

/** A project with the built package and tfjs-node side by side, as npm leaves them. */
function projectWithTfjsNode() {
  const project = scratchFolder();
  for (const name of ['package.json', 'dist', 'models'])
    cpSync(packagePath(name), join(project, 'node_modules/otolith', name), { recursive: true });
  mkdirSync(join(project, 'node_modules/@tensorflow'));
  symlinkSync(tools.tfjsNode, join(project, 'node_modules/@tensorflow/tfjs-node'));
  return project;
}

describeUnless(toolsMissing, 'tfjs-node on its native library', () => {
  beforeAll(() => {
    enableProdMode();
    createRequire(import.meta.url)(tools.tfjsNode);
  });

  it.each(['example:starter', 'example:porch-2004/model-1'])('has our objective and gradient of %s', async (name) => {
    const model = buildModel(readModel(name));
    // Away from the starting values, where every deviation is 0.
    const point = Float64Array.from(model.parameters, ({ start }, place) => start || 0.2 * Math.sin(place));
    const build = (values) => traceModel(model, values).objective;
    const [ours, native] = [compileObjective(point.length, build), await compileOnTfjs(point.length, build)];
    // Single precision has seven digits, and sums over years, ages and fleets lose some.
    expectClose([native.value(point)], [ours.value(point)], 1e-5);
    expectClose(gradientAt(native, point), gradientAt(ours, point), 1e-4);
    native.dispose();
  });

  it.each([
    ['this Node', process.execPath],
    ['the newest long-term Node', tools.newestNode],
  ])("reaches the default backend's optimum on %s, and prints only its progress", async (_, node) => {
    const command = 'node_modules/otolith/dist/otolith.js fit example:starter --backend tfjs-node --json'.split(' ');
    const { status, stdout, stderr } = spawnSync(node, command, { cwd: projectWithTfjsNode(), encoding: 'utf8' });
    expect([status, stderr.replace(/^Phase .*\n/gm, '')]).toEqual([0, '']);
    const { results } = await fit('example:starter', { out: scratchFolder() });
    expect(JSON.parse(stdout).objective).toBeCloseTo(results.objective, 6);
  });
});
