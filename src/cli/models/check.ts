import { check } from '../../commands/models/check.js';
import { command } from '../command.js';
import { modelArgument, overlayFlag } from './model-options.js';

export default command({
  description: 'Lists every problem with its file and line, and evaluates the model once at its starting values.',
  arguments: { model: modelArgument },
  options: { with: overlayFlag },
  examples: ['otolith check my-model', 'otolith check ss3-folder --with low-m.yaml'],
  async run({ model, with: overlays }, terminal) {
    const summary = await check(model, { overlays });
    summary.warnings.forEach(terminal.warn);
    const { name, years, ages, rows } = summary;
    const facts = {
      years: `${years.first} to ${years.last}`,
      seasons: summary.seasons,
      ages: `${ages.first} to ${ages.last}`,
      stocks: summary.stocks.join(', '),
      [`${summary.habitatWord ?? 'habitat'}s`]: summary.habitats.join(', '),
      fleets: summary.fleets.join(', '),
      rows:
        Object.entries(rows)
          .map(([table, count]) => `${count} ${table}`)
          .join(', ') || 'none',
      parameters: summary.parameters,
      objective: `${summary.objective.toFixed(4)} at the starting values`,
    };
    const lines = Object.entries(facts).map(([label, fact]) => `  ${label.padEnd(12)}${fact}`);
    return { json: summary, text: [`${name}: ready to fit.`, ...lines].join('\n') };
  },
});
