/** The sections of a report that set its run beside other fits. */
import { appraisalOf, doubtWarnings } from '../../../diagnostics/sensitivity/appraisal.js';
import type { Appraisal } from '../../../diagnostics/sensitivity/results.js';
import { notice, type Blocks, type Section } from '../../page/blocks.js';
import type { Subject } from '../../run/subject.js';
import { bridgeBlocks } from './bridge.js';
import { sensitivityBlocks, statusTable, trendsFigure } from './sensitivity.js';
import { tornadoFigure } from './tornado.js';

/** Where a command gave this run other figures than the rest of the report does. */
function staleNotice({ advice }: Subject, command: string, own?: Appraisal): Blocks {
  const { headline } = own ?? {};
  if (!advice || !headline) return undefined;
  const limits = advice.scenarios[0].years.find(({ year }) => year === headline.limitYear);
  const current = { ...advice.status, ofl: limits?.ofl, abc: limits?.abc };
  const names = ['fRatio', 'minimumRatio', 'ofl', ...(command === 'bridge' ? [] : (['abc'] as const))] as const;
  const isStale = names.some(
    (name) => !(Math.abs((headline[name] ?? 0) - (current[name] ?? 0)) <= 1e-4 * (current[name] ?? 0)),
  );
  const line = `These figures stand on other settings than the advice in this report. Run \`otolith ${command}\` again.`;
  return isStale && notice('bad', [line]);
}

function comparisonBlocks(subject: Subject): Blocks {
  const { comparison, fit, axes } = subject;
  // Another base run's comparison may have been written here, and an older one has no advice.
  if (!comparison?.benchmarks || comparison.runs[0].objective !== fit.objective) return undefined;
  const runs = comparison.runs.map(appraisalOf);
  return [
    staleNotice(subject, 'compare', runs[0]),
    notice('caution', [...doubtWarnings(runs), ...comparison.warnings]),
    statusTable(runs, axes, { title: 'Status and catch limits of the compared runs', ground: comparison.benchmarks }),
    tornadoFigure(runs, axes, 'Tornado plot of the compared runs'),
    trendsFigure(runs, axes, 'The compared runs through time'),
  ];
}

export function alternativesSections(subject: Subject): Section[] {
  const { bridge, sensitivity, axes } = subject;
  return [
    {
      title: 'Bridge from the last model',
      blocks: bridge && [
        staleNotice(subject, 'bridge', bridge.steps.at(-1)),
        notice('caution', bridge.warnings),
        bridgeBlocks(bridge, axes),
      ],
    },
    {
      title: 'Sensitivity runs',
      blocks: sensitivity && [
        staleNotice(subject, 'sensitivity', sensitivity.runs[0]),
        notice('caution', sensitivity.warnings),
        sensitivityBlocks(sensitivity, axes),
      ],
    },
    { title: 'Comparison with other runs', blocks: comparisonBlocks(subject) },
  ];
}
