import { InvalidArgumentError } from 'commander';
import type { DiscardsResult } from '../../studies/discards/results.js';
import { spawningInWords, spawningName } from '../../advice/reference-points/describe.js';
import { discards } from '../../commands/studies/discards.js';
import type { Axis } from '../../spec/studies/discards.js';
import { command } from '../command.js';
import { nameList, text, type Flag } from '../options.js';
import { formatTable } from '../table.js';
import { verdictText } from '../advice/verdict.js';

function axis(description: string): Flag<Axis | undefined> {
  function read(given: string): Axis {
    const parts = given.split(':').map((part) => (part.trim() === '' ? NaN : Number(part)));
    if (parts.length !== 3 || !parts.every(Number.isFinite))
      throw new InvalidArgumentError('It must be three numbers, such as 20:60:2.');
    return { from: parts[0], to: parts[1], step: parts[2] };
  }
  return { placeholder: 'from:to:step', description, absent: undefined, read };
}

function summary({ cases, fleets, units }: DiscardsResult): string {
  const amounts = { yield: 'yield', wastage: 'wastage', spawningOutput: spawningName(units) };
  const ratios = { yieldLossRatio: 'yield loss ratio', spawningLossRatio: 'spawning loss ratio' };
  const headings = { name: 'case', f: 'F', sizeLimit: 'size limit', ...amounts, ...ratios };
  const tableOf = (point: 'present' | 'best'): string =>
    formatTable(
      cases.map((entry) => ({ name: entry.name, ...entry[point] })),
      { headings, digits: 5 },
    );
  return [
    `At the present F and size limit\n${tableOf('present')}`,
    `At the size limit that gives most yield\n${tableOf('best')}`,
    `Fleets: ${fleets.join(', ')}. Lengths are in ${units.length}, and weights in ${units.weight}. ${spawningInWords(units)}`,
  ].join('\n\n');
}

export default command({
  description:
    'Gives equilibrium yield and wastage (dead discards) over a grid of F and size limit, and the yield and spawning output ' +
    'that are lost for each unit of wastage.',
  arguments: { source: "A YAML file of Martell's model, or a run." },
  options: {
    fleets: nameList('fleet', "A run's fleets to study. Default: the directed ones with a size limit."),
    f: axis("The grid's F, summed over those fleets. Default: to twice the present."),
    sizeLimits: axis("The grid's size limits. Default: from the fish's growth."),
    out: text('folder', "Where to write the results, their table and their figures. Default: the run's folder."),
  },
  examples: [
    'otolith discards example:martell-2012 --out runs/halibut',
    'otolith discards runs/base --fleets handline --size-limits 20:60:2',
  ],
  async run({ source, ...options }, terminal) {
    const result = await discards(source, options);
    result.warnings.forEach(terminal.warn);
    const verdict = result.adviceVerdict ? `${verdictText(result.adviceVerdict)}\n\n` : '';
    return { json: result, text: verdict + summary(result), converged: result.converged };
  },
});
