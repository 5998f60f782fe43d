/** Martell's isopleths: what discards cost over a grid of F and size limit. */
import type { WithVerdict } from '../diagnostics/verdict/checks.js';
import type { DiscardCase, DiscardPoint, DiscardsResult } from '../studies/discards/results.js';
import { figure, type Panel } from './figure/figure.js';
import { isoplethMarks } from './figure/isopleths.js';
import type { Key } from './figure/legend.js';
import { seriesPanel } from './figure/series.js';
import { dashed, ink, vermilion } from './figure/theme.js';
import { notice, table, type Blocks } from './page/blocks.js';
import { pageHtml } from './page/page.js';
import { adviceNotice } from './verdict.js';

type Measure = Exclude<keyof DiscardPoint, 'f' | 'sizeLimit' | 'spawningOutput'>;

const presentKey: Key = { label: 'Present', colour: ink, symbol: 'dot', radius: 4.5 };
const bestKey: Key = { label: 'The size limit that gives most yield', colour: vermilion, dash: dashed };

function measuresOf({ units }: DiscardsResult): [Measure, string, string][] {
  return [
    ['yield', 'Yield', units.weight],
    ['wastage', 'Wastage', units.weight],
    ['yieldLossRatio', 'Yield loss ratio', 'yield per unit of wastage'],
    ['spawningLossRatio', 'Spawning loss ratio', 'spawning output per unit of wastage'],
  ];
}

function isoplethPanel(
  { f, sizeLimits, units }: DiscardsResult,
  { grid, present, bestByF }: DiscardCase,
  [measure, title, unit]: [Measure, string, string],
): Panel {
  const within = (axis: number[], value: number | null): value is number =>
    value !== null && value >= axis[0] && value <= axis[axis.length - 1];
  const now =
    within(f, present.f) && within(sizeLimits, present.sizeLimit) ? [{ x: present.f, y: present.sizeLimit }] : [];
  const best = bestByF.filter((point) => point.yield > 0).map((point) => ({ x: point.f, y: point.sizeLimit }));
  const values = new Map(grid.map((point) => [`${point.f} ${point.sizeLimit}`, point[measure]]));
  const surface = {
    xs: f,
    ys: sizeLimits,
    values: sizeLimits.flatMap((limit) => f.map((rate) => values.get(`${rate} ${limit}`) ?? null)),
  };
  const panel = seriesPanel({
    title,
    note: unit,
    x: { label: 'Apical F', unit: 'per year', kind: 'range', domain: [f[0], f[f.length - 1]] },
    y: {
      label: 'Size limit',
      unit: units.length,
      kind: 'range',
      domain: [sizeLimits[0], sizeLimits[sizeLimits.length - 1]],
    },
    backdrop: isoplethMarks(
      surface,
      [...now, ...best].map(({ x, y }) => [x, y]),
    ),
    series: [
      { ...bestKey, points: best },
      { ...presentKey, points: now },
    ],
  });
  const rowsOf = (series: string, points: DiscardCase['present'][]): object[] =>
    points.map((point) => ({ series, f: point.f, sizeLimit: point.sizeLimit, value: point[measure] }));
  return {
    ...panel,
    unit,
    rows: [...rowsOf('Grid', grid), ...rowsOf('Most yield', bestByF), ...rowsOf('Present', [present])],
  };
}

export function discardsBlocks(result: DiscardsResult): Blocks {
  const { cases, units, warnings } = result;
  return [
    notice('caution', warnings),
    table({
      title: 'The present size limit and the best',
      caption:
        'In equilibrium, at the present F. Wastage is the weight of dead discards. A loss ratio is the yield or spawning output that would be gained if they lived, over the wastage.',
      rows: cases.flatMap(({ name, present, best }) =>
        Object.entries({ Present: present, Best: best }).map(([which, point]) => ({
          Case: name,
          Limit: which,
          [`Size (${units.length})`]: point.sizeLimit,
          'F (per year)': point.f,
          [`Yield (${units.weight})`]: point.yield,
          [`Wastage (${units.weight})`]: point.wastage,
          'Yield loss ratio': point.yieldLossRatio,
          'Spawning loss ratio': point.spawningLossRatio,
        })),
      ),
    }),
    cases.map((entry) =>
      figure({
        title: `Isopleths: ${entry.name}`,
        caption: 'Lines of equal value in equilibrium, from light for the lowest to dark for the highest.',
        height: 270,
        legend: [presentKey, bestKey],
        panels: measuresOf(result).map((measure) => isoplethPanel(result, entry, measure)),
      }),
    ),
  ];
}

export function discardsHtml(result: DiscardsResult & Partial<WithVerdict<object>>): string {
  return pageHtml({
    kind: 'The cost of discards',
    title: result.name ?? 'Size limits and discards',
    subtitle: `Fleets: ${result.fleets.join(', ')}`,
    sections: [
      {
        title: 'Yield and wastage by F and size limit',
        blocks: [result.adviceVerdict && adviceNotice(result.adviceVerdict), discardsBlocks(result)],
      },
    ],
  });
}
