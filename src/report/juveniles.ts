/** Stock-recruit curves from stages of young fish, with and without their fishing. */
import type { JuvenileCase, JuvenilesResult } from '../studies/juveniles/results.js';
import { ageAxis } from './figure/axis.js';
import { figure, type Panel } from './figure/figure.js';
import type { Key } from './figure/legend.js';
import { seriesPanel, type Series } from './figure/series.js';
import { blue, dashed, dotted, ink, muted, vermilion } from './figure/theme.js';
import { notice, table, type Blocks } from './page/blocks.js';
import { pageHtml } from './page/page.js';
import { capitalised, counted, rounded } from './page/words.js';

const states = ['unfished', 'fished'] as const;
const keys = {
  unfished: { label: 'Unfished', colour: blue },
  fished: { label: 'Fished', colour: vermilion, dash: dashed },
  replacement: { label: 'Replacement', colour: muted, dash: dotted },
  excess: { label: 'Maximum excess recruitment', colour: ink, symbol: 'dot', radius: 3.2 },
} satisfies Record<string, Key>;

/** The file chooses the scale of its numbers, and does not name it. */
const unit = 'numbers';

function curvePanel(entry: JuvenileCase, eggsPerRecruit: number): Panel {
  const curves = states.map((state): Series => ({
    ...keys[state],
    points: entry[state].points.map(({ eggs, recruits }) => ({ x: eggs, y: recruits })),
  }));
  const points = curves.flatMap((curve) => curve.points);
  const reach = Math.min(
    Math.max(...points.map(({ x }) => x)),
    1.1 * eggsPerRecruit * Math.max(...points.map(({ y }) => y ?? 0)),
  );
  const peaks = states.map((state) => entry[state].maximumExcess).filter(({ excess }) => excess > 0);
  return seriesPanel({
    title: entry.name,
    x: { label: 'Eggs', unit, kind: 'range' },
    y: { label: 'Recruits', unit },
    series: [
      { ...keys.replacement, width: 1.2, points: [0, reach].map((x) => ({ x, y: x / eggsPerRecruit })) },
      ...curves,
      { ...keys.excess, points: peaks.map(({ eggs, recruits }) => ({ x: eggs, y: recruits })) },
    ],
  });
}

function survivorsPanel(entry: JuvenileCase): Panel {
  return seriesPanel({
    title: entry.name,
    x: { ...ageAxis, kind: 'range' },
    y: { label: 'Survivors', unit, kind: 'log', inset: 4 },
    series: states.map((state) => ({
      ...keys[state],
      points: entry[state].survivors.flatMap(({ age, numbers }) => (numbers > 0 ? { x: age, y: numbers } : [])),
    })),
  });
}

function curvesTable(cases: JuvenileCase[]): Blocks {
  return table({
    title: 'The curves',
    caption:
      'MER is the maximum excess recruitment: the most by which recruits exceed those that replace their parents.',
    rows: cases.flatMap((entry) =>
      states.map((state) => {
        const { beta, alpha, steepness, recruits, maximumExcess } = entry[state];
        const curve = { β: beta, α: alpha, Steepness: steepness, R0: recruits };
        return {
          Case: entry.name,
          State: capitalised(state),
          ...curve,
          MER: maximumExcess.excess,
          'SPR at MER': maximumExcess.spr,
        };
      }),
    ),
  });
}

function stagesTable(cases: JuvenileCase[]): Blocks {
  return table({
    title: 'One fished year class by stage',
    rows: cases.flatMap(({ name, fished }) =>
      fished.stages.map(({ stage, start, survivors, bycatch, averageNaturalMortality }) => ({
        Case: name,
        Stage: stage,
        Entering: start,
        Survivors: survivors,
        Bycatch: bycatch,
        'Average M (per year)': averageNaturalMortality,
      })),
    ),
  });
}

export function juvenilesHtml({ name, cases, eggsPerRecruit, warnings }: JuvenilesResult): string {
  return pageHtml({
    kind: 'Density dependence and bycatch of young fish',
    title: name ?? 'From egg to recruit',
    subtitle: `${counted(cases.length, 'case')}, with ${rounded(eggsPerRecruit)} eggs per recruit`,
    sections: [
      {
        title: 'Stock-recruit curves',
        blocks: [
          notice('caution', warnings),
          figure({
            title: 'Recruits against eggs',
            caption: 'The stock is in equilibrium where its curve meets the line of replacement.',
            legend: Object.values(keys),
            panels: cases.map((entry) => curvePanel(entry, eggsPerRecruit)),
          }),
          curvesTable(cases),
        ],
      },
      {
        title: 'One year class',
        blocks: [
          figure({
            title: 'Survivors by age',
            caption: 'The slope is the rate of mortality.',
            legend: [keys.unfished, keys.fished],
            panels: cases.map(survivorsPanel),
          }),
          stagesTable(cases),
        ],
      },
    ],
  });
}
