import { ranges } from '../../commands/diagnostics/batch-options.js';
import { profile, profileStem } from '../../commands/diagnostics/profile.js';
import type { ProfilePoint, ProfileResult } from '../../diagnostics/results.js';
import { join } from '../../io/files/paths.js';
import { total } from '../../numerics/lists.js';
import { batchFlags, runArgument, runBatchCommand } from '../batch.js';
import { command } from '../command.js';
import { commaSeparated, integer, number } from '../options.js';
import { formatNumber, formatTable } from '../table.js';

/** A kind of component that changes by less than this along the profile gets no column. */
const leastChange = 0.01;

/** Each kind of component, above its own lowest value. */
function changesByKind(points: ProfilePoint[]): [string, number[]][] {
  const kinds = new Set(points.flatMap(({ components }) => components.map(({ kind }) => kind)));
  return [...kinds].flatMap((kind): [string, number[]][] => {
    const sums = points.map(({ components }) => total(components.map((each) => (each.kind === kind ? each.value : 0))));
    const changes = sums.map((sum) => sum - Math.min(...sums));
    return Math.max(...changes) >= leastChange ? [[kind, changes]] : [];
  });
}

function describe(run: string, result: ProfileResult): string[] {
  const { parameter, estimate, estimated, standardError, curvatureError, interval, points } = result;
  const kinds = changesByKind(points);
  const rows = points.map(({ value, converged, change, depletion }, place) => ({
    value: formatNumber(value, 5),
    converged,
    total: change.toFixed(2),
    ...Object.fromEntries(kinds.map(([kind, changes]) => [kind, changes[place].toFixed(2)])),
    depletion,
  }));
  const [lower, upper] = [interval.lower, interval.upper].map((end) =>
    end === undefined ? 'beyond the profile' : formatNumber(end, 5),
  );
  const errors = `Standard error: ${formatNumber(curvatureError, 3)} by the profile, ${formatNumber(standardError, 3)} by the Hessian.`;
  return [
    `${parameter} is ${estimated ? 'estimated' : 'fixed'} at ${formatNumber(estimate, 5)}. Each column is above its own lowest value.`,
    rows.length > 0 ? formatTable(rows) : '',
    `95% interval: from ${lower} to ${upper}.${estimated ? ` ${errors}` : ''}`,
    `The components by fleet are in ${join(run, profileStem(parameter))}.csv.`,
  ];
}

export default command({
  description:
    'The parameter may be fixed or estimated. R0 is profiled as its logarithm. Rates of M at age move together.',
  arguments: {
    run: runArgument,
    'parameter?': 'R0 (the default), steepness, sigmaR, M, or any parameter by its name or a unique end of that.',
  },
  options: {
    from: number('value', 'The lowest value. Default: three standard errors, or 30%, below the base run.'),
    to: number('value', 'The highest value.'),
    points: integer('count', 'The number of values. Default 9.', ranges.points),
    values: commaSeparated(number('value', 'The values themselves, in place of the three options above.')),
    ...batchFlags,
  },
  examples: [
    'otolith profile runs/base',
    'otolith profile runs/base steepness --from 0.6 --to 0.99',
    'otolith profile runs/base fleets.handline.releaseMortality --values 0.1,0.2,0.4',
  ],
  run: ({ run, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'points',
      start: (reporting) => profile(run, { ...options, ...reporting }),
      describe: (result) => describe(run, result),
    }),
});
