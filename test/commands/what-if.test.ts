import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { assumptionChoices } from '../../src/commands/what-if/assumptions.js';
import { managementChoices } from '../../src/commands/what-if/management.js';
import { answerOf, answerTo, pin, question, recipeOf, refit } from '../../src/commands/what-if/what-if.js';
import { advise, fit, openRun } from '../../src/index.js';
import { fileSystem, useFileSystem } from '../../src/io/files/file-system.js';
import { memoryFileSystem } from '../../src/io/files/memory.js';
import { packagePath } from '../../src/io/files/package.js';
import { removePath, writeAtomically } from '../../src/io/files/write.js';
import { filesIn, otolith } from '../folders.js';

const onDisk = fileSystem();
beforeAll(async () => {
  const models = filesIn(packagePath('models'));
  const estimated = 'stocks: { snapper: { naturalMortality: { value: 0.2, min: 0.05, max: 0.6, phase: 3 } } }';
  useFileSystem(memoryFileSystem({ ...models, 'free-m.yaml': estimated }));
  await fit('starter', { overlays: ['free-m.yaml'], out: 'snapper', hessian: false });
  await fit('gazey-2004.yaml', { out: 'gulf' });
  await advise('gulf', { preset: 'gulf' });
});
afterAll(() => useFileSystem(onDisk));

/** The page's answer, once its recipe has given the same on the command line. */
async function asked(name, management, assumptions = {}) {
  const base = question(openRun(name));
  const recipe = recipeOf(base, { management, assumptions });
  const fitted = recipe.files.length > 1 ? question(await refit(base, assumptions)) : base;
  const answer = answerTo(recipe, base, fitted);

  const kept = base.run.has('advice.json') && base.run.readBytes('advice.json');
  for (const file of recipe.files) writeAtomically(file.name, file.text);
  let printed;
  for (const command of recipe.commands) printed = await otolith(...command.split(' ').slice(1), '--json');
  if (kept) base.run.writeBytes('advice.json', kept);
  else removePath(`${name}/advice.json`);
  const [{ years, status }] = JSON.parse(printed.stdout).scenarios;
  expect(answer.advised.status.threshold / status.threshold).toBeCloseTo(1, 7);
  years.forEach(({ abc }, place) => expect(answer.advised.years[place].abc / abc).toBeCloseTo(1, 7));
  return { ...answer.advised, base, recipe, fitted, advice: JSON.parse(printed.stdout) };
}

describe('a change of management', () => {
  it('gives the target, the buffer and the shares that were asked for', async () => {
    const { years, advice } = await asked('snapper', {
      target: { reference: 'spr', fraction: 0.4 },
      buffer: { pStar: 0.4, logSd: 0.5 },
      allocation: { commercial: 30, recreational: 70 },
    });
    expect(advice.benchmark.spr).toBeCloseTo(0.4, 8);
    // The 40th percentile of the standard normal is −0.2533471.
    expect(years[0].abc / years[0].ofl).toBeCloseTo(Math.exp(-0.2533471 * 0.5), 6);
    expect(years[3].sectors.map(({ abc }) => abc / years[3].abc)).toEqual([
      expect.closeTo(0.3, 6),
      expect.closeTo(0.7, 6),
    ]);
  });

  it('takes a quota from its first year, and fishes as the base until then', async () => {
    const { years, base } = await asked('snapper', { quota: 900, from: 2028 });
    const own = answerOf(base, 'Base').advised.years;
    expect(years.slice(0, 4).map((year) => year.yield)).toEqual(
      [own[0].yield, own[1].yield, 900, 900].map((value) => expect.closeTo(value, 4)),
    );
  });

  it('takes the ABC in place of a base that has a quota', async () => {
    await advise('snapper', { projections: { scenarios: { tac: { quota: 500 } } } });
    const { years, base } = await asked('snapper', { quota: 'abc' });
    expect(managementChoices(base.own()).otherRule).toContain('500');
    expect(years[2].yield / years[2].abc).toBeCloseTo(1, 6);
    removePath('snapper/advice.json');
  });

  it("is a council's request, under the run's preset", async () => {
    const changes = {
      sizeLimit: { fleets: ['directed'], size: 18, replacesRetention: false },
      bycatchEffort: { fleets: ['shrimp'], multiplier: 0.5 },
      recruitment: { multiplier: 0.8 },
    };
    const { years, recipe, base } = await asked('gulf', changes);
    expect(recipe.commands).toEqual(['otolith advise gulf --preset gulf --with what-if-advice.yaml']);
    expect(managementChoices(base.own())).toMatchObject({
      directed: ['directed'],
      bycatch: ['shrimp'],
      lengthUnit: 'in',
    });
    const requests = {
      sizeLimits: { fleets: ['directed'], sizes: [18] },
      bycatchEffort: { multipliers: [0.5] },
      recruitment: [{ multiplier: 0.8 }],
    };
    const { scenarios } = await advise('gulf', { preset: 'gulf', requests, projections: { stochastic: { runs: 2 } } });
    expect(years.at(-1).abc / scenarios.at(-1).years.at(-1).abc).toBeCloseTo(1, 7);
  });

  it('stands on whatever settings the run has kept', async () => {
    const kept = await advise('gulf', { preset: 'gulf', referencePoints: { fleets: { shrimp: { multiplier: 0.2 } } } });
    const { years } = await asked('gulf', { recruitment: { multiplier: 1 } });
    expect(years.at(-1).abc / kept.scenarios[0].years.at(-1).abc).toBeCloseTo(1, 7);
  });
});

it('a change of the model multiplies the estimate of M, fixes steepness and weighs the data, and can be pinned', async () => {
  const run = openRun('snapper');
  const { key } = assumptionChoices(run).sources.find(({ label }) => label === 'video');
  const { advice, fitted, base, recipe, years } = await asked(
    'snapper',
    {},
    { mortality: 1.2, steepness: 0.7, weights: { [key]: 2 } },
  );
  const estimate = run.fit.parameters.find(({ name }) => name.endsWith('naturalMortality')).value;
  expect(advice.lifeHistory).toMatchObject([
    { naturalMortality: expect.closeTo(1.2 * estimate, 8), steepness: expect.closeTo(0.7, 8) },
  ]);
  expect(fitted.run.fit.parameters).toHaveLength(run.fit.parameters.length - 1);
  expect(fitted.run.spec.fleets.video.observations.index.weight).toBe(2);

  await pin(recipe, base, 'pinned');
  expect(answerOf(question(openRun('pinned')), '').advised.years[0].ofl / years[0].ofl).toBeCloseTo(1, 7);
  expect(openRun('pinned').readText('recipe/commands.txt')).toContain('otolith fit snapper --with');
});
