import { replicatesTable } from '../../advice/committee/tables.js';
import type { Projections, ScenarioResult } from '../../advice/index.js';
import { meanings, spawningInWords, spawningName } from '../../advice/reference-points/describe.js';
import { readSettings } from '../../commands/advice/advice-settings.js';
import { projectUnder } from '../../commands/advice/project.js';
import { openRun } from '../../io/run/run.js';
import { basisFlags, flaggedSettings } from './advice-options.js';
import { runArgument } from '../batch.js';
import { command } from '../command.js';
import { flaggedProjections, projectionFlags, runProgress } from './project-options.js';
import { formatTable } from '../table.js';
import { verdictText } from './verdict.js';
import { describeRebuilding, tableText } from './words.js';

const yearsShown = 16;

/** Columns that no row fills are left out. */
function filledTable(rows: Record<string, unknown>[]): string {
  const filled = Object.keys(rows[0]).filter((key) => rows.some((row) => row[key] !== undefined));
  return formatTable(rows, { headings: Object.fromEntries(filled.map((key) => [key, key])) });
}

function yearTable({ years, stochastic }: ScenarioResult, ssb: string): string {
  const rows = years.map((year, place) => ({
    year: year.year,
    F: year.fishingMortality,
    [ssb]: year.spawningOutput,
    [`${ssb} / target`]: year.targetRatio,
    landings: year.landings,
    'dead discards': year.deadDiscards,
    asked: year.asked,
    taken: year.taken,
    'limited by': year.limitedBy,
    OFL: year.overfishingLimit,
    ABC: year.acceptableCatch,
    'P(overfishing)': stochastic?.[place].probability.overfishing.toFixed(2),
    'P(overfished)': stochastic?.[place].probability.overfished.toFixed(2),
    'P(rebuilt)': stochastic?.[place].probability.rebuilt.toFixed(2),
  }));
  return filledTable(rows.filter((_, place) => place < yearsShown || place === rows.length - 1));
}

function scenarioTable({ scenarios, units }: Projections): string {
  const ssb = spawningName(units);
  const rows = scenarios.map(({ name, reference, years, rebuildYear, stochastic }) => {
    const last = years[years.length - 1];
    return {
      scenario: name,
      benchmarks: reference ? 'own' : 'base',
      [`${ssb} in ${last.year}`]: last.spawningOutput,
      [`${ssb} / target`]: last.targetRatio,
      landings: last.landings,
      'at target from': rebuildYear ?? null,
      'P(overfished)': stochastic?.at(-1)?.probability.overfished.toFixed(2),
      'P(rebuilt)': stochastic?.at(-1)?.probability.rebuilt.toFixed(2),
    };
  });
  return filledTable(rows);
}

function describeQuotas({ scenarios, definition }: Projections): string[] {
  return scenarios.flatMap(({ name, quotaCounts }) => {
    const unlike = quotaCounts === definition.yield ? '' : ', which is not what the OFL counts';
    return quotaCounts === undefined ? [] : `The quota of "${name}" counts ${quotaCounts}${unlike}.`;
  });
}

export default command({
  description: "Settings come from the model's projections, or an SS3 model's forecast file. Flags override them.",
  arguments: { run: runArgument },
  options: {
    ...projectionFlags,
    ...basisFlags,
  },
  examples: [
    'otolith project runs/base',
    'otolith project runs/base --to 2040 --f 0.75xspr,rebuild --quota 5000 --effort shrimp=0.6@2020',
    'otolith project runs/base --runs 1000 --p-star 0.4',
  ],
  run({ run: path, ...flags }, terminal) {
    const run = openRun(path);
    const settled = flaggedProjections(
      flaggedSettings(run.spec, readSettings(run.spec, { with: flags.with }), flags),
      flags,
    );
    const result = projectUnder(run, settled, {
      posterior: flags.posterior,
      bootstrap: flags.bootstrap,
      onProgress: runProgress(terminal),
    });
    for (const warning of result.warnings) terminal.warn(warning);
    const { scenarios, definition, units, converged } = result;
    const paragraphs = [
      verdictText(result.adviceVerdict),
      `Scenario "${scenarios[0].name}": ${scenarios[0].description}\n${yearTable(scenarios[0], spawningName(units))}`,
      scenarioTable(result),
      ...(result.stochastic?.status ? [tableText(replicatesTable(result))] : []),
      describeRebuilding(result),
      [
        `The target, the maximum fishing mortality threshold (MFMT) and the OFL stand on ${result.reference.label}.`,
        scenarios[0].years.some((year) => year.acceptableCatch !== undefined)
          ? `${meanings.ofl} ${meanings.abc}`
          : meanings.ofl,
        `F is ${definition.fishingMortality}.`,
        `The OFL counts ${definition.yield}. Catch is in ${units.weight}. ${spawningInWords(units)}`,
        ...describeQuotas(result),
        `Every year is in ${run.pathOf('projection.csv')}, with catches in projection-totals.csv and projection-fleets.csv.`,
      ].join('\n'),
    ];
    return { json: result, text: paragraphs.join('\n\n'), converged };
  },
});
