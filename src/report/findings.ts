/** The sentences that open a section, so that a chapter says something before it refers to its figures. */
import type { ReferencePoints } from '../advice/results.js';
import { groupBy, total } from '../numerics/lists.js';
import { kindLabel } from './labels.js';
import { counted, listed, percent, rounded, yearSpan } from './page/words.js';
import type { Subject } from './run/subject.js';

export function dataFindings({ spec, model, fit, axes }: Subject): string {
  const fitted = model.datasets.filter(({ kind, settings }) => kind !== 'initialCatch' && settings.weight !== 0);
  const kinds = [...groupBy(fitted, ({ kind }) => kindLabel(kind).toLowerCase())].map(
    ([kind, own]) => `${kind} (${counted(new Set(own.map(({ fleet }) => fleet)).size, 'fleet')})`,
  );
  const { first: from, last: to } = spec.years;
  const [landings, discards] = (['landings', 'deadDiscards'] as const).map((part) =>
    rounded(total(fit.fleets.map((row) => (row.year === to ? row[part].weight : 0)))),
  );
  const removals = `In ${to} the model has landings of ${landings} and dead discards of ${discards} ${axes.landings.unit}.`;
  return `The model covers ${yearSpan({ from, to })}, and is fitted to ${listed(kinds) || 'no data'}. ${removals}`;
}

export function populationFindings({ fit: { totals, virgin }, axes }: Subject): string {
  const unfished = total(virgin.map(({ spawningOutput }) => spawningOutput.value));
  const last = totals[totals.length - 1];
  const lowest = totals.reduce((a, b) => (b.spawningOutput.value < a.spawningOutput.value ? b : a));
  const highest = totals.reduce((a, b) => (b.fishingMortality.value > a.fishingMortality.value ? b : a));
  const share = ({ spawningOutput }: typeof last): string => percent(spawningOutput.value / unfished);
  return [
    `${axes.spawningOutput.label} in ${last.year} is ${rounded(last.spawningOutput.value)} ${axes.spawningOutput.unit}, or ${share(last)} of its unfished level.`,
    lowest === last ? 'That is its lowest.' : `It was lowest in ${lowest.year}, at ${share(lowest)}.`,
    `${axes.fishingMortality.label} in ${last.year} is ${rounded(last.fishingMortality.value)}.`,
    highest === last
      ? 'That is its highest.'
      : `It was highest in ${highest.year}, at ${rounded(highest.fishingMortality.value)}.`,
  ].join(' ');
}

export function benchmarkFindings({ axes }: Subject, points: ReferencePoints): string {
  const { status } = points;
  const { label, outcome } = points[status.reference];
  return [
    `Status is judged against ${label}${outcome === 'reached' ? '' : `, which is ${outcome}, so that the nearest point stands in`}.`,
    `The MFMT is ${rounded(status.threshold)}, and F current (${yearSpan(status.years)}) is ${rounded(status.fishingMortality)}.`,
    `${axes.spawningOutput.label} in ${status.year} is ${rounded(status.spawningOutput)} ${axes.spawningOutput.unit},`,
    `against a target of ${rounded(status.target)} and an MSST of ${rounded(status.minimumStockSize)}.`,
  ].join(' ');
}
