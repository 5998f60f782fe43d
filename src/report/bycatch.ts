/** What bycatch of young fish costs, by where and when density limits them. */
import type { WithVerdict } from '../diagnostics/verdict/checks.js';
import type { BycatchResult, BycatchScenario, TimingResult } from '../studies/bycatch/results.js';
import { headingOf, spawningAxis } from './axes.js';
import { yearAxis, type Axis } from './figure/axis.js';
import { figure, type Panel } from './figure/figure.js';
import { seriesPanel, type Point } from './figure/series.js';
import { distinctPen, ink } from './figure/theme.js';
import { notice, table, type Blocks } from './page/blocks.js';
import { pageHtml } from './page/page.js';
import { capitalised, decimals, yearCell, yearSpan, yesNo } from './page/words.js';
import { adviceNotice } from './verdict.js';

const peakKey = { label: 'MSY', colour: ink, symbol: 'dot' } as const;

interface View {
  title: string;
  x: Axis;
  y: Axis;
  pointsOf(scenario: BycatchScenario): Point[];
  peakOf?(scenario: BycatchScenario): Point;
}

/** Benthic beside reef, on the same axes. */
function pairOf(scenarios: BycatchScenario[], { title, x, y, pointsOf, peakOf }: View): Panel[] {
  const names = [...new Set(scenarios.map(({ scenario }) => scenario))];
  const values = scenarios.flatMap(pointsOf).map((point) => point.y ?? 0);
  const domain = [Math.min(0, ...values), 1.06 * Math.max(...values) || 1];
  return (['benthic', 'reef'] as const).map((limitation) => {
    const own = scenarios.filter((entry) => entry.limitation === limitation);
    const lines = own.map((entry) => ({
      label: entry.scenario,
      ...distinctPen(names.indexOf(entry.scenario)),
      points: pointsOf(entry),
    }));
    const series = [...lines, { ...peakKey, radius: 3, points: peakOf ? own.map(peakOf) : [] }];
    return seriesPanel({ title, note: `${limitation} limitation`, x, y: { ...y, kind: 'range', domain }, series });
  });
}

export function bycatchBlocks({ scenarios, units, bycatchFleets, reefAge, warnings }: BycatchResult): Blocks {
  const keys = [...new Set(scenarios.map(({ scenario }) => scenario))].map((label, place) => ({
    label: `Bycatch ${label}`,
    ...distinctPen(place),
  }));
  const fAxis: Axis = { label: 'Directed F', unit: 'summed apical, per year', kind: 'range' };
  const [yieldAxis, spawnAxis] = [{ label: 'Yield', unit: units.weight }, spawningAxis(units)];
  const curve =
    (key: 'yield' | 'forgoneYield') =>
    (entry: BycatchScenario): Point[] =>
      entry.curve.map((point) => ({ x: point.f, y: point[key] }));
  const path =
    (key: 'yield' | 'spawningOutput') =>
    (entry: BycatchScenario): Point[] =>
      entry.recovery.map((row) => ({ x: row.year, y: row[key] }));
  return [
    notice('caution', warnings),
    `Under benthic limitation density acts on young fish before they meet the bycatch of ${bycatchFleets.join(', ')}. Under reef limitation it acts afterwards, as they reach the reefs at age ${reefAge}.`,
    table({
      title: 'MSY at each level of bycatch',
      caption:
        'Forgone yield is MSY without bycatch less this MSY. The stock has recovered once it stays above 95% of its level at MSY.',
      rows: scenarios.map(({ limitation, scenario, msy, forgoneYield, recoveryYear }) => ({
        Limitation: capitalised(limitation),
        Bycatch: scenario,
        'Directed F (per year)': msy.f,
        [`MSY (${units.weight})`]: msy.yield,
        [`Forgone (${units.weight})`]: forgoneYield,
        [headingOf(spawningAxis(units))]: msy.spawningOutput,
        SPR: decimals(msy.spr, 3),
        Recovered: yearCell(recoveryYear),
      })),
    }),
    figure({
      title: 'Yield curves',
      caption: 'In equilibrium. Forgone yield is that without bycatch at the same F, less this yield.',
      legend: [...keys, peakKey],
      panels: [
        ...pairOf(scenarios, {
          title: 'Yield',
          x: fAxis,
          y: yieldAxis,
          pointsOf: curve('yield'),
          peakOf: ({ msy }) => ({ x: msy.f, y: msy.yield }),
        }),
        ...pairOf(scenarios, { title: 'Forgone yield', x: fAxis, y: yieldAxis, pointsOf: curve('forgoneYield') }),
      ],
    }),
    figure({
      title: 'Paths of recovery',
      caption: "From the end of the fitted years, at each scenario's own F at MSY.",
      legend: keys,
      panels: [
        ...pairOf(scenarios, { title: 'Spawning output', x: yearAxis, y: spawnAxis, pointsOf: path('spawningOutput') }),
        ...pairOf(scenarios, { title: 'Yield', x: yearAxis, y: yieldAxis, pointsOf: path('yield') }),
      ],
    }),
  ];
}

export function compensationBlocks({ fits, units, warnings }: TimingResult): Blocks {
  return [
    notice('caution', warnings),
    table({
      title: 'Refits with density dependence at different ages',
      caption:
        'Share is the part of compensation that acts at those ages. Forgone yield is what removing bycatch would add to MSY.',
      rows: fits.map((fit) => ({
        Timing: fit.timing,
        Ages: fit.ages ? yearSpan(fit.ages) : '–',
        Share: decimals(fit.share),
        Converged: yesNo(fit.converged),
        'Objective above the best': decimals(fit.objectiveDifference),
        [`MSY (${units.weight})`]: fit.msy,
        [`Forgone (${units.weight})`]: fit.forgoneYield,
        'SSB / SSB at MSY': decimals(fit.spawnOverMsy),
        'F / at MSY': decimals(fit.fOverMsy),
      })),
    }),
  ];
}

export function bycatchHtml(result: WithVerdict<BycatchResult>): string {
  return pageHtml({
    kind: 'The cost of bycatch',
    title: result.name ?? 'Bycatch of young fish',
    sections: [
      { title: 'Benthic against reef limitation', blocks: [adviceNotice(result.adviceVerdict), bycatchBlocks(result)] },
    ],
  });
}
