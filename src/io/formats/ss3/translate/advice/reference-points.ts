import type { FleetRule, ReferencePointSettings } from '../../../../../spec/advice.js';
import type { YearRange } from '../../../../../spec/fields.js';
import { options } from '../../options/index.js';
import type { Fleet } from '../../parse/dimensions.js';
import type { Projection, Years } from '../../parse/forecast.js';
import { varies } from '../../parse/parameters.js';
import { growthChanges } from '../biology/cohort-growth.js';
import { spawnPerRecruitVaries } from '../biology/spawning.js';
import { changeYears } from '../changes.js';
import type { Context } from '../context.js';
import { perYear } from '../fleets/fishing.js';

export function yearRange([from, to]: Years): YearRange {
  return { from, to };
}

/** What the biomass target is called: F0.1 takes its place if the file asks for that. */
export function targetName({ model }: Context): 'f01' | 'spawnTarget' {
  return model.forecast.benchmarks.kind === 'f01' ? 'f01' : 'spawnTarget';
}

/** Whether a fleet's F rises and falls with the others in reference points and the forecast. */
export function isScaled({ type, bycatch }: Fleet): boolean {
  return type === 'fishery' || bycatch?.f === 'scaled';
}

/** The F of each scaled fleet, if the forecast file lists them. */
export function listedF(
  context: Context,
  projection?: Projection,
): Record<string, NonNullable<FleetRule['f']>> | undefined {
  const { fleets, seasonMonths } = context.model.data;
  const rows = projection?.relativeF;
  if (!rows) return undefined;
  const entries = [...fleets.entries()]
    .filter(([, fleet]) => isScaled(fleet))
    .map(([fleet, { name }]) => {
      const bySeason = seasonMonths.map(
        (_, season) =>
          perYear(context, season) * (rows.findLast((row) => row.fleet === fleet && row.season === season)?.value ?? 0),
      );
      return [name, bySeason.length > 1 ? { bySeason } : bySeason[0]] as const;
    });
  return Object.fromEntries(entries);
}

function bycatchRule({ model }: Context, { bycatch }: Fleet): FleetRule | undefined {
  if (!bycatch) return undefined;
  const inYield = bycatch.countsInYield || model.forecast.benchmarks.msyUnits === 'allDead';
  if (bycatch.f === 'scaled') return { role: 'scaled', inYield };
  const [first, last] = bycatch.values;
  if (bycatch.f === 'given') return { role: 'held', inYield, f: first };
  const to = Math.min(last, model.lastObservedYear);
  return { role: 'held', inYield, years: { from: Math.min(to, Math.max(first, model.data.firstYear)), to } };
}

/** SS3's overfishing limit is the catch at the forecast's F, so a target there is also the threshold. */
function statusOf(context: Context): ReferencePointSettings['status'] {
  const f = context.model.forecast.projection?.f;
  return f === 'spr' || f === 'target' ? { reference: f === 'spr' ? f : targetName(context) } : undefined;
}

/** Whether SS3 works out its benchmarks. A forecast at a reference point turns them on. */
export function hasBenchmarks({ model }: Context): boolean {
  const { benchmarks, projection } = model.forecast;
  return benchmarks.kind !== 'none' || ['spr', 'msy', 'target'].includes(projection?.f ?? '');
}

function msyProxy(context: Context): ReferencePointSettings['msyProxy'] {
  const { benchmarks } = context.model.forecast;
  if (benchmarks.msy === 'target') return targetName(context);
  if (benchmarks.msy === 'lastYear') return hasBenchmarks(context) ? { summed: 1 } : undefined;
  return benchmarks.msy === 'spr' || (benchmarks.msy === 'unset' && benchmarks.kind !== 'none') ? 'spr' : undefined;
}

/** For its benchmarks SS3 renews neither weight at length, nor the weights at age of a fleet that ignores length. */
function noteStaleWeights(context: Context): void {
  const { data, control, forecast, weights } = context.model;
  const { place, years } = forecast.benchmarks;
  const [first] = years.biology;
  if (weights || first >= data.lastYear || !hasBenchmarks(context)) return;
  const hasAgeFleet = data.fleets.some(({ type }, fleet) => {
    const { pattern, retention } = control.selectivity.length[fleet];
    return (type === 'fishery' || type === 'bycatch') && pattern === 'all' && retention.length === 0;
  });
  const hasGrown = growthChanges(context).years.some((year) => year <= data.lastYear);
  const lengthWeight = control.biology.morphs.flat().flatMap((morph) => morph.weight);
  if ((hasGrown && hasAgeFleet) || changeYears(context, lengthWeight).some((year) => year > first))
    context.findings.use(options.forecast.lastYearsCatchWeights, place);
}

function noteLateShares({ model: { data, control, forecast }, findings }: Context): void {
  const { recruitShares, fractionFemale } = control.biology;
  const settlesNextYear = control.structure.settlementTimes.some(
    ({ month, age }) => age > 0 || month < data.spawningMonth,
  );
  if (settlesNextYear && [...recruitShares, ...fractionFemale].some(varies))
    findings.use(options.forecast.sharesOfLateRecruits, forecast.benchmarks.place);
}

export function translateReferencePoints(context: Context): ReferencePointSettings {
  noteLateShares(context);
  noteStaleWeights(context);
  const { starter, data, control, forecast } = context.model;
  const { place, msyUnits, sprTarget, biomassTarget, years, relativeF } = forecast.benchmarks;
  if (control.recruitment.curve === 'flatTop' && starter.keepsCurve && spawnPerRecruitVaries(context.model))
    context.findings.use(options.forecast.flatTopInBenchmarks, place);
  const shared = relativeF === 'ownYears' ? undefined : forecast.projection;
  const ownYears: Years = relativeF === 'ownYears' ? years.relativeF : [data.lastYear, data.lastYear];
  const listed = listedF(context, shared);
  const rules = data.fleets.flatMap((fleet) => {
    const rule =
      listed && isScaled(fleet)
        ? { ...bycatchRule(context, fleet), f: listed[fleet.name] }
        : bycatchRule(context, fleet);
    return rule ? [[fleet.name, rule] as const] : [];
  });
  const fraction = (value: number) => (value > 0 && value < 1 ? value : undefined);
  const unsupported = [...context.findings.deferred.referencePoints];
  return context.at(place, {
    years: {
      effort: yearRange(shared?.years.relativeF ?? ownYears),
      gear: yearRange(years.selectivity),
      biology: yearRange(years.biology),
      movement: yearRange(years.distribution),
      settlement: yearRange(years.distribution),
    },
    fleets: rules.length > 0 ? Object.fromEntries(rules) : undefined,
    yield: { quantity: msyUnits === 'landings' ? ('landings' as const) : ('kill' as const) },
    spr: fraction(sprTarget),
    spawnTarget: fraction(biomassTarget),
    spawnTargetOf: starter.keepsCurve && starter.depletionOfVirgin ? ('virgin' as const) : undefined,
    msyProxy: msyProxy(context),
    rescaleCurve: !starter.keepsCurve || control.recruitment.parameters.some(varies),
    regime: false,
    status: statusOf(context),
    unsupported: unsupported.length > 0 ? unsupported : undefined,
  });
}
