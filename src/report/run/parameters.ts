/** The estimates, the parts of the objective, and the parameters that move together. */
import { isRandomEffect, type Fit, type ParameterEstimate, type ParameterStatus } from '../../estimate/results.js';
import { groupBy } from '../../numerics/lists.js';
import { kindLabel, sumsByKind } from '../labels.js';
import { folded, table, type Blocks, type Section } from '../page/blocks.js';
import { counted, decimals, plain, rounded, type Cell } from '../page/words.js';
import type { Subject } from './subject.js';

const statusNotes: Record<ParameterStatus, string> = {
  estimated: '',
  held: 'held',
  'lower-bound': 'on its lower bound',
  'upper-bound': 'on its upper bound',
  confounded: 'confounded',
  'no-effect': 'without effect',
};

function given(value: number | undefined): Cell {
  return value === undefined ? value : { text: plain(value), value };
}

function parameterRows(parameters: ParameterEstimate[]): Record<string, Cell>[] {
  const hasNotes = parameters.some(({ status, integrated }) => status !== 'estimated' || integrated);
  const hasLabels = parameters.some(({ label }) => label);
  return parameters.map(
    ({ name, label = '', value, standardError, start, lower, upper, phase, status, integrated }) => ({
      Parameter: name,
      ...(hasLabels && { Label: label }),
      Estimate: { text: rounded(value, 4), value },
      SE: standardError,
      Start: given(start),
      Lower: given(lower),
      Upper: given(upper),
      Phase: phase,
      ...(hasNotes && { Note: statusNotes[status] || (integrated ? 'random effect' : '') }),
    }),
  );
}

function componentTables({ fit: { components, objective, datasets }, spec }: Subject): Blocks {
  const dataKinds = new Set(datasets.map(({ kind }) => kind));
  const ofFleets = components.filter(({ kind }) => dataKinds.has(kind));
  const kinds = [...groupBy(ofFleets, ({ kind }) => kindLabel(kind)).keys()];
  const byFleet = groupBy(ofFleets, ({ name }) => name);
  return [
    table({
      title: 'Likelihood components',
      caption: 'Negative log likelihoods and penalties, with their weights.',
      rows: [...sumsByKind(components), ['Total', objective] as const].map(([label, value]) => ({
        Component: label,
        Objective: decimals(value, 3),
      })),
    }),
    table({
      title: 'Likelihood components by fleet',
      rows: Object.keys(spec.fleets)
        .filter((fleet) => byFleet.has(fleet))
        .map((fleet) => {
          const sums = sumsByKind(byFleet.get(fleet) ?? []);
          return [['Fleet', fleet], ...kinds.map((kind): [string, Cell] => [kind, decimals(sums.get(kind))])];
        }),
    }),
  ];
}

const highCorrelation = 0.9;
const mostCorrelations = 25;
const mostFolded = 500;

/** The pairs whose correlation is high, the highest first. Parameters without a valid standard error are left out. */
export function correlatedPairs({
  parameters,
  covariance,
}: Pick<Fit, 'parameters' | 'covariance'>): { first: string; second: string; correlation: number }[] {
  if (!covariance) return [];
  const size = parameters.length;
  const valid = [...parameters.keys()].filter((place) => (parameters[place].standardError ?? 0) > 0);
  const sds = valid.map((place) => Math.sqrt(covariance[place * size + place]));
  const pairs = [];
  for (let a = 0; a < valid.length; a++) {
    for (let b = a + 1; b < valid.length; b++) {
      const correlation = covariance[valid[a] * size + valid[b]] / (sds[a] * sds[b]);
      if (Math.abs(correlation) >= highCorrelation)
        pairs.push({ first: parameters[valid[a]].name, second: parameters[valid[b]].name, correlation });
    }
  }
  return pairs.sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
}

/** Neighbouring years of one F series are nearly always correlated, and would crowd out the pairs that matter. */
function correlationBlocks({ fit }: Subject): Blocks {
  if (!fit.covariance) return 'The run has no valid Hessian, so there are no correlations.';
  const main = new Set(fit.parameters.filter(({ role }) => role === 'number').map(({ name }) => name));
  const all = correlatedPairs(fit);
  if (all.length === 0) return `No two parameters have a correlation beyond ±${highCorrelation}.`;
  const rank = ({ first, second }: (typeof all)[number]): number => Number(main.has(first)) + Number(main.has(second));
  const ranked = all.toSorted((a, b) => rank(b) - rank(a));
  const [shown, further] = [ranked.slice(0, mostCorrelations), ranked.slice(mostCorrelations, mostFolded)];
  const rowsOf = (pairs: typeof all): Record<string, Cell>[] =>
    pairs.map(({ first, second, correlation }) => ({
      Parameter: first,
      With: second,
      Correlation: decimals(correlation, 3),
    }));
  const count = `${counted(all.length, 'pair')} beyond ±${highCorrelation}`;
  return [
    table({
      title: 'High correlations',
      caption: `${shown.length < all.length ? `${shown.length} of the ${count}` : count}. Those of yearly deviations and fishing rates come last.`,
      rows: rowsOf(shown),
    }),
    folded(
      `The next ${counted(further.length, 'pair')}`,
      table({ title: 'Further high correlations', rows: rowsOf(further) }),
    ),
  ];
}

export function parametersSection(subject: Subject): Section {
  const { parameters } = subject.fit;
  const isMain = ({ role, status }: ParameterEstimate): boolean =>
    role === 'number' || !['estimated', 'held'].includes(status);
  const random = parameters.filter(isRandomEffect).length;
  const yearly = parameters.filter((parameter) => !isMain(parameter));
  return {
    title: 'Parameters and likelihood',
    blocks: [
      random > 0 &&
        `The model has ${counted(random, 'random effect')}, integrated out by the Laplace approximation. The objective is the marginal one. Each estimate is taken at the mode of the random effects, and each standard error holds both their uncertainty and that of the other parameters.`,
      table({
        title: 'Parameters',
        caption:
          'Each is named by its path in the model file. Yearly deviations and fishing rates are listed here only if something is amiss with them.',
        rows: parameterRows(parameters.filter(isMain)),
      }),
      folded(
        `${rounded(yearly.length)} yearly deviations and fishing rates`,
        table({ title: 'Yearly parameters', rows: parameterRows(yearly) }),
      ),
      componentTables(subject),
      correlationBlocks(subject),
    ],
  };
}
