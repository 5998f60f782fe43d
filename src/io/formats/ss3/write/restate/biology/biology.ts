import { weightSchedule } from '../../../../../../model/schedules/at-length.js';
import { isModelNumber, type ModelNumber } from '../../../../../../spec/number.js';
import type { Pool } from '../../../../../../spec/recruitment.js';
import type { Stock } from '../../../../../../spec/stock.js';
import type { Biology, MorphParameters } from '../../../parse/biology.js';
import type { Parameter } from '../../../parse/parameters.js';
import type { Structure } from '../../../parse/structure.js';
import { isSame, logRatio, seasonalEffectsOf, untied } from '../arithmetic.js';
import { fixedLine, lineOf } from '../lines.js';
import { place, Restating } from '../restating.js';
import { growthOf, mortalityOf } from './growth.js';
import { reproductionOf, sexChangeOf, tabledReproduction } from './reproduction.js';
import { movementsOf, platoonOf, settlementsOf } from './structure.js';

type Part = 'mortality' | 'growth' | 'spread';
type MorphNumbers = Record<Part, ModelNumber[]>;

/** Values that stand for those of the female, or of the first stock, without offsets. */
const markers = { female: 0, first: { mortality: -1, spread: 0, growth: undefined } };

/** The lines of M, growth and its spread, in the first of SS3's ways that gives the spec's ties between them. */
function offsetLines(source: Restating, morphs: MorphNumbers[][]) {
  const [[first]] = morphs;
  const hasRatio = (number: ModelNumber) => typeof number === 'object' && number.timesExp !== undefined;
  const isChained = [first.mortality, first.spread].some(
    (numbers) =>
      numbers.some(
        (number, index) =>
          index > 0 && typeof number === 'object' && logRatio(source, number, numbers[index - 1]) !== undefined,
      ) ||
      (numbers === first.spread && typeof numbers[0] === 'object' && numbers[0] === numbers[1]),
  );
  const hasOffsets = morphs.flat().some((morph) => Object.values(morph).flat().some(hasRatio));
  const offsets: Biology['offsets'] = isChained ? 'chained' : hasOffsets ? 'fromFirst' : 'direct';
  const linesOf = (sex: number, pattern: number, part: Part): Parameter[] =>
    morphs[sex][pattern][part].map((number, index, own) => {
      const isFirst = sex + pattern === 0;
      const base =
        isChained && part !== 'growth' && index > 0 ? own[index - 1] : isFirst ? undefined : first[part][index];
      if (base === undefined) return lineOf(source, number);
      if (offsets !== 'direct') {
        const ratio = logRatio(source, number, base);
        if (ratio === undefined)
          source.refuse(number, undefined, 'with offsets, each stock is a multiple of the first');
        return lineOf(source, ratio ?? 0);
      }
      const isTied = (other: ModelNumber) =>
        typeof untied(source, number) === 'object' && isSame(source, number, other);
      const marker = markers.first[part];
      if (marker !== undefined && isTied(base))
        return fixedLine(part === 'mortality' && pattern === 0 ? markers.female : marker);
      return sex === 1 && isTied(morphs[0][pattern][part][index]) ? fixedLine(markers.female) : lineOf(source, number);
    });
  return { offsets, linesOf };
}

/** The two lines of weight at length, and the seasonal effects on each. */
function weightLines(source: Restating, stock: Stock): { line: Parameter; effects?: ModelNumber[] }[] {
  const weight = usesWeightTable(source) ? stock.sampleWeight : stock.weight;
  if (typeof weight !== 'object' || !('coefficient' in weight) || 'curve' in weight)
    return [1e-5, 3].map((value) => ({ line: fixedLine(value) }));
  return [weight.coefficient, weight.exponent].map((given) => {
    if (isModelNumber(given)) return { line: lineOf(source, given) };
    const { base, effects } = seasonalEffectsOf(source, given);
    return { line: lineOf(source, base), effects };
  });
}

export const usesWeightTable = ({ spec }: Restating): boolean =>
  Object.values(spec.stocks).some((stock) => weightSchedule(stock) !== undefined);

/** The top of the control file and its biology, but for the lines that belong to fleets and to ageing error. */
export function restateBiology(
  source: Restating,
  pool: Pool,
  names: string[][][],
  ofData: Pick<Biology, 'ageingError' | 'catchMultipliers' | 'predation'>,
): { structure: Structure; biology: Biology } {
  const stocks = names.map((sex) => sex.map(([name]) => source.spec.stocks[name]));
  const all = stocks.flat();
  const isTabled = usesWeightTable(source);
  for (const stock of all) {
    if (!isTabled && stock.catchWeight !== undefined) source.refuse(stock, 'catchWeight', 'it needs `weight` at age');
    if (stocks.length > 1 && stock.femaleShare !== undefined) source.refuse(stock, 'femaleShare');
  }
  const growths = new Map(all.map((stock) => [stock, growthOf(source, stock)]));
  const deaths = new Map(all.map((stock) => [stock, mortalityOf(source, stock)]));
  const births = new Map(
    stocks[0].map((stock) => [stock, isTabled ? tabledReproduction() : reproductionOf(source, stock)]),
  );
  const { offsets, linesOf } = offsetLines(
    source,
    stocks.map((sex) =>
      sex.map((stock) => {
        const { growth, spread } = growths.get(stock)!;
        return { mortality: deaths.get(stock)!.numbers, growth, spread };
      }),
    ),
  );
  const weights = stocks.map((sex) => sex.map((stock) => weightLines(source, stock)));
  const morphs = stocks.map((patterns, sex) =>
    patterns.map((stock, pattern): MorphParameters => ({
      mortality: linesOf(sex, pattern, 'mortality'),
      growth: linesOf(sex, pattern, 'growth'),
      spread: linesOf(sex, pattern, 'spread'),
      weight: weights[sex][pattern].map(({ line }) => line),
      maturity: births.get(stock)?.maturity ?? [],
      fecundity: births.get(stock)?.fecundity ?? [],
    })),
  );
  const [ofFemales, ofMales] = [0, 1].map((sex) => weights[sex]?.[0].map((part) => part.effects) ?? []);
  const effects = Object.entries({
    ...{ femaleCoefficient: ofFemales[0], femaleExponent: ofFemales[1] },
    ...{ maleCoefficient: ofMales[0], maleExponent: ofMales[1], k: growths.get(all[0])!.effects },
  }).flatMap(([effect, numbers]) =>
    numbers ? [[effect, numbers.map((number) => lineOf(source, number))] as const] : [],
  );
  const { recruitShares, fractionFemale, platoonShares, ...settled } = settlementsOf(source, pool, names);
  const { movement, ...moves } = movementsOf(source, names);
  const { growth: curve } = all[0];
  const cohortGrowth = lineOf(source, (curve && 'byCohort' in curve && curve.byCohort?.multiplier) || 1);
  const ratio = untied(source, platoonOf(all[0])?.sdRatio ?? 1);
  const platoonRatio = typeof ratio === 'object' ? lineOf(source, ratio) : undefined;
  const sexChange = sexChangeOf(source, names);
  const [[form, ages], { numbers }] = [
    source.shared(all, 'naturalMortality', (stock) => [deaths.get(stock)!.form, deaths.get(stock)!.ages] as const)!,
    deaths.get(all[0])!,
  ];
  const [{ firstMatureAge }] = births.values();
  const structure: Structure = {
    usesWeightTable: isTabled ? place : undefined,
    patterns: stocks[0].length,
    platoons: { ratio: typeof ratio === 'number' ? ratio : -1, shares: platoonShares },
    ...settled,
    ...moves,
  };
  const biology: Biology = {
    mortality: {
      place,
      form,
      ages,
      parameterCount: numbers.length,
      atAge: [...deaths.values()].flatMap(({ row }) => (row ? [row] : [])),
    },
    growth: source.shared(all, 'growth', (stock) => growths.get(stock)!.setup)!,
    reproduction: {
      ...source.shared(stocks[0], 'maturity', (stock) => births.get(stock)!.forms)!,
      firstMatureAge,
      table: [...births.values()].flatMap(({ row }) => (row ? [row] : [])),
    },
    ...{ sexChange, offsets, morphs, recruitShares, cohortGrowth, movement, platoonRatio, fractionFemale, ...ofData },
    parameters: [
      ...morphs.flat().flatMap((morph) => Object.values<Parameter[]>({ ...morph }).flat()),
      ...[sexChange?.parameters ?? [], recruitShares, cohortGrowth, ...movement, platoonRatio ?? []].flat(),
      ...[ofData.ageingError, ...ofData.catchMultipliers.values(), fractionFemale, ...ofData.predation.values()].flat(),
    ],
    seasonalEffects: Object.fromEntries(effects),
    seasonal: effects.flatMap(([, lines]) => lines),
  };
  return { structure, biology };
}
