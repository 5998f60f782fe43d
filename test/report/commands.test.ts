import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { compare } from '../../src/commands/diagnostics/compare.js';
import { discards } from '../../src/commands/studies/discards.js';
import { fit } from '../../src/commands/models/fit.js';
import { juveniles } from '../../src/commands/studies/juveniles.js';
import { project } from '../../src/commands/advice/project.js';
import { refpoints } from '../../src/commands/advice/refpoints.js';
import { report } from '../../src/commands/report.js';
import { pageHtml } from '../../src/report/page/page.js';
import { runPage } from '../../src/report/run/report.js';
import { subjectOf } from '../../src/report/run/subject.js';
import { adviceVerdictOf } from '../../src/diagnostics/verdict/verdict.js';
import { buildModel } from '../../src/model/model.js';
import { otolith, scratchFolder } from '../folders.js';
import { expectClose, smallFleet, smallModel, smallPool } from '../models.js';
import { evaluatedPage, pageAt, readPage } from './pages.js';

describe('the report of a fitted run', () => {
  let run;
  beforeAll(async () => (run = await fit('example:starter', { out: scratchFolder() })));

  it('opens with the verdict and the status, from nothing but the fit, and saves nothing else', async () => {
    const before = run.list();
    const { status, stdout } = await otolith('report', run.path);
    expect(status).toBe(0);
    expect(stdout).toContain(run.pathOf('report.html'));
    expect(run.list().filter((name) => !before.includes(name))).toEqual(['report.html']);

    const page = pageAt(run.pathOf('report.html'));
    const { status: standing } = await refpoints(run);
    expect(page.sections[0]).toBe('Verdict and stock status');
    expect(page.opening).toContain('The fit converged');
    expect(page.opening).toContain(standing.overfished ? '✗ Overfished' : '✓ Not overfished');
    expect(page.opening).toContain(standing.overfishing ? '✗ Overfishing' : '✓ No overfishing');
    expect(page.rows('Stock status', { Quantity: 'F current / MFMT' })[0].Estimate).toBe(standing.fRatio);
    expect(page.html).toContain('<code>otolith project</code>');

    const { value, standardError } = run.fit.totals.at(-1).spawningOutput;
    const { lower, upper } = page.rows('The population through time', { panel: 'Spawning biomass', year: 2025 })[0];
    expect(Math.sqrt(lower * upper) / value).toBeCloseTo(1, 4);
    expect(Math.log(upper / value) / 1.96).toBeCloseTo(Math.sqrt(Math.log(1 + (standardError / value) ** 2)), 4);
  });

  it('shows saved advice in place of its own', async () => {
    await refpoints(run, { referencePoints: { spr: 0.45 } });
    await project(run, { projections: { to: 2030, scenarios: { rest: { f: 'none' } } } });
    const page = pageAt((await report(run)).path);
    expect(page.rows('Reference points', { Point: 'F at 45% SPR' })[0].SPR).toBeCloseTo(0.45, 6);
    expect(page.rows('Scenarios').map((row) => row.Scenario)).toEqual(['rest']);
  });

  it('says first that a fit did not converge, and then calls no status good', () => {
    const verdict = {
      ...run.fit.verdict,
      outcome: 'not-converged',
      message: 'Not converged: the largest gradient is 2.',
    };
    const points = run.readJson('refpoints.json');
    const status = { ...points.status, overfished: false, overfishing: false, pools: [] };
    const unconverged = { ...run.fit, converged: false, verdict };
    const page = readPage(
      pageHtml(
        runPage(
          subjectOf({
            results: run.results,
            model: buildModel(run.spec),
            fit: unconverged,
            adviceVerdict: adviceVerdictOf({ ...run, fit: unconverged }),
            referencePoints: { result: { ...points, status } },
            projections: {},
            diagnostics: { profiles: [] },
          }),
        ),
      ),
    );
    expect(page.document.querySelector('.notice').textContent).toMatch(
      /^✗ This fit cannot bear adviceThe fit did not converge/,
    );
    expect(page.document.querySelectorAll('.good')).toHaveLength(0);
  });

  it('is compared with another run, in the units of the first', async () => {
    const other = await fit('example:starter', { out: scratchFolder(), evaluate: true });
    const page = pageAt((await compare([run, other], { out: scratchFolder() })).page);
    const [objectives] = page.rows('Likelihood components', { Component: 'Objective' });
    expect(Object.values(objectives).slice(1)).toEqual([run.fit.objective, other.fit.objective]);
    expect(page.labels('The runs through time').join()).toMatch(/not converged.*tonnes/);
  });
});

it('says why there is no status where the settings give none, and still draws the rest', async () => {
  const page = await evaluatedPage(smallModel({ referencePoints: { unsupported: ['Fishing by moonlight.'] } }));
  expect(page.opening).toMatch(/Stock status is not known.*moonlight.*otolith refpoints/s);
  expect(page.opening).toContain('no standard errors');
  expect(page.written.warnings[0]).toContain('moonlight');
  expect(page.rows('The population through time')).not.toHaveLength(0);
});

it('does not call a collapsed stock "not overfished" because its target is 0', async () => {
  const fleets = {
    line: smallFleet(),
    trawl: smallFleet({ type: 'bycatch', fishing: { method: 'effort', effort: 3 } }),
  };
  const { opening } = await evaluatedPage(
    smallModel({ fleets, recruitment: { snapper: smallPool({ steepness: 0.21 }) } }),
  );
  expect(opening).toContain('! Not defined');
  expect(opening).not.toContain('Not overfished');
});

it('refuses a folder that is not a run', async () => {
  expect(await otolith('report', scratchFolder())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a run'),
  });
});

it('draws each case of young fish on its own closed-form curve', async () => {
  const out = scratchFolder();
  const { cases } = await juveniles('example:brooks-powers-2007', { out });
  const { name, fished } = cases.find(({ form }) => form === 'beverton-holt');
  const page = pageAt(join(out, 'juveniles.html'));
  const curve = page.rows('Recruits against eggs', { panel: name, series: 'Fished' });
  const expected = curve.map(({ eggs }) => (fished.beta * eggs) / (1 + fished.alpha * eggs));
  expectClose(
    curve.map(({ value }) => value),
    expected,
    1e-5,
  );
  expect(new Set(page.rows('Survivors by age').map(({ panel }) => panel)).size).toBe(cases.length);
});

it("draws Martell's four isopleths for each case", async () => {
  const out = scratchFolder();
  const { cases } = await discards('example:martell-2012', {
    out,
    f: { from: 0.1, to: 0.3, step: 0.1 },
    sizeLimits: { from: 60, to: 80, step: 10 },
  });
  const page = pageAt(join(out, 'discards.html'));
  for (const { name, grid } of cases) {
    const rows = page.rows(`Isopleths: ${name}`, { series: 'Grid' });
    expect(rows).toHaveLength(4 * 9);
    expectClose(
      rows.slice(0, 9).map(({ value }) => value),
      grid.map((point) => point.yield),
      1e-5,
    );
  }
  expect(page.html).not.toMatch(/NaN|undefined/);
});
