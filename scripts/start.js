// Takes the bundled Gulf model, whose data are simulated, from its fit to its report.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from './install.js';

const run = 'runs/porch-2004-model-1';
const steps = [
  ['fit', 'models/porch-2004/model-1.yaml', '--out', run],
  ['refpoints', run],
  ['project', run],
  ['report', run],
];

for (const step of steps) {
  console.log(`\n$ otolith ${step.join(' ')}`);
  const { status } = spawnSync(process.execPath, ['dist/otolith.js', ...step], { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
console.log(`\nOpen the report in a browser: ${join(root, run, 'report.html')}`);
