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
    weight: [
      ...morphs.flatMap(({ weight, maturity, fecundity }) => [...weight, ...maturity, ...fecundity]),
      ...(biology.sexChange?.parameters ?? []),
    ],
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

export function futureYears(context: Context, { years, biologyYears }: Averages): ProjectionSettings['years'] {
  const { data, control, forecast, weights } = context.model;
  const parameters = averagedParameters(context);
  const averageOf = (kind: string): Years | undefined =>
    kind === 'selectivity' ? years.selectivity : biologyYears.find((entry) => entry.kind === kind)?.years;
  const averaged = Object.entries(parameters).flatMap(([kind, all]) => (averageOf(kind) ? all : []));
  const all = [control.biology, control.recruitment, control.selectivity].flatMap((section) => section.parameters);
  warnOfEndingBlocks(
    context,
    all.filter((parameter) => !averaged.includes(parameter)),
  );

  const changesLater = (kind: keyof typeof parameters): boolean =>
    changeYears(context, parameters[kind], forecast.lastYear).some((year) => kind === 'growth' || year > data.lastYear);
  // SS3 does not average these two, but an average stops them from changing after the last year.
  const changing = weights ? [] : (['growth', 'weight'] as const).filter(changesLater);
  const held = biologyYears.filter(({ kind }) => changing.some((other) => other === kind));
  for (const { place, kind } of held) {
    if (held.length < changing.length) context.findings.use(table.averagedInPart, place);
    else
      context.findings.warn(
        place,
        `as in SS3, ${kind} is not averaged over these years, but stays as in ${data.lastYear}.`,
      );
  }
  if (!averageOf('movement') && parameters.movement.some(varies) && forecast.projection) {
    const message =
      "movement varies, and has each forecast year's own values here. SS3 mixes those of the benchmark years and of the year before, so its forecast may differ. An average of movement (type 5) settles it.";
    context.findings.warn(forecast.projection.place, message);
  }

  const orProjected = (given?: Years) => (given ? yearRange(given) : ('projected' as const));
  const biology = orProjected(held.length > 0 ? [data.lastYear, data.lastYear] : undefined);
  return {
    effort: yearRange(years.relativeF),
    gear: orProjected(years.selectivity),
    biology,
    naturalMortality: held.length > 0 || averageOf('mortality') ? orProjected(averageOf('mortality')) : undefined,
    movement: orProjected(averageOf('movement')),
    settlement: orProjected(averageOf('distribution')),
  };
}
