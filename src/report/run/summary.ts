/** The first page: whether the fit can be trusted, and how the stock stands. */
import { meanings, spawningInWords, unitsOf } from '../../advice/reference-points/describe.js';
import type { ReferencePoints, Standing } from '../../advice/results.js';
import type { Outcome } from '../../estimate/results.js';
import { total } from '../../numerics/lists.js';
import { notice, table, type Blocks, type Section, type Tone } from '../page/blocks.js';
import { capitalised, counted, percent, ratio, typeset, yearSpan } from '../page/words.js';
import { statusHistoryFigure } from './advice/status.js';
import { statusTiles } from './advice/status-tiles.js';
import type { Subject } from './subject.js';
import { adviceNotice, checksTable } from '../verdict.js';

const verdicts: Record<Outcome, [Tone, string]> = {
  converged: ['neutral', 'The fit converged'],
  'not-converged': ['bad', 'The fit did not converge'],
  'not-a-minimum': ['bad', 'The fit did not converge'],
  interrupted: ['bad', 'The fit was interrupted'],
  evaluated: ['caution', 'The model was evaluated, not fitted'],
};

const hessianFindings = {
  'positive-definite': 'The Hessian is positive definite.',
  'not-computed': 'The Hessian was not computed, so there are no standard errors or intervals.',
  singular: '',
  indefinite: '',
};

function convergenceNotice({ fit: { verdict, objective, parameters } }: Subject): Blocks {
  const [tone, heading] = verdicts[verdict.outcome];
  const [headline, ...findings] = verdict.message.split('\n');
  const estimated = counted(parameters.filter(({ status }) => status !== 'held').length, 'parameter');
  const opening = `${capitalised(headline.replace(/^(Converged|Not converged|Interrupted): /, ''))} The objective is ${typeset(objective.toFixed(3))}, with ${estimated}. ${hessianFindings[verdict.hessian]}`;
  return verdict.outcome === 'converged' && findings.length > 0
    ? notice('caution', [opening, ...findings], `${heading}, with reservations`)
    : notice(tone, [opening, ...findings], heading);
}

function statusTable({ adviceAxes: axes, advice }: Subject, points: ReferencePoints): Blocks {
  const { status, definition } = points;
  const columns: [string, Standing][] = [
    [status.pools.length > 1 ? 'Total' : 'Estimate', status],
    ...(status.pools.length > 1 ? status.pools.map((pool): [string, Standing] => [pool.pool, pool]) : []),
  ];
  const ssb = axes.spawningOutput.label;
  const quantities: [string, keyof NonNullable<Standing['standardErrors']>, string][] = [
    [`${ssb} in ${status.year}`, 'spawningOutput', axes.spawningOutput.unit],
    [`${ssb} at the target`, 'target', axes.spawningOutput.unit],
    ['MSST', 'minimumStockSize', axes.spawningOutput.unit],
    [`${ssb} / target`, 'targetRatio', 'ratio'],
    [`${ssb} / MSST`, 'minimumRatio', 'ratio'],
    [`F current, ${yearSpan(status.years)}`, 'fishingMortality', axes.fishingMortality.unit],
    ['MFMT', 'threshold', axes.fishingMortality.unit],
    ['F current / MFMT', 'fRatio', 'ratio'],
  ];
  return table({
    title: 'Stock status',
    caption: `Against ${points[status.reference].label}${advice ? `, under ${advice.settingsName}` : ''}. F is ${definition.fishingMortality}.${status.standardErrors ? ' SE is the standard error, and the brackets above hold 95% intervals.' : ''}`,
    rows: quantities.map(([label, key, unit]) => [
      ['Quantity', label],
      ['Unit', unit],
      ...columns.flatMap(([name, standing]) => {
        const cells: [string, number | undefined][] = [
          [name, standing[key]],
          ['SE', standing.standardErrors?.[key]],
        ];
        return cells.slice(0, status.standardErrors ? 2 : 1);
      }),
    ]),
  });
}

/** Managers often judge by the other of MSY and the SPR target. */
function otherReferenceSentence({ status, msy, spr }: ReferencePoints): string {
  const other = status.reference === 'spr' ? msy : spr;
  if (other.outcome !== 'reached' || !(other.spawningOutput > 0 && other.fishingMortality > 0)) return '';
  const [spawn, fishing] = (['spawningOutput', 'fishingMortality'] as const).map((key) =>
    ratio(status[key] / other[key]),
  );
  return `Against ${other.label} instead, the stock is ${spawn} times its target and F current is ${fishing} times the MFMT.`;
}

function depletionSentence({ axes, fit: { totals, virgin } }: Subject): string {
  const last = totals[totals.length - 1];
  const unfished = total(virgin.map(({ spawningOutput }) => spawningOutput.value));
  return `${axes.spawningOutput.label} in ${last.year} is ${percent(last.spawningOutput.value / unfished)} of its unfished level.`;
}

/** The diagnostics' own warnings belong beside the verdict: a jitter may have found a better fit. */
function diagnosticWarnings({
  diagnostics: { thorough, jitter, retro, profiles, bootstrap, posterior },
}: Subject): string[] {
  const batches = Object.entries({
    'Thorough search': [thorough],
    Jitter: [jitter],
    Retrospective: [retro],
    Profile: profiles,
    Bootstrap: [bootstrap],
    Posterior: [posterior],
  });
  return batches.flatMap(([name, results]) =>
    results.flatMap((result) => result?.warnings.map((warning) => `${name}: ${warning}`) ?? []),
  );
}

export function summarySection(subject: Subject): Section {
  const { result: points, note = '' } = subject.referencePoints;
  const warnings = [...diagnosticWarnings(subject), ...(points?.warnings ?? [])];
  return {
    title: 'Verdict and stock status',
    blocks: [
      adviceNotice(subject.adviceVerdict),
      convergenceNotice(subject),
      points ? statusTiles(subject, points) : notice('caution', [note], 'Stock status is not known'),
      notice('caution', warnings),
      [
        !subject.adviceVerdict.sound && 'The figures that follow rest on a failed check.',
        depletionSentence(subject),
        points && otherReferenceSentence(points),
      ]
        .filter(Boolean)
        .join(' '),
      [spawningInWords(unitsOf(subject.spec)), points && meanings.status].filter(Boolean).join(' '),
      points && [statusHistoryFigure(subject, points), statusTable(subject, points)],
      checksTable(subject.adviceVerdict),
    ],
  };
}
