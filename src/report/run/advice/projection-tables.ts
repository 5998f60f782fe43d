import { meanings } from '../../../advice/reference-points/describe.js';
import { longestTimesInWords } from '../../../advice/projection/rebuilding-words.js';
import type { ProjectedYear, Projections, ScenarioResult } from '../../../advice/results.js';
import { total } from '../../../numerics/lists.js';
import { headingOf } from '../../axes.js';
import { table, type Blocks } from '../../page/blocks.js';
import { decimals, rounded, yearCell } from '../../page/words.js';
import type { Subject } from '../subject.js';

export function scenariosTable({ axes }: Subject, { scenarios }: Projections): Blocks {
  return table({
    title: 'Scenarios',
    caption:
      'Rebuilt is the year from which the stock stays at or above its target. A scenario stands on the base benchmarks, or on its own, which are solved under its changes and shares.',
    rows: scenarios.map(({ name, description, reference, years, rebuildYear }) => {
      const last = years[years.length - 1];
      return {
        Scenario: name,
        Rule: description,
        Benchmarks: reference ? 'own' : 'base',
        [`Mean landings (${axes.landings.unit})`]: total(years.map(({ landings }) => landings)) / years.length,
        [`${axes.spawningOutput.label} / target in ${scenarios[0].years.at(-1)?.year}`]: decimals(last.targetRatio),
        Rebuilt: yearCell(rebuildYear) ?? { text: `not by ${last.year}`, value: NaN },
      };
    }),
  });
}

export function yearsTable({ axes }: Subject, { name, years, quotaCounts }: ScenarioResult, pStar?: number): Blocks {
  const has = (key: keyof ProjectedYear): boolean => years.some((row) => row[key] !== undefined);
  const isAtEffort = years.some(({ fRatio = 0, limitRatio = fRatio }) => Math.abs(limitRatio - fRatio) > 5e-3);
  const limits = {
    maxF: 'largest F',
    spawnFloor: 'floor on stock size',
    cap: 'cap',
    known: 'known catches',
    closed: 'closure',
  };
  return table({
    title: `Projection by year: ${name}`,
    caption: `Weights are in ${axes.landings.unit}. ${meanings.ofl}${has('acceptableCatch') ? ` ${meanings.abc}` : ''}${isAtEffort ? ' The OFL holds effort constant, so a year is overfishing above the F that takes it.' : ''}${quotaCounts ? ` The quota counts ${quotaCounts}.` : ''}`,
    rows: years.map((row) => ({
      Year: yearCell(row.year),
      [headingOf(axes.spawningOutput)]: row.spawningOutput,
      [`${axes.spawningOutput.label} / target`]: decimals(row.targetRatio),
      'F / MFMT': decimals(row.fRatio),
      ...(isAtEffort && { 'F / F at the OFL': decimals(row.limitRatio) }),
      ...(years.some(({ benchmarks }) => benchmarks === 'own') && { Benchmarks: row.benchmarks }),
      Landings: row.landings,
      'Dead discards': row.deadDiscards,
      ...(years.some((each) => Math.abs(each.yield - each.landings) > 1e-6 * each.landings) && { Yield: row.yield }),
      OFL: row.overfishingLimit,
      ...(has('acceptableCatch') && { [pStar === undefined ? 'ABC' : `ABC at P* ${pStar}`]: row.acceptableCatch }),
      ...(has('asked') && { Asked: row.asked, Taken: row.taken }),
      ...(has('limitedBy') && { 'Limited by': row.limitedBy ? limits[row.limitedBy] : '' }),
    })),
  });
}

export function rebuildingText({ axes }: Subject, { rebuilding }: Projections): string | false {
  const { needed, from, by, earliestYear, generationTime, constantF, constantCatch } = rebuilding;
  if (!needed) return false;
  const earliest =
    earliestYear === undefined ? 'would not reach it within 200 years' : `would reach it in ${earliestYear}`;
  const rules = [
    constantF.outcome === 'reached' && `${rounded(constantF.value)} times recent effort`,
    constantCatch.outcome === 'reached' && `a constant catch of ${rounded(constantCatch.value)} ${axes.landings.unit}`,
  ].filter(Boolean);
  const rule =
    rules.length > 0
      ? `It just rebuilds by ${by} under ${rules.join(', or ')}.`
      : constantF.outcome === 'unreachable'
        ? `Closing the scaled fleets does not rebuild it by ${by}.`
        : '';
  return `The stock is below its target. With no fishing from ${from} it ${earliest}. A generation is ${rounded(generationTime)} years. ${[rule, ...longestTimesInWords(rebuilding)].join(' ')}`;
}
