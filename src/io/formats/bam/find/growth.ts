/** The curves of length at age that an assessment has. */
import { normalCdf } from '../../../../tensor/graph/special.js';
import type { Stock } from '../../../../spec/stock.js';
import { areNear, rounded } from './matching.js';
import { fixedParameter, numberOf, plus, type BamParameter } from './parameters.js';
import type { Translation } from './translation.js';

export interface Growth {
  name: string;
  /** In the middle of the year. */
  means: number[];
  sds: number[];
  /** L∞, K and t0, unless the lengths are only listed. */
  curve?: BamParameter[];
  spread?: BamParameter;
}

/** Each von Bertalanffy curve with each spread, its own first. The population's comes first of all. */
export function findGrowth({ output, parameters, ages }: Translation): Growth[] {
  const fixed = output.columns('parms').map((column) => fixedParameter(column, column.values[0]));
  const listed = new Set(parameters.map(({ name }) => name.replaceAll('_', '.')));
  const all = [...parameters, ...fixed.filter(({ name }) => !listed.has(name.replaceAll('_', '.')))];
  const spreads = all.filter(({ name, estimate }) => /len.*(cv|sd)|(cv|sd).*len/i.test(name) && estimate > 0);
  const curves = all.flatMap(({ name }, place) => (/^Linf/i.test(name) && place + 3 <= all.length ? place : []));
  const pairs = curves.flatMap((place) =>
    spreads.map((spread) => ({ place, spread, isOwn: all[place + 3] === spread })),
  );
  const growths = [...pairs.filter(({ isOwn }) => isOwn), ...pairs.filter(({ isOwn }) => !isOwn)].map(
    ({ place, spread }): Growth => {
      const curve = all.slice(place, place + 3);
      const [asymptote, k, t0] = curve.map(({ estimate }) => estimate);
      const means = ages.map((age) => asymptote * (1 - Math.exp(-k * (age + 0.5 - t0))));
      return {
        name: curve[0].name,
        means,
        sds: means.map((mean) => spread.estimate * (isCv(spread) ? mean : 1)),
        curve,
        spread,
      };
    },
  );
  const [means, sds] = ['length', 'length.sd'].map((name) => output.find('a.series', name)?.values);
  const sound = growths.filter((growth) => growth.means.every((mean) => mean > 0));
  if (!means || !sds || ![...means, ...sds].every((value) => value > 0)) return sound;
  const own = sound.find((growth) => areNear(growth.means, means) && areNear(growth.sds, sds));
  return [own ?? { name: 'length', means, sds }, ...sound.filter((growth) => growth !== own)];
}

export const isCv = ({ estimate }: BamParameter): boolean => estimate < 1;

/** The share of each age in each bin, [age][bin]. The normal distribution is cut at 0, and the last bin is open. */
export function lengthKey({ means, sds }: Growth, edges: readonly number[]): number[][] {
  return means.map((mean, age) => {
    const below = [...[0, ...edges.slice(1)].map((edge) => normalCdf((edge - mean) / sds[age])), 1];
    return edges.map((_, bin) => (below[bin + 1] - below[bin]) / (1 - below[0]));
  });
}

/** Growth from each of some years on. BAM counts age from the new year, and `ageShift` takes t0 to our count from spawning. */
export function growthSpec(eras: { from: number; growth: Growth }[], ageShift: number): NonNullable<Stock['growth']> {
  if (eras.some(({ growth }) => !growth.curve || isCv(growth.spread!) !== isCv(eras[0].growth.spread!))) {
    const [meanLength, sdLength] = (['means', 'sds'] as const).map((key) => {
      const lists = eras.map(({ from, growth }) => [from, growth[key].map((value) => rounded(value))] as const);
      return lists.length > 1 ? { fromYear: Object.fromEntries(lists) } : lists[0][1];
    });
    return { meanLength, sdLength };
  }
  const [asymptoticLength, k, t0, young] = [0, 1, 2, 3].map((part) => {
    const values = eras.map(({ growth: { curve = [], spread } }) =>
      part === 2 ? plus(curve[2], ageShift) : numberOf(curve[part] ?? spread),
    );
    const blocks = eras.map(({ from }, era) => ({ from, value: values[era] })).slice(1);
    if (blocks.every(({ value }) => value === values[0])) return values[0];
    return typeof values[0] === 'number' ? { value: values[0], blocks } : { value: 1, times: values[0], blocks };
  });
  const spread = isCv(eras[0].growth.spread!) ? { young } : { young, measure: 'sd' };
  // The keys that have defaults are left out.
  return { curve: 'von-bertalanffy', asymptoticLength, k, t0, spread } as NonNullable<Stock['growth']>;
}
