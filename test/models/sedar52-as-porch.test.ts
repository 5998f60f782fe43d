import { expect, it } from 'vitest';
import { readModel } from '../../src/io/model/read.js';
import { spawningOutput } from '../../src/model/history/totals.js';
import { sum } from '../../src/tensor/index.js';
import { expectClose, valuesOf } from '../models.js';
import { describeShared, sharedPath } from '../shared.js';

describeShared('the overlay on SEDAR 52', () => {
  it("gives two stocks with the original's life history, three seasons and mixing", () => {
    const folder = sharedPath('data', 'sedar52-red-snapper');
    const [original, recast] = [[], ['models/sedar52-as-porch.yaml']].map((overlays) =>
      readModel(folder, { overlays }),
    );
    expect([Object.keys(recast.stocks), Object.keys(recast.recruitment), recast.seasons]).toEqual([
      ['east', 'west'],
      ['east', 'west'],
      3,
    ]);
    expect(recast.data).toEqual(original.data);

    // Unfished spawn per recruit depends on neither seasons nor movement.
    const [before, after] = [original, recast].map((spec) => {
      const { spawn, recruits } = valuesOf(spec, ({ scope, history }) => ({
        spawn: sum(spawningOutput(scope, history), [1, 2]),
        recruits: sum(history.initial.recruits),
      }));
      return spawn[0] / recruits[0];
    });
    expectClose([after], [before]);
  });
});
