/** One stock in several areas, whose total can hide the fall of one of them. */
import { total } from '../../numerics/lists.js';
import type { Assessment } from '../advisor.js';
import { percent } from '../reference-points/describe.js';
import type { AreaDepletion, ProjectedYear } from '../results.js';

/** Each area that has spawners without fishing. Nothing for a model with several pools, or with one habitat. */
export function areasOf(
  assessment: Assessment,
  spawnOf: (stock: number, habitat: number) => number,
): AreaDepletion[] | undefined {
  const { pools, stocks, habitats } = assessment.advisor.model.layout;
  if (pools.length > 1 || habitats.length < 2) return undefined;
  const unfished = assessment.equilibria().unfished().at(0).all('spawningOutput').slice(-habitats.length);
  return habitats.flatMap((area, habitat) => {
    const spawningOutput = total(stocks.map((_, stock) => spawnOf(stock, habitat)));
    return unfished[habitat] > 0 ? { area, spawningOutput, depletion: spawningOutput / unfished[habitat] } : [];
  });
}

/** An area falls if it loses more than this share of its SSB over the projection. */
const notableFall = 0.05;

export function areaWarnings({
  name,
  years,
}: {
  name: string;
  years: Pick<ProjectedYear, 'year' | 'spawningOutput' | 'areas'>[];
}): string[] {
  const [first, last] = [years[0], years[years.length - 1]];
  if (!(last.spawningOutput > first.spawningOutput)) return [];
  const rounded = (fraction: number): string => percent(Number(fraction.toPrecision(2)));
  return (first.areas ?? []).flatMap(({ area, depletion }, place) => {
    const later = last.areas?.[place].depletion ?? depletion;
    if (later > (1 - notableFall) * depletion) return [];
    return `Scenario "${name}": the total SSB rises, but "${area}" falls from ${rounded(depletion)} of its unfished SSB in ${first.year} to ${rounded(later)} in ${last.year}.`;
  });
}
