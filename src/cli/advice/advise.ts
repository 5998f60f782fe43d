import { presetNames } from '../../advice/committee/presets.js';
import { committeeTables } from '../../advice/committee/tables.js';
import { meanings } from '../../advice/reference-points/describe.js';
import { readSettings } from '../../commands/advice/advice-settings.js';
import { adviseUnder } from '../../commands/advice/advise.js';
import { openRun } from '../../io/run/run.js';
import { committeeSettings } from '../../spec/advice.js';
import { runArgument } from '../batch.js';
import { command } from '../command.js';
import { choice } from '../options.js';
import { basisFlags, flaggedSettings } from './advice-options.js';
import { limitFlags, flaggedLimits, runProgress } from './project-options.js';
import { describeRebuilding, tableText } from './words.js';
import { statusCell } from '../../diagnostics/verdict/words.js';
import { verdictText } from './verdict.js';

export default command({
  description:
    'Settings come from the model, then the preset, each --with file and the other flags. The run keeps them for report and compare.',
  arguments: { run: runArgument },
  options: { preset: choice(presetNames, "A council's conventions."), ...basisFlags, ...limitFlags },
  examples: [
    'otolith advise runs/base --preset gulf',
    'otolith advise runs/base --preset gulf --spr 0.26 --rebuild-by 2032 --with requests.yaml',
    'otolith advise runs/base --preset south-atlantic --status spr --p-star 0.4',
    'otolith advise runs/base --p-star 0.4 --runs 1000',
  ],
  run({ run: path, preset, ...flags }, terminal) {
    const run = openRun(path);
    const settled = flaggedLimits(
      flaggedSettings(run.spec, readSettings(run.spec, { preset, with: flags.with }, committeeSettings), flags),
      flags,
    );
    const result = adviseUnder(run, settled, {
      posterior: flags.posterior,
      bootstrap: flags.bootstrap,
      onProgress: runProgress(terminal),
    });
    for (const warning of result.warnings) terminal.warn(warning);
    const { adviceVerdict, settingsName, assumptions, projections, converged } = result;
    const paragraphs = [
      verdictText(adviceVerdict),
      [`Advice under ${settingsName}`, ...assumptions.map((assumption) => `- ${assumption}`)].join('\n'),
      ...committeeTables(result, (fact) => statusCell(fact, adviceVerdict)).map(tableText),
      ...(projections.rebuilding.needed ? [describeRebuilding({ ...projections, adviceVerdict })] : []),
      [
        meanings.status,
        `${meanings.ofl} ${meanings.abc}`,
        `Every year and scenario is in ${run.pathOf('advice.csv')}, with the sectors in advice-sectors.csv.`,
      ].join('\n'),
    ];
    return { json: result, text: paragraphs.join('\n\n'), converged };
  },
});
