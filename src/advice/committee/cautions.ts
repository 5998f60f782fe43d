/** What a committee must not miss, beyond the warnings of the benchmarks and the projections. */
import { groupBy } from '../../numerics/lists.js';
import type { Assessment } from '../advisor.js';
import { areaWarnings } from '../projection/areas.js';
import type { ScenarioPlan } from '../projection/plan.js';
import { percent } from '../reference-points/describe.js';
import { referencePoint, statusReference } from '../reference-points/status.js';
import type { Advice } from './results.js';

const roughly = (fraction: number): string => percent(Number(fraction.toPrecision(3)));

/** A warning that several scenarios share is given once, as a grid would otherwise repeat it for every request. */
export function gathered(warnings: string[]): string[] {
  const parts = [...new Set(warnings)].map((warning) => {
    const [, names = '', text = warning] = /^Scenarios? (".*?"): (.*)$/s.exec(warning) ?? [];
    return { names: names ? names.split(/(?<="), (?=")/) : [], text };
  });
  return [...groupBy(parts, ({ text }) => text)].map(([text, all]) => {
    const names = [...new Set(all.flatMap((one) => one.names))];
    if (all.some((one) => one.names.length === 0)) return text;
    return `Scenario ${names[0]}${names.length > 1 ? ` and ${names.length - 1} more` : ''}: ${text}`;
  });
}

/** Settings that an SS3 forecast file has for want of a better way. */
export function habitWarnings(assessment: Assessment, base: ScenarioPlan, firstLimitYear: number): string[] {
  const { advisor } = assessment;
  const { model, basis } = advisor;
  const bycatch = model.fisheries.flatMap(({ name, fleet }, fishery) =>
    fleet.type === 'bycatch' &&
    basis.parts[fishery].role === 'scaled' &&
    base.inYear(firstLimitYear).freeCells[fishery].length === 0
      ? name
      : [],
  );
  const reference = statusReference(advisor);
  const isBySpr = reference === 'spr' || (reference === 'msy' && basis.msyProxy === 'spr');
  const [spr] = basis.sprTargets;
  const isTuned = isBySpr && Math.abs(200 * spr - Math.round(200 * spr)) > 1e-6;
  return [
    bycatch.length > 0 &&
      `The benchmarks and the OFL scale ${bycatch.join(', ')} with the other fleets, but the projection gives them a known F, so the two do not agree. Hold them, as --preset gulf does.`,
    isTuned &&
      `The target SPR is ${percent(spr)}, which looks tuned so that another program's projection would end at a round figure. Here it leaves ${roughly(referencePoint(assessment).get('depletion'))} of unfished SSB. Give the council's own target, with --spr or with --status spawnTarget --spawn-target.`,
  ].flatMap((warning) => warning || []);
}

/** A reported F that is mostly bycatch leaves the scaled fleets a small remainder, which swings with the young fish. */
export function heldWarnings(assessment: Assessment): string[] {
  const share =
    assessment.equilibria().at(0).get('fishingMortality') / referencePoint(assessment).get('fishingMortality');
  if (assessment.advisor.projections.overfishingLimit !== 'reportedF' || !(share > 0.5 && share < 1)) return [];
  return [
    `The held fleets alone make an F of ${Math.round(100 * share)}% of the MFMT, so an OFL that holds F constant moves a great deal with the numbers of fish that they kill. Compare it with that of --ofl-basis effort.`,
  ];
}

/** Figures that are right by their definitions, and easily taken for others. */
export function meaningWarnings(
  { advisor: { model, basis } }: Assessment,
  base: ScenarioPlan,
  advice: Omit<Advice, 'warnings'>,
): string[] {
  const { benchmark, projections } = advice;
  const bycatch = model.fisheries.flatMap(({ name, fleet }, fishery) =>
    fleet.type === 'bycatch' && basis.parts[fishery].inYield ? name : [],
  );
  const { from = 'curve', multiplier = 1 } = base.scenario.recruitment ?? {};
  const recruits = (projections.scenarios[0].years.at(-1)?.recruits ?? NaN) / benchmark.recruits;
  return [
    bycatch.length > 0 &&
      basis.yield.quantity === 'kill' &&
      `The OFL and the ABC count the dead bycatch of ${bycatch.join(', ')}, so they are more than may be landed. For landings alone, give --yield landings or --preset gulf.`,
    (from !== 'curve' || multiplier !== 1) &&
      Math.abs(recruits - 1) > 0.1 &&
      `Projected recruits are ${roughly(recruits)} of those of the benchmarks${basis.sprRecruits ? '' : ', which follow the stock-recruit curve'}. So fishing at the MFMT leads neither to the target nor to the equilibrium yield.`,
  ].flatMap((warning) => warning || []);
}

export function adviceWarnings({ settings, scenarios, status, projections }: Omit<Advice, 'warnings'>): string[] {
  const [base] = scenarios;
  const { by } = settings.projections?.rebuilding ?? {};
  const isLate =
    by !== undefined &&
    projections.rebuilding.needed &&
    (base.rebuildYear ?? Infinity) > by &&
    by <= base.years[base.years.length - 1].year;
  const open = base.years.filter(({ interim }) => !interim);
  return [
    !settings.projections?.acceptableCatch &&
      open.some(({ abc, ofl }) => abc >= ofl) &&
      'There is no rule for the ABC, so it equals the OFL. Give --p-star, or projections.acceptableCatch.',
    isLate &&
      `Under its ABC, "${base.name}" does not rebuild by ${by}. A stock in a rebuilding plan needs the ABC of a scenario with "f: rebuild".`,
    by === undefined &&
      status.overfished &&
      `The stock is overfished, and no year is set by which to rebuild, so ${projections.rebuilding.by} stands in. Give --rebuild-by.`,
    base.benchmarks === 'own' &&
      `The limits of "${base.name}" stand on benchmarks of its own, and the status on the base benchmarks. To have one set, put its changes and shares under referencePoints.`,
    ...areaWarnings(base),
  ].flatMap((warning) => warning || []);
}
