/** Projected years and scenarios in the form of the results. */
import { total } from '../../numerics/lists.js';
import type { Change, HarvestStep, Scenario } from '../../spec/advice.js';
import type { Advisor, Assessment } from '../advisor.js';
import { measureOf } from '../basis.js';
import { catchInWords, labelOf, percent } from '../reference-points/describe.js';
import { apicalSum, cellsOf } from '../effort.js';
import type { Amounts, ProjectedYear, Projections } from '../results.js';
import { decidingLevels, ratioOf, standingsOf, statusReference } from '../reference-points/status.js';
import { amountNames } from '../tally.js';
import { catchIn } from './harvest/demands.js';
import { areasOf } from './areas.js';
import type { Harvest } from './harvest/harvest.js';
import type { YearPlan } from './plan.js';
import { targetOf } from './harvest/rates.js';
import type { ScenarioPath } from './path.js';

function amountsBy(valueOf: (name: keyof Amounts) => number): Amounts {
  return Object.fromEntries(amountNames.map((name) => [name, valueOf(name)])) as Record<keyof Amounts, number>;
}

function fleetsOf({ model }: Advisor, { plan, rates, reading }: Harvest): ProjectedYear['fleets'] {
  return model.fisheries.map(({ name }, fishery) => {
    const cells = cellsOf(model, [fishery]);
    const [[landings, killed], [landedNumbers, killedNumbers]] = (['weight', 'numbers'] as const).map((unit) =>
      (['landings', 'kill'] as const).map((quantity) => catchIn(reading, { quantity, unit }, cells)),
    );
    const known = plan.known.filter((entry) => entry.fishery === fishery && entry.catch !== undefined);
    const sumOfKnown = (valueOf: (entry: (typeof known)[number]) => number): number | undefined =>
      known.length > 0 ? total(known.map(valueOf)) : undefined;
    return {
      fleet: name,
      apicalF: apicalSum(model, rates, cells),
      landings,
      deadDiscards: killed - landings,
      landedNumbers,
      deadDiscardNumbers: killedNumbers - landedNumbers,
      asked: sumOfKnown((entry) => entry.catch ?? 0),
      taken: sumOfKnown((entry) => catchIn(reading, measureOf(entry), entry.cells)),
    };
  });
}

export function describeYear(run: ScenarioPath, harvest: Harvest): ProjectedYear {
  const { assessment, effort } = run;
  const { advisor } = assessment;
  const { stocks, habitats, pools } = advisor.model.layout;
  const { reading, rates, plan, quota, limitedBy } = harvest;
  const reference = assessment.equilibria().pointOf(statusReference(advisor));
  const limit = run.limitIn(harvest);
  const threshold = run.assessmentIn(plan).equilibria().pointOf(statusReference(advisor)).get('fishingMortality');
  const { fractionOfF } = advisor.projections.acceptableCatch ?? {};
  const [now, recent] = [rates, effort.rates].map((each) => apicalSum(advisor.model, each, effort.scaled));
  return {
    year: plan.year,
    ...amountsBy((name) => reading.sum(name)),
    fishingMortality: reading.get('fishingMortality'),
    multiplier: now / recent,
    yield: reading.get('yield'),
    fRatio: ratioOf(reading.get('fishingMortality'), threshold),
    limitRatio: ratioOf((harvest.foreseen ?? harvest).reading.get('fishingMortality'), limit.thresholds[0]),
    overfishing: run.judge(harvest, decidingLevels(assessment)).overfishing,
    targetRatio: ratioOf(reading.get('spawn'), reference.get('spawningOutput')),
    ...quota,
    limitedBy,
    overfishingLimit: limit.reading.get('yield'),
    acceptableCatch:
      fractionOfF && Math.min(limit.reading.get('yield'), run.limitIn(harvest, { fractionOfF }).reading.get('yield')),
    benchmarks: plan.management ? 'own' : 'base',
    limitAtOwnF: run.plan.scenario.reportsOwnLimit ? run.limitAtOwnF(harvest) : undefined,
    pools: pools.map((pool, place) => ({
      pool,
      spawningOutput: reading.get('spawn', 1 + place),
      depletion: ratioOf(reading.get('spawn', 1 + place), reference.get('unfishedSpawn', 1 + place)),
      fishingMortality: reading.get('fishingMortality', 1 + place),
    })),
    parts: stocks.flatMap((stock, row) =>
      habitats.map((habitat, column) => ({
        stock,
        habitat,
        ...amountsBy((name) => reading.get(name, row * habitats.length + column)),
      })),
    ),
    areas: areasOf(assessment, (stock, habitat) => reading.get('spawningOutput', stock * habitats.length + habitat)),
    fleets: fleetsOf(advisor, harvest),
  };
}

export function referenceOf(assessment: Assessment): Projections['reference'] {
  const { advisor } = assessment;
  const name = statusReference(advisor);
  const point = assessment.equilibria().pointOf(name);
  const amounts = (level: number): { spawningOutput: number; landings: number } => ({
    spawningOutput: point.get('spawningOutput', level),
    landings: point.get('landings', level),
  });
  return {
    name,
    label: labelOf(name, advisor.basis),
    fishingMortality: point.get('fishingMortality'),
    ...amounts(0),
    outcome: assessment.equilibria().find(name).outcome,
    spr: point.get('spr'),
    depletion: point.get('depletion'),
    minimumStockSize: standingsOf(assessment)[0].minimumStockSize,
    pools: advisor.model.layout.pools.map((pool, place) => ({ pool, ...amounts(1 + place) })),
  };
}

export function quotaInWords({ model }: Advisor, { measure, quotaCells }: YearPlan): string {
  const by = (fishery: number): boolean => cellsOf(model, [fishery]).some((cell) => quotaCells.includes(cell));
  return catchInWords(model, { ...measure, by });
}

function rateInWords(advisor: Advisor, { f, under }: Partial<HarvestStep>): string {
  const target = targetOf(f);
  if (target) {
    const label = labelOf(target, advisor.alternatives.get(under ?? '') ?? advisor.basis);
    return `${label.startsWith('MSY') ? 'F at ' : ''}${label}${under === undefined ? '' : ` under "${under}"`}`;
  }
  if (typeof f === 'number') return `F of ${f}`;
  if (typeof f === 'object' && 'apical' in f) return `apical F of ${f.apical}`;
  if (typeof f === 'object' && 'summed' in f) return `summed F of ${f.summed}`;
  const words = {
    none: 'no fishing',
    closed: 'scaled fleets closed',
    rebuild: 'the F that rebuilds',
    current: 'current F',
  };
  return words[f as keyof typeof words];
}

function ruleInWords(advisor: Advisor, rule: Partial<HarvestStep>): string {
  const { from, quota, times = 1, catchTimes = 1 } = rule;
  const catchWords = quota === 'rebuild' ? 'the catch that rebuilds' : `a quota of ${quota}`;
  return [
    catchTimes === 1 ? '' : `${catchTimes} × the catch at `,
    times === 1 ? '' : `${times} × `,
    quota === undefined ? rateInWords(advisor, rule) : catchWords,
    from === undefined ? '' : ` from ${from}`,
  ].join('');
}

export function changeInWords({
  from,
  fleets,
  multiplier,
  sizeLimit,
  maximumSize,
  retention,
  releaseMortality,
}: Change): string {
  const limit = (name: string, size: number): string => (size === 0 ? `no ${name}` : `a ${name} of ${size}`);
  const words = [
    multiplier !== undefined && `${multiplier} × effort`,
    sizeLimit !== undefined && limit('minimum size', sizeLimit),
    maximumSize !== undefined && limit('maximum size', maximumSize),
    retention !== undefined && `${percent(retention)} retention`,
    releaseMortality !== undefined && `${percent(releaseMortality)} release mortality`,
  ];
  return `${words.filter(Boolean).join(' and ') || 'no change'} for ${fleets.join(', ')} from ${from}`;
}

export function scenarioInWords(advisor: Advisor, scenario: Scenario): string {
  const rules = [scenario, ...(scenario.schedule ?? [])].filter(({ f, quota }) => (f ?? quota) !== undefined);
  const words = rules.slice(0, 3).map((rule) => ruleInWords(advisor, rule));
  const fishing = `${words.join(', then ') || 'current F'}${rules.length > 3 ? ', …' : ''}`;
  return scenario.description ?? [fishing, ...(scenario.changes ?? []).map(changeInWords)].join('; ');
}
