import type { JuvenileCase } from '../../studies/juveniles/results.js';
import { juveniles } from '../../commands/studies/juveniles.js';
import { command } from '../command.js';
import { text } from '../options.js';
import { formatTable } from '../table.js';

function curvesTable(cases: JuvenileCase[], state: 'unfished' | 'fished'): string {
  const rows = cases.map((entry) => ({
    ...entry,
    ...entry[state],
    ...entry[state].maximumExcess,
    r0: entry[state].recruits,
  }));
  const curve = { beta: 'beta', alpha: 'alpha', steepness: 'steepness', r0: 'R0', excess: 'MER', spr: 'SPR at MER' };
  const ratios = { recruitsRatio: 'R0 / unfished', excessRatio: 'MER / unfished' };
  return formatTable(rows, { headings: { name: 'case', ...curve, ...(state === 'fished' ? ratios : {}) } });
}

function comparisonsTable(cases: JuvenileCase[]): string[] {
  const rows = cases.flatMap(({ name, relative }) => (relative ? { name, ...relative } : []));
  const headings = { name: 'case', to: 'against', excessRatio: 'ratio of fished MER' };
  return rows.length > 0 ? [`Comparisons\n${formatTable(rows, { headings, digits: 5 })}`] : [];
}

function stagesTable(cases: JuvenileCase[]): string {
  const rows = cases.flatMap(({ name, stages, fished }) =>
    fished.stages.map((fate, place) => ({ ...stages[place], ...fate, name: place === 0 ? name : '' })),
  );
  const terms = { name: 'case', stage: 'stage', bevertonHolt: 'B', ricker: 'A' };
  const fates = { start: 'start', survivors: 'survivors', bycatch: 'bycatch', averageNaturalMortality: 'average M' };
  return formatTable(rows, { headings: { ...terms, ...fates } });
}

export default command({
  description:
    'Gives the stock-recruit curve of any sequence of stages, with and without their fishing, and its maximum excess ' +
    'recruitment (MER). It can calibrate early, throughout and late compensation to one unfished curve.',
  arguments: { file: 'A YAML file of stages.' },
  options: { out: text('folder', 'Where to write the results, their tables and their figures.') },
  examples: ['otolith juveniles example:brooks-powers-2007 --out runs/juveniles'],
  async run({ file, out }, terminal) {
    const result = await juveniles(file, { out });
    const { cases, warnings } = result;
    warnings.forEach(terminal.warn);
    const sections = [
      `One year class, fished\n${stagesTable(cases)}`,
      `Unfished\n${curvesTable(cases, 'unfished')}`,
      `Fished\n${curvesTable(cases, 'fished')}`,
      ...comparisonsTable(cases),
    ];
    return { json: result, text: sections.join('\n\n') };
  },
});
