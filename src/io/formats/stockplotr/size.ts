import type { Model } from '../../../model/model.js';
import { total } from '../../../numerics/lists.js';
import { InputError } from '../../../spec/problems.js';

/** The table is one text, and many more rows than this would be longer than a string can be. */
const mostRows = 2_500_000;

/** Refuses a model whose modules by age could not be written, before any long work is done for it. */
export function refuseLongTable({ layout: { years, stocks, cohorts, habitats, wholeAges }, fisheries }: Model): void {
  const fished = total(fisheries.map((fishery) => fishery.habitats.length));
  const rows = years.length * stocks.length * wholeAges.length * (habitats.length * (1 + cohorts.length) + 2 * fished);
  if (rows <= mostRows) return;
  throw new InputError(
    `The table for stockplotr would have ${rows.toLocaleString('en')} rows by age, and the limit is ${mostRows.toLocaleString('en')}. Read the run's own tables, such as numbers-at-age.csv.`,
  );
}
