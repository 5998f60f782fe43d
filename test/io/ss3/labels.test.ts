import { expect, it } from 'vitest';
import { describeShared, sharedPath } from '../../shared.js';
import { mislabelled } from './labels.js';

describeShared("a parameter has the label of SS3's report", () => {
  it.each(['vermilion-snapper', 'ss3-tests/Simple_with_Discard'])('in %s', (name) => {
    expect(mislabelled(sharedPath('data', name))).toEqual([]);
  });
});
