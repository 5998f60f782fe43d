import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { rivalWarnings } from '../../src/diagnostics/rival-optima.js';
import { fit, openRun } from '../../src/index.js';
import '../batch/in-process.js';
import { otolith, scratchFolder } from '../folders.js';

describe('a thorough fit', () => {
  it('replaces an earlier run only at its end, and keeps what it found for the report', async () => {
    const out = join(scratchFolder(), 'run');
    const plain = await fit('example:starter', { out, hessian: false });
    const controller = new AbortController();
    const options = { out, thorough: true, signal: controller.signal, onStarts: () => controller.abort() };
    const stopped = await fit('example:starter', options);
    expect(stopped.results.verdict.outcome).toBe('interrupted');
    expect(stopped.results.objective).toBeCloseTo(plain.results.objective, 6);
    expect(openRun(out).results).toEqual(plain.results);

    const { status, stdout } = await otolith('fit', 'example:starter', '--thorough', '--starts', '2', '--out', out);
    expect([status, stdout]).toEqual([0, expect.stringContaining('The search from 2 more starts found no')]);
    const run = openRun(out);
    expect(run.results.verdict.hessian).toBe('positive-definite');
    expect(run.readJson('thorough.json')).toMatchObject({ optima: [{ isBase: true, replicates: [1, 2] }] });
    expect(run.has('batches')).toBe(false);
    await otolith('report', out);
    expect(run.readText('report.html')).toContain('The search from 2 more starts');
  });

  it.each([
    [['--starts', '5'], '--starts has no effect without --thorough'],
    [['--thorough', '--evaluate'], 'cannot be --thorough'],
    [['--thorough', '--starts', '0'], 'starts'],
  ])('refuses %j', async (flags, message) => {
    const { status, stderr } = await otolith('fit', 'example:starter', '--out', scratchFolder(), ...flags);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  it('warns of the optimum of nearly equal fit whose advice differs most', () => {
    const at = (objective, spawn, f) => ({ objective, trends: { spawningOutput: [9, spawn], fishingMortality: [f] } });
    const harmless = [at(101, 4.2, 0.21), at(100, 4, 0.2), at(120, 1, 0.9)];
    expect(rivalWarnings(harmless)).toEqual([]);
    expect(rivalWarnings([...harmless, at(102, 5, 0.2), at(103, 2, 0.3)])).toEqual([
      expect.stringContaining('higher by 3.00 has 0.50 times the final spawning biomass and 1.50 times the final F'),
    ]);
  });
});
