import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../../src/io/files/package.js';
import { scratchFolder } from '../../folders.js';
import { describeUnless } from '../../shared.js';
import { expectClose } from '../../tensor/close.js';
import { tools, toolsMissing } from '../../tools.js';

function assess(node: string) {
  const cwd = scratchFolder();
  function otolith(...args: string[]) {
    const command = ['--throw-deprecation', packagePath('dist', 'otolith.js'), ...args, '--json'];
    const { status, stdout, stderr } = spawnSync(node, command, { cwd, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    expect(stderr).not.toMatch(/\(node:\d+\)|unrecognized flag/);
    return JSON.parse(stdout);
  }
  const { objective } = otolith('fit', 'example:starter', '--out', 'run');
  const { mohnsRho, failures } = otolith('retro', 'run', '--peels', '2', '--workers', '2');
  expect(failures).toEqual([]);
  return {
    otolith,
    read: (name) => readFileSync(join(cwd, 'run', name), 'utf8'),
    figures: [objective, ...Object.values(mohnsRho)],
  };
}

describeUnless(toolsMissing, 'the newest long-term Node', () => {
  it('fits and runs a batch as this Node does, and writes both reports', () => {
    const { otolith, read, figures } = assess(tools.newestNode);
    expectClose(figures, assess(process.execPath).figures, 1e-8);
    otolith('report', 'run');
    otolith('report', 'run', '--format', 'docx');
    expect(read('report.html')).toMatch(/Mohn/);
    expect(read('report.docx')).toMatch(/^PK[^]*word\/media\/\w+\.png/);
  });
});
