import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { prepareFit } from '../../src/estimate/index.js';
import { readSs3 } from '../../src/io/formats/ss3/index.js';
import { parseSpec } from '../../src/spec/parse.js';
import { describeShared, sharedPath } from '../shared.js';

/** The model at its control file's values, whatever the case of its files' names. */
function specOf(name: string) {
  const folder = sharedPath('data', 'real-ss3', name);
  const read = (wanted: string) => {
    const file = readdirSync(folder).find((each) => each.toLowerCase() === wanted.toLowerCase());
    const text = file && readFileSync(join(folder, file), 'latin1');
    // The third setting of a starter file may ask for the par file's values.
    let setting = 0;
    return /^starter/i.test(wanted)
      ? text.replace(/^[ \t]*[^#\s].*$/gm, (line) => (++setting === 3 ? '0' : line))
      : text;
  };
  return parseSpec(readSs3({ read }, {}).spec);
}

describeShared('real assessments, from their control files', () => {
  // The objectives at which SS3 3.30.25 ends from the same values.
  it.each([
    ['bonito-peru', 75.623],
    ['crab-wales', 206.4038],
    ['herring-cbaltic', 1129.2147],
    ['sardine-iberian', 160.4383],
    ['sedar45-vs-330', 139.8],
    ['sedar84-pr-yts-rw4', 274.2455],
    ['sedar84-prsttj-yts-rw2', 609.0221],
    ['sedar84-stx-parrot', 60.7688],
    ['toothfish-chile', 65.6868],
    ['yellowtail-fl', 809.7122],
  ])("%s converges at SS3's objective or a lower one", async (name, objective) => {
    const fit = await prepareFit(specOf(name)).optimise({ hessian: false });
    expect(fit.converged).toBe(true);
    expect(fit.objective).toBeLessThan(objective + 0.05);
  });
});
