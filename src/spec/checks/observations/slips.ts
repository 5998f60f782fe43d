/** Values that are orders of magnitude from the rest of their series. docs/verdict.md gives the reasons for the limits. */
import { groupBy } from '../../../numerics/lists.js';
import type { Spec } from '../../spec.js';
import type { Row } from '../../tables.js';
import type { Path } from '../checker.js';

const nouns = {
  catches: 'catch',
  effort: 'effort',
  indices: 'index',
  meanSizes: 'mean size',
  sizesAtAge: 'size at age',
};
type Table = keyof typeof nouns;
type Entry = Row<'indices'> &
  Partial<Record<'quantity' | 'unit' | 'measure', string>> & { age?: number; place: number };

/** How many times above its neighbours, below them, and above the rest of its fleet's series a value must be. */
const factors = { above: 50, below: 200, aboveFleet: 100 };

/** The neighbours on each side. */
const reach = 2;

/** The most values of a series that can stand apart from the rest as slips. */
const mostSlips = 3;

/** Such as 0.001, which stands for a catch of nearly nothing. */
const isToken = (value: number): boolean => Number(value.toExponential().split('e')[0]) === 1;

/** The least of the few highest values that stand far above all others, and the highest of those others. */
function gapOf(values: number[]): { from: number; rest: number } | undefined {
  const falling = values.filter((value) => !isToken(value)).sort((one, other) => other - one);
  const most = Math.min(mostSlips, Math.floor(new Set(falling).size / 3));
  const gap = falling.slice(0, most).findLastIndex((value, place) => value > factors.aboveFleet * falling[place + 1]);
  return gap < 0 ? undefined : { from: falling[gap], rest: falling[gap + 1] };
}

/** For each value of a series in time order, how it stands out, if it does. */
function contrastsOf(values: number[]): (string | undefined)[] {
  const gap = gapOf(values);
  const times = (ratio: number): string => Number(ratio.toPrecision(2)).toLocaleString('en');
  const weighed = values.map((value) => (isToken(value) ? undefined : value));
  return values.map((value, place) => {
    if (gap && value >= gap.from) return `${times(value / gap.rest)} times the largest of the rest of its series`;
    const near = weighed
      .slice(Math.max(0, place - reach), place)
      .concat(weighed.slice(place + 1, place + 1 + reach))
      .filter((other) => other !== undefined);
    if (near.length < 2) return undefined;
    const [least, most] = [Math.min(...near), Math.max(...near)];
    if (value > factors.above * most && values.every((other) => other <= value))
      return `${times(value / most)} times the largest of its neighbours`;
    // A fishery may well begin with next to nothing.
    if (place > 0 && value * factors.below < least && !isToken(value))
      return `${times(least / value)} times smaller than the least of its neighbours`;
    return undefined;
  });
}

/** The fitted, positive values of each series, in time order. One with negative values has no order of magnitude. */
function seriesOf(spec: Spec, table: Table): Entry[][] {
  const entries = (spec.data[table] as Omit<Entry, 'place'>[])
    .map((row, place) => ({ ...row, place }))
    .filter(({ value, weight, year }) => value !== 0 && weight !== 0 && year >= spec.years.first);
  const keyOf = ({ fleet, season, quantity, unit, measure, age }: Entry): string =>
    JSON.stringify([fleet, season, quantity, unit, measure, age]);
  return [...groupBy(entries, keyOf).values()]
    .filter((series) => series.every(({ value }) => value > 0))
    .map((series) => series.sort((one, other) => one.year - other.year));
}

export function slipsOf(spec: Spec): { path: Path; message: string }[] {
  return (Object.keys(nouns) as Table[]).flatMap((table) =>
    seriesOf(spec, table).flatMap((series) =>
      contrastsOf(series.map(({ value }) => value)).flatMap((contrast, position) => {
        if (contrast === undefined) return [];
        const { fleet, year, value, place } = series[position];
        const message = `The ${nouns[table]} of "${fleet}" in ${year}, ${value}, is ${contrast}. Check its unit and its decimal point.`;
        return { path: ['data', table, place, 'value'], message };
      }),
    ),
  );
}
