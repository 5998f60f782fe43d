/** Answers to "what if?" beside the base's: their projections, and the management table. */
import { firstOpenYear } from '../advice/committee/advice.js';
import type { AdvisedScenario, AdvisedYear } from '../advice/committee/results.js';
import { unitsOf } from '../advice/reference-points/describe.js';
import type { Trends } from '../diagnostics/results.js';
import type { AdviceVerdict } from '../diagnostics/verdict/checks.js';
import { statusCell, verdictInWords } from '../diagnostics/verdict/words.js';
import type { Spec } from '../spec/spec.js';
import { axesOf } from './axes.js';
import { yearAxis } from './figure/axis.js';
import { figure } from './figure/figure.js';
import { seriesPanel, type Point, type Series } from './figure/series.js';
import { dashed, distinctPen, dotted, grey, muted } from './figure/theme.js';
import { folded, notice, table, type Blocks } from './page/blocks.js';
import { capitalised, counted, decimals, ratio, rounded, typeset, type Cell } from './page/words.js';

/** A fit, and one scenario of it. */
export interface Answer {
  name: string;
  advised: AdvisedScenario;
  /** MSY or its proxy, in words. */
  benchmark: string;
  objective: number;
  trends: Trends;
  verdict: AdviceVerdict;
  warnings: string[];
  /** Whether its ABC is not that of the advice that its run keeps. */
  isApart?: boolean;
}

export type CatchUnit = 'tonnes' | 'million lb';

export interface Answers {
  spec: Spec;
  base: Answer;
  pinned: Answer[];
  /** Absent while nothing is changed. */
  asked?: Answer;
  unit: CatchUnit;
  /** Of the table's catches. Default: the first whose limits the base can still set. */
  year?: number;
  /** Whether there is room for only two panels. */
  isNarrow?: boolean;
}

const fittedYearsShown = 20;

/** Without the name of the scenario, which is not that of its column. */
function warningsOf({ warnings }: Answer): string[] {
  return warnings.map((line) => capitalised(line.replace(/^Scenario "[^"]*": /, '')));
}

/** Those that the base does not have. */
function ownWarnings(answer: Answer, base: Answer): string[] {
  const inherited = warningsOf(base);
  return warningsOf(answer).filter((line) => !inherited.includes(line));
}

function changeCell(from: Cell, to: Cell): Cell {
  const [before, after] = [from, to].map((cell) => (typeof cell === 'object' && cell ? cell.value : NaN));
  const change = 100 * (after / before - 1);
  if (!Number.isFinite(change)) return { text: '', value: NaN };
  return {
    text: Math.abs(change) < 0.05 ? '0' : `${change > 0 ? '+' : ''}${typeset(change.toFixed(1))}`,
    value: change,
  };
}

function projectionFigure({ spec, base, pinned, asked, unit, isNarrow }: Answers, per: number): Blocks {
  const lines = [
    { answer: base, colour: grey, width: 4 },
    ...pinned.map((answer, place) => ({ answer, ...distinctPen(place + 1), width: 1.6 })),
    ...(asked ? [{ answer: asked, ...distinctPen(0), width: 2 }] : []),
  ].map((line) => ({ ...line, label: line.answer.name }));
  const seriesOf = (pointsOf: (answer: Answer) => Point[]): Series[] =>
    lines.map((line) => ({ ...line, points: pointsOf(line.answer) }));
  const projected = (valueOf: (year: AdvisedYear) => number | undefined) => (answer: Answer) =>
    answer.advised.years.map((year) => ({ x: year.year, y: valueOf(year) }));
  const spawning = (answer: Answer): Point[] => [
    ...answer.trends.years.map((x, place) => ({ x, y: answer.trends.spawningOutput[place] })).slice(-fittedYearsShown),
    ...projected((year) => year.spawningOutput)(answer),
  ];
  const { spawningOutput } = axesOf(spec);
  const limits = seriesOf(projected(({ ofl }) => per * ofl)).map((line) => ({
    ...line,
    label: `${line.label}: OFL`,
    dash: dotted,
    width: 1.3,
  }));
  return figure({
    title: 'Projections',
    caption: 'Each keeps to its ABC, unless it has a given F or quota.',
    columns: 3,
    height: 165,
    legend: [...lines, { label: 'OFL', colour: muted, dash: dotted }],
    panels: [
      seriesPanel({
        title: spawningOutput.label,
        x: yearAxis,
        y: spawningOutput,
        series: seriesOf(spawning),
        markers: [{ label: 'Last fitted year', value: spec.years.last, colour: grey, dash: dotted }],
      }),
      !isNarrow &&
        seriesPanel({
          title: 'Against its own target',
          x: yearAxis,
          y: { label: `${spawningOutput.label} / target` },
          series: seriesOf(projected(({ targetRatio }) => targetRatio)),
          levels: [{ label: 'Target', value: 1, colour: grey, dash: dashed }],
        }),
      seriesPanel({
        title: 'Yield and OFL',
        x: yearAxis,
        y: { label: 'Yield', unit },
        series: [...limits, ...seriesOf(projected((year) => per * year.yield))],
      }),
    ],
  });
}

function managementTable(
  all: Answer[],
  { spec, base, asked, unit, year = firstOpenYear(base.advised) }: Answers,
  per: number,
): Blocks {
  const ssb = axesOf(spec).spawningOutput.label;
  const inYear = ({ advised }: Answer): AdvisedYear | undefined => advised.years.find((one) => one.year === year);
  const amount = (value?: number): Cell =>
    value === undefined ? value : { text: rounded(per * value, 4), value: per * value };
  const words = (text: string, value = NaN): Cell => ({ text, value });
  const standing = (value: number | undefined, fact: boolean, name: string, { verdict }: Answer): Cell =>
    words(
      `${verdict.sound ? (fact ? `${name}, ` : '') : `${name} ${statusCell(fact, verdict)}, `}${ratio(value)}`,
      value,
    );
  const sectors = new Set(
    all.flatMap((answer) => inYear(answer)?.sectors.flatMap(({ sector, ofl }) => (ofl > 0 ? sector : [])) ?? []),
  );
  const rows: [string, (answer: Answer) => Cell][] = [
    ['MSY or its proxy', ({ benchmark }) => words(benchmark)],
    ['MFMT', ({ advised }) => words(rounded(advised.status.threshold, 4), advised.status.threshold)],
    [
      'F current / MFMT',
      (one) => standing(one.advised.status.fRatio, one.advised.status.overfishing, 'overfishing', one),
    ],
    [
      `${ssb} / MSST`,
      (one) => standing(one.advised.status.minimumRatio, one.advised.status.overfished, 'overfished', one),
    ],
    [`OFL in ${year}`, (one) => amount(inYear(one)?.ofl)],
    [`ABC in ${year}`, (one) => amount(inYear(one)?.abc)],
    ...[...(sectors.size > 1 ? sectors : [])].map((name): (typeof rows)[number] => [
      `ABC of ${name}`,
      (one) => amount(inYear(one)?.sectors.find(({ sector }) => sector === name)?.abc),
    ]),
    [`Yield in ${year}`, (one) => amount(inYear(one)?.yield)],
    ['Equilibrium yield', ({ advised }) => amount(advised.equilibriumYield)],
  ];
  const others: typeof rows = [
    [
      'At the target from',
      ({ advised: { rebuildYear, years } }) =>
        words(String(rebuildYear ?? `after ${years[years.length - 1].year}`), rebuildYear),
    ],
    ['Objective of the fit', ({ objective }) => decimals(objective)],
  ];
  if (all.some((one) => ownWarnings(one, base).length > 0))
    others.unshift(['Warnings of its own, below', (one) => ownWarnings(one, base).length]);
  return table({
    title: 'Management table',
    caption: `Catches are in ${unit}. Each column has its own benchmarks.`,
    rows: [...rows, ...others].map(([label, cellOf], place) => {
      const cells = all.map((answer): [string, Cell] => [answer.name, cellOf(answer)]);
      if (asked) cells.push(['% change', place < rows.length ? changeCell(cellOf(base), cellOf(asked)) : words('')]);
      return [['Quantity', label], ...cells];
    }),
  });
}

export function whatIfBlocks(answers: Answers): Blocks {
  const { spec, base, pinned, asked, unit } = answers;
  const all = [base, ...pinned, ...(asked ? [asked] : [])];
  const { tonnes, pounds } = unitsOf(spec);
  const per = unit === 'tonnes' ? tonnes : pounds / 1e6;
  const inherited = warningsOf(base);
  return [
    notice(
      'caution',
      all.flatMap(({ name, isApart }) =>
        isApart
          ? `${name} has another ABC here than in its saved advice, as when that was drawn from a posterior or a bootstrap. These columns stand on the fit alone.`
          : [],
      ),
    ),
    projectionFigure(answers, per),
    managementTable(all, answers, per),
    all.toReversed().map((answer) =>
      notice(
        'caution',
        ownWarnings(answer, base).map((line) => `${answer.name}: ${line}`),
      ),
    ),
    all.map(
      ({ name, verdict }) =>
        !verdict.sound && notice('bad', verdictInWords(verdict).lines, `${name} cannot bear advice`),
    ),
    notice(
      'neutral',
      all.map(({ name, advised }) => `${name}: ${advised.description}.`),
    ),
    folded(`${counted(inherited.length, 'warning')} on the base`, notice('caution', inherited)),
  ];
}
