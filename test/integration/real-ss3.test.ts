import { existsSync, readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { gapsOf, excesses } from '../io/ss3/gaps.js';
import { describeShared, sharedPath } from '../shared.js';

describeShared("real SS3 3.30 assessments, at SS3's estimates", () => {
  const folder = (...parts: string[]) => sharedPath('data', 'real-ss3', ...parts);
  const all = existsSync(folder()) ? readdirSync(folder()) : [];
  const models = all.filter((name) => existsSync(folder(name, 'ss3-output', 'ss3.par')));

  it('are all there', () => expect(models.length).toBeGreaterThanOrEqual(26));

  it.each(models)("%s has SS3's objective, history, forecast and reference points", (name) => {
    expect(excesses(gapsOf(folder(name)))).toEqual([]);
  });
});
