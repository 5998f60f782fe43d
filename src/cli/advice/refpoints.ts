import type { Equilibrium, ReferencePoint, ReferencePoints, ReferenceSet, Standing } from '../../advice/index.js';
import { stocksTable } from '../../advice/committee/tables.js';
import { meanings, spawningInWords, spawningName } from '../../advice/reference-points/describe.js';
import { readSettings } from '../../commands/advice/advice-settings.js';
import { refpointsUnder } from '../../commands/advice/refpoints.js';
import { openRun } from '../../io/run/run.js';
import { describeYears } from '../../spec/checks/checker.js';
import { range } from '../../numerics/lists.js';
import { basisFlags, flaggedSettings } from './advice-options.js';
import { runArgument } from '../batch.js';
import { command } from '../command.js';
import { formatNumber, formatTable } from '../table.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import { statusCell } from '../../diagnostics/verdict/words.js';
import { verdictText } from './verdict.js';
import { tableText } from './words.js';

/** A number, and its standard error in brackets if it has one that shows. */
function withError<Key extends string>(
  entry: Partial<Record<Key, number>> & { standardErrors?: Partial<Record<Key, number>> },
  key: Key,
): string {
  const [value, error] = [entry[key] as number | undefined, entry.standardErrors?.[key]];
  const shows = error !== undefined && error > 1e-8 * Math.abs(value ?? 0);
  return `${formatNumber(value)}${shows ? ` (${formatNumber(error, 2)})` : ''}`;
}

function pointTable(set: ReferenceSet, ssb: string): string {
  const named = ({ label, outcome }: ReferencePoint): string =>
    outcome === 'reached' ? label : `${label}: ${outcome}`;
  const points = [set.msy, set.spr, ...set.otherSpr, set.spawnTarget, set.f01, set.fMax];
  const rows: [string, Equilibrium][] = [
    ...points.map((point): [string, Equilibrium] => [named(point), point]),
    ['Recent effort', set.current],
    ...(set.closed.heldF > 0 ? [['Scaled fleets closed', set.closed] as [string, Equilibrium]] : []),
    ['No fishing', set.unfished],
  ];
  return formatTable(
    rows.map(([point, at]) => ({
      point,
      effort: formatNumber(at.multiplier, 3),
      F: withError(at, 'fishingMortality'),
      SPR: at.spr.toFixed(3),
      spawn: withError(at, 'spawningOutput'),
      landings: withError(at, 'landings'),
      deadDiscards: at.deadDiscards,
    })),
    {
      headings: {
        point: 'point',
        effort: 'effort',
        F: 'F',
        SPR: 'SPR',
        spawn: ssb,
        landings: 'landings',
        deadDiscards: 'dead discards',
      },
    },
  );
}

function describeSet(set: ReferenceSet, ssb: string): string {
  const { definition, msy } = set;
  const withRole = (role: string): string[] => {
    const names = definition.fleets.filter((fleet) => fleet.role === role).map(({ fleet }) => fleet);
    return names.length > 0 ? [`${role[0].toUpperCase()}${role.slice(1)}: ${names.join(', ')}.`] : [];
  };
  const pools = msy.pools.map(
    (pool) => `${pool.pool} ${formatNumber(pool.landings)} at ${ssb} ${formatNumber(pool.spawningOutput)}`,
  );
  return [
    pointTable(set, ssb),
    `${msy.label} is ${withError(msy.tonnes, 'yield')} tonnes or ${withError(msy.pounds, 'yield')} lb of ${definition.yield}.`,
    ...(pools.length > 1 ? [`Its landings by pool: ${pools.join('; ')}.`] : []),
    ...withRole('held'),
    ...withRole('removed'),
    ...(definition.processes ?? []),
  ].join('\n');
}

function describeStatus(result: WithVerdict<ReferencePoints>, ssb: string): string {
  const { status, adviceVerdict } = result;
  const standings: [string, Standing][] = [
    ['total', status],
    ...(status.pools.length > 1 ? status.pools.map((pool): [string, Standing] => [pool.pool, pool]) : []),
  ];
  const rows = standings.map(([stock, standing]) => ({
    stock,
    F: withError(standing, 'fishingMortality'),
    fRatio: withError(standing, 'fRatio'),
    overfishing: statusCell(standing.overfishing, adviceVerdict),
    targetRatio: withError(standing, 'targetRatio'),
    minimumRatio: withError(standing, 'minimumRatio'),
    overfished: statusCell(standing.overfished, adviceVerdict),
  }));
  const headings = {
    stock: 'stock',
    F: 'F current',
    fRatio: 'F / MFMT',
    overfishing: 'overfishing',
    targetRatio: `${ssb} / target`,
    minimumRatio: `${ssb} / MSST`,
    overfished: 'overfished',
  };
  const years = describeYears(range(status.years.from, status.years.to));
  return [
    `Status against ${result[status.reference].label}, with F current ${status.mean === 'geometric' ? 'as the geometric mean ' : ''}of ${years} and ${ssb} of ${status.year}`,
    formatTable(rows, { headings }),
    `Apical F is ${formatNumber(status.fleets.scaledF)} for the scaled fleets and ${formatNumber(status.fleets.otherF)} for the others.`,
  ].join('\n');
}

export default command({
  description: "Settings come from the model's referencePoints, or an SS3 model's forecast file. Flags override them.",
  arguments: { run: runArgument },
  options: basisFlags,
  examples: ['otolith refpoints runs/base', 'otolith refpoints runs/base --spr 0.26,0.4 --hold shrimp --status spr'],
  run({ run: path, ...flags }, terminal) {
    const run = openRun(path);
    const result = refpointsUnder(run, flaggedSettings(run.spec, readSettings(run.spec, { with: flags.with }), flags));
    for (const warning of result.warnings) terminal.warn(warning);
    const { units, definition, alternatives, converged } = result;
    const ssb = spawningName(units);
    const paragraphs = [
      verdictText(result.adviceVerdict),
      describeSet(result, ssb),
      ...Object.entries(alternatives).map(([name, set]) => `Under "${name}"\n${describeSet(set, ssb)}`),
      describeStatus(result, ssb),
      ...(result.status.pools.length > 1
        ? [tableText(stocksTable(result, (fact) => statusCell(fact, result.adviceVerdict)))]
        : []),
      [
        meanings.status,
        `F is ${definition.fishingMortality}.`,
        `Effort is a multiple of the scaled fleets' recent effort. Catch is in ${units.weight}.`,
        spawningInWords(units),
        `${result.msy.standardErrors ? 'Standard errors are in brackets. ' : ''}All figures are in ${run.pathOf('refpoints.json')}.`,
      ].join('\n'),
    ];
    return { json: result, text: paragraphs.join('\n\n'), converged };
  },
});
