/** What advice assumes, in words. They are read from the settings as they were used, so they hold after any overlay. */
import { total } from '../../numerics/lists.js';
import type { ProjectionSettings, Scenario } from '../../spec/advice.js';
import type { YearRange } from '../../spec/fields.js';
import type { Advisor, Assessment } from '../advisor.js';
import { carriedInWords } from '../projection/processes.js';
import { fishingInWords, labelOf, percent, yieldInWords } from '../reference-points/describe.js';
import { processesInEquilibria } from '../reference-points/process-words.js';
import { statusReference } from '../reference-points/status.js';

export const span = ({ from, to }: YearRange): string => (from === to ? String(from) : `${from}-${to}`);

function fleetSentences({ model, basis }: Advisor): string[] {
  const named = (role: string): string[] =>
    basis.parts.flatMap((part, fishery) => {
      const { f, years, multiplier } = part;
      const effort = f === undefined ? `its F of ${span(years)}` : typeof f === 'number' ? `F ${f}` : 'a given F';
      const at = role === 'held' ? ` at ${multiplier === 1 ? '' : `${multiplier} × `}${effort}` : '';
      return part.role === role ? `${model.fisheries[fishery].name}${at}` : [];
    });
  const [held, removed] = [named('held'), named('removed')];
  return [
    held.length > 0
      ? `Bycatch and other held fleets do not follow the benchmark: ${held.join('; ')}.`
      : 'No fleet is held: all rise and fall together.',
    ...(removed.length > 0 ? [`These fleets stop fishing: ${removed.join(', ')}.`] : []),
  ];
}

function allocationSentence({ model, basis: { shares } }: Advisor): string {
  if (!shares) return 'The benchmarks have no allocation: the fleets keep their recent shares of F.';
  const whole = total(shares.groups.map(({ share }) => share));
  const groups = shares.groups.map(
    ({ name, share, fisheries }) =>
      `${name} ${percent(share / whole)} (${fisheries.map((fishery) => model.fisheries[fishery].name).join(', ')})`,
  );
  const { quantity, unit } = shares.measure;
  return `The allocation holds inside the benchmarks, as ${quantity === 'kill' ? 'dead catch' : 'landings'} in ${unit}: ${groups.join('; ')}.`;
}

export function abcInWords({ acceptableCatch = {} }: ProjectionSettings): string {
  const { pStar, logSd, fractionOfF } = acceptableCatch;
  if (fractionOfF !== undefined) return `the yield at ${percent(fractionOfF)} of the scaled fleets' F at the MFMT`;
  if (pStar === undefined) return 'the OFL, with no buffer';
  return `the OFL at P* ${pStar}, with ${logSd === undefined ? 'its spread over the stochastic runs' : `a log sd of ${logSd}`}`;
}

function benchmarkRecruits(assessment: Assessment): string {
  const { advisor } = assessment;
  const { sprRecruits } = advisor.basis;
  if (!sprRecruits || !assessment.equilibria().holding(statusReference(advisor)).given.isOffCurve)
    return 'the stock-recruit curve';
  return sprRecruits === 'unfished' ? 'the unfished recruits' : `the mean recruits of ${span(sprRecruits)}`;
}

function minimumInWords({ referencePoints }: Advisor): string {
  const { minimumStockSize = 0.5 } = referencePoints.status ?? {};
  if (typeof minimumStockSize === 'number') return `${percent(minimumStockSize)} of the target`;
  return `1 − M times the target, and no less than half${minimumStockSize === '1-M' ? '' : ' or more than 75%'}`;
}

function recruitmentSentence({ from, years, multiplier = 1 }: Scenario['recruitment'] = {}): string {
  const source = {
    curve: 'the stock-recruit curve',
    mean: `the mean of ${years ? span(years) : 'the last ten years'}`,
    unfished: 'R0',
  };
  return `Projected recruits follow ${from ? source[from] : "the model's own rule"}${multiplier === 1 ? '' : `, times ${multiplier}`}.`;
}

export function assumptionsOf(assessment: Assessment, base: Scenario): string[] {
  const { advisor } = assessment;
  const { model, basis, referencePoints, projections, statusYears } = advisor;
  const { mean = 'arithmetic' } = referencePoints.status ?? {};
  const { effort, gear, biology, settlement } = basis.years;
  return [
    `The MFMT and the target are those of ${labelOf(statusReference(advisor), basis)}.`,
    `The MSST is ${minimumInWords(advisor)}.`,
    `F is ${fishingInWords(model.spec)}.`,
    `F current is the ${mean} mean of ${span(statusYears)}.`,
    `Yield, the OFL and the ABC count ${yieldInWords(model, basis)}.`,
    ...fleetSentences(advisor),
    allocationSentence(advisor),
    `The benchmarks have the relative F of ${span(effort)}${basis.effortMean === 'geometric' ? ' as geometric means' : ''}, the selectivity and retention of ${span(gear)}, ${model.layout.habitats.length > 1 ? `the split of recruits of ${span(settlement)}, ` : ''}and the biology of ${span(biology)}.`,
    projections.overfishingLimit === 'reportedF'
      ? 'The OFL holds F at the MFMT in every year, and a projected year is overfishing above that F.'
      : 'The OFL holds effort at that of the MFMT in every year, and a projected year is overfishing above the F that this gives.',
    `The ABC is ${abcInWords(projections)}, or less where a scenario's control rule or rebuilding takes less.`,
    `${recruitmentSentence(base.recruitment)} The benchmarks have ${benchmarkRecruits(assessment)}.`,
    ...processesInEquilibria(model),
    ...carriedInWords(advisor),
  ];
}
