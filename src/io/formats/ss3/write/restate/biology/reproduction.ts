import type { ModelNumber } from '../../../../../../spec/number.js';
import type { Stock } from '../../../../../../spec/stock.js';
import type { Biology, MorphParameters, ReproductionSetup } from '../../../parse/biology.js';
import type { Parameter } from '../../../parse/parameters.js';
import { steepnessLine } from '../fleets/curve-lines.js';
import { fixedLine, lineOf } from '../lines.js';
import { place, Restating } from '../restating.js';
import { knownValue } from './structure.js';
import { valuesAtAge } from './weights.js';

const fixedLines = (...values: number[]): Parameter[] => values.map(fixedLine);

type Parts = Pick<MorphParameters, 'maturity' | 'fecundity'> &
  Omit<ReproductionSetup, 'table' | 'maturity' | 'fecundity'> & {
    forms: Pick<ReproductionSetup, 'maturity' | 'fecundity'>;
    row?: number[];
  };

function fecundityOf(
  source: Restating,
  { fecundity }: Stock,
): [ReproductionSetup['fecundity'], ModelNumber, ModelNumber] {
  if (!fecundity) return ['perWeight', 1, 0];
  const { length, timesWeight, age } = fecundity;
  if (length && 'curve' in length && age === undefined) {
    const of = 'of' in length && length.of === 'weight' ? 'weight' : 'length';
    if (length.curve === 'power' && !timesWeight) return [`${of}Power`, length.coefficient, length.exponent];
    if (length.curve === 'linear' && (!timesWeight || of === 'weight'))
      return [timesWeight ? 'perWeight' : `${of}Linear`, length.intercept, length.slope];
  }
  source.refuse(fecundity, undefined, 'fecundity is by age alone, or is a line or a power of length or weight');
  return ['perWeight', 1, 0];
}

/** The maturity and fecundity of females whose weight follows from their length. */
export function reproductionOf(source: Restating, stock: Stock): Parts {
  const { maturity: { age, length } = {}, fecundity: given } = stock;
  const unused = { maturity: fixedLines(1, -1), firstMatureAge: 0 };
  if (given?.age !== undefined && !given.length && !given.timesWeight && !length) {
    const shares = valuesAtAge(source, age ?? 1);
    const row = valuesAtAge(source, given.age).map((eggs, at) => eggs * shares[at]);
    return {
      ...unused,
      fecundity: fixedLines(1, 0),
      forms: { maturity: 'fecundityAtAge', fecundity: 'perWeight' },
      row,
    };
  }
  const [form, ...numbers] = fecundityOf(source, stock);
  const fecundity = numbers.map((number) => lineOf(source, number));
  const forms = (maturity: ReproductionSetup['maturity']) => ({ maturity, fecundity: form });
  const curve = length ?? age;
  const ofAge = typeof age === 'object' && 'curve' in age ? age : undefined;
  const firstMatureAge = Math.max(source.spec.ages.first, Math.ceil(ofAge?.from ?? 0));
  if (length && age !== undefined && ofAge?.curve !== 'constant')
    source.refuse(stock.maturity, 'age', 'maturity goes by age or by length');
  if (typeof curve === 'object' && 'curve' in curve && curve.curve === 'logistic') {
    source.only(curve, ['curve', 'midpoint', 'slope', 'spread', 'width95', ...(length ? [] : ['from' as const])]);
    const maturity = [lineOf(source, curve.midpoint), steepnessLine(source, curve, 'fall')];
    return { maturity, fecundity, firstMatureAge, forms: forms(length ? 'lengthLogistic' : 'ageLogistic') };
  }
  if (!length) {
    const row = valuesAtAge(source, age ?? 1);
    return {
      ...unused,
      firstMatureAge: Math.max(firstMatureAge, row.findIndex(Boolean)),
      fecundity,
      forms: forms('atAge'),
      row,
    };
  }
  if (!Array.isArray(length)) source.refuse(stock.maturity, 'length', 'maturity at length is logistic, or is listed');
  const row = Array.isArray(length) ? length.map((number) => knownValue(source, number)) : [];
  return { ...unused, firstMatureAge, fecundity, forms: forms('atLength'), row };
}

/** Where weights and fecundity come from wtatage.ss. */
export const tabledReproduction = (): Parts => ({
  maturity: fixedLines(1, -1),
  fecundity: fixedLines(1, 0),
  firstMatureAge: 1,
  forms: { maturity: 'fromTable', fecundity: 'perWeight' },
});

export function sexChangeOf(source: Restating, morphs: string[][][]): Biology['sexChange'] {
  const [females, males = []] = morphs.map((sex) => sex.flat().map((name) => source.spec.stocks[name]));
  const { sexChange: change, sex } = [...females, ...males].find((stock) => stock.sexChange) ?? {};
  const spawn = males[0]?.fecundity;
  const share = change && spawn?.timesWeight && typeof spawn.age === 'number' ? spawn.age : 0;
  if (spawn && !share)
    source.refuse(males[0], 'fecundity', 'males count in spawning output only by weight, and with sex change');
  if (!change) return undefined;
  const curve = change.equilibriumProbability;
  if (typeof curve !== 'object' || !('curve' in curve) || curve.curve !== 'cumulative-normal')
    return void source.refuse(change, 'equilibriumProbability', 'it must be given, as a cumulative normal curve');
  return {
    place,
    direction: sex === 'male' ? 'toFemale' : 'toMale',
    season: change.seasons && change.seasons[0] - 1,
    firstAge: curve.from ?? 0,
    maleShareInSpawn: share,
    parameters: [curve.mean, curve.sd, curve.asymptote ?? 1].map((number) => lineOf(source, number)),
  };
}
