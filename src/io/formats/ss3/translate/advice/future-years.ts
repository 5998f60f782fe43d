/** The years whose values each process has in the forecast. */
import type { ProjectionSettings } from '../../../../../spec/advice.js';
import { options } from '../../options/index.js';
import type { Projection, Years } from '../../parse/forecast.js';
import { varies, type Parameter } from '../../parse/parameters.js';
import { changeYears } from '../changes.js';
import type { Context } from '../context.js';
import { yearRange } from './reference-points.js';

const { forecast: table } = options;

type Averages = Pick<Projection, 'years' | 'biologyYears'>;

/** The parameters that each of the forecast's averages stands in for. */
function averagedParameters({ model }: Context) {
  const { biology, selectivity } = model.control;
  const morphs = biology.morphs.flat();
  return {
    mortality: morphs.flatMap((morph) => morph.mortality),
    growth: [...morphs.flatMap((morph) => morph.growth), biology.cohortGrowth],
    weight: [...morphs.flatMap((morph) => morph.weight), ...(biology.sexChange?.parameters ?? [])],
    distribution: [...biology.recruitShares, ...biology.fractionFemale],
    movement: biology.movement.flat(),
    selectivity: selectivity.parameters,
  };
}

/** A value that held in the last year and is lost in the next is seldom meant. */
function warnOfEndingBlocks({ model, findings }: Context, parameters: Parameter[]): void {
  const { lastYear } = model.data;
  const ends = ({ blocks }: Parameter): boolean =>
    !!blocks?.years.some(([, last]) => last === lastYear) &&
    !blocks.years.some(([first, last]) => first <= lastYear + 1 && last > lastYear);
  const ending = model.forecast.lastYear > lastYear ? parameters.filter(ends) : [];
  if (ending.length === 0) return;
  const others = ending.length > 1 ? `, as do those of ${ending.length - 1} more` : '';
  findings.warn(
    ending[0].place,
    `a block of this parameter ends in ${lastYear}${others}. As in SS3, the forecast goes back to the base value. To keep the block's, end it with -2.`,
  );
}

/** SS3 moves the fish of most passes as in the benchmarks, and those of the last as in the year before. */
function warnOfVaryingMovement(context: Context, averaged?: Years): void {
  const { data, forecast, control } = context.model;
  const benchmark = forecast.benchmarks.years.distribution;
  if (forecast.lastYear === data.lastYear || `${averaged}` === `${benchmark}`) return;
  const changes = changeYears(context, control.biology.movement.flat(), forecast.lastYear);
  if (changes.every((year) => year <= Math.min(benchmark[0], averaged?.[0] ?? Infinity))) return;
  context.findings.warn(
    (forecast.projection ?? forecast.benchmarks).place,
    "SS3's forecast mixes the movement of its own years with that of the benchmark years. Here it has its own alone, so it may differ. An average of movement (type 5) over the benchmark years settles it.",
  );
}

/** SS3 does not average weight at length or sex change, but an average keeps those of the last year. */
export function holdAveragedWeights(context: Context): void {
  const { data, forecast } = context.model;
  const average = forecast.projection?.biologyYears.find(({ kind }) => kind === 'weight');
  if (!average) return;
  for (const parameter of averagedParameters(context).weight.filter(varies)) {
    const { blocks, deviations, environment } = parameter;
    if (environment || blocks?.years.some(([first]) => first > data.lastYear))
      context.findings.use(table.averagedWeightLink, average.place);
    else
      context.findings.warn(
        average.place,
        `as in SS3, weight at length is not averaged over these years, but stays as in ${data.lastYear}.`,
      );
    if (blocks)
      blocks.years = blocks.years.map(([first, last]) => [first, last < data.lastYear ? last : forecast.lastYear]);
    if (deviations && deviations.lastYear >= data.lastYear)
      Object.assign(deviations, { lastYear: data.lastYear, persists: true });
  }
}

export function futureYears(context: Context, { years, biologyYears }: Averages): ProjectionSettings['years'] {
  const { control } = context.model;
  const parameters = averagedParameters(context);
  const averageOf = (kind: string): Years | undefined =>
    kind === 'selectivity' ? years.selectivity : biologyYears.find((entry) => entry.kind === kind)?.years;
  const averaged = Object.entries(parameters).flatMap(([kind, all]) => (averageOf(kind) ? all : []));
  const all = [control.biology, control.recruitment, control.selectivity].flatMap((section) => section.parameters);
  warnOfEndingBlocks(
    context,
    all.filter((parameter) => !averaged.includes(parameter)),
  );

  warnOfVaryingMovement(context, averageOf('movement'));

  const mortality = averageOf('mortality');
  const orProjected = (given?: Years) => (given ? yearRange(given) : ('projected' as const));
  return {
    effort: yearRange(years.relativeF),
    gear: orProjected(years.selectivity),
    biology: 'projected',
    naturalMortality: mortality && yearRange(mortality),
    movement: orProjected(averageOf('movement')),
    settlement: orProjected(averageOf('distribution')),
  };
}
