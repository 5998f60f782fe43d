import type { SpecInput } from '../../../../../spec/spec.js';
import type { LengthWeight } from '../../../../../spec/stock.js';
import { options } from '../../options/index.js';
import { timesExp } from '../arithmetic.js';
import type { Context, Morph } from '../context.js';

const { control: table } = options;

export function lengthWeight(
  { model, numbers, calendar, findings }: Context,
  { sex, pattern }: Pick<Morph, 'sex' | 'pattern'>,
): LengthWeight {
  const { morphs, seasonalEffects: effects, seasonal } = model.control.biology;
  if (seasonal.length > 0 && calendar.yearLength < 1) findings.use(table.seasonalKByAge, seasonal[0].place);
  const ofSex =
    sex === 0 ? [effects.femaleCoefficient, effects.femaleExponent] : [effects.maleCoefficient, effects.maleExponent];
  const [coefficient, exponent] = morphs[sex][pattern].weight.map(numbers.of).map((number, index) => {
    const bySeason = ofSex[index]?.map((line) => timesExp(number, numbers.of(line)));
    return bySeason ? { bySeason } : number;
  });
  return { coefficient, exponent };
}

/** In indices and samples of size, SS3 gives all fish the weight at length of the first pattern. Its samples pass over wtatage.ss. */
export function addSampleWeights(context: Context, spec: SpecInput): void {
  const { model, tables, numbers, findings } = context;
  const weighsSamples =
    [...tables.meanSizes, ...tables.sizesAtAge].some(({ measure }) => measure === 'weight') ||
    tables.sizeCompositions.some(({ fleet, method }) => {
      const { binsOf, countsOf } = spec.fleets[fleet].observations?.sizeCompositions?.[method] ?? {};
      return binsOf === 'weight' || countsOf === 'weight';
    });
  const weighsIndex = Object.values(spec.fleets).some(({ observations }) => observations?.index?.measure === 'weight');
  if (!weighsSamples && (model.weights || !weighsIndex)) return;

  for (const { name, sex, pattern } of context.morphs) {
    const [first, own] = [0, pattern].map((index) => model.control.biology.morphs[sex][index].weight);
    if (!model.weights && own.every((parameter, index) => numbers.of(parameter) === numbers.of(first[index]))) continue;
    spec.stocks[name].sampleWeight = lengthWeight(context, { sex, pattern: 0 });
    findings.warn(
      own[0].place,
      model.weights
        ? 'as in SS3, the samples of size take their weights from the lengths of the first growth pattern, and not from wtatage.ss.'
        : 'as in SS3, indices and samples of size give every growth pattern the weight at length of the first.',
    );
  }
}
