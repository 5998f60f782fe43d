/** The tables that a Scientific and Statistical Committee expects, as plain rows for the console and the report. */
import { percent, spawningName } from '../reference-points/describe.js';
import type { Projections, Standing, StatusNumbers } from '../results.js';
import { span } from './assumptions.js';
import type { Advice, AdvisedScenario, AdvisedYear, CatchLimits } from './results.js';

/** A year is text, so that it is not written as an amount. */
export type Row = [heading: string, value: number | string | undefined][];

export interface CommitteeTable {
  title: string;
  caption?: string;
  rows: Row[];
}

const yearsShown = 10;

const benchmarksInWords = (benchmarks: 'base' | 'own'): string => (benchmarks === 'own' ? 'its own' : 'the base');

/** Columns that no row fills are left out. */
function filled(rows: Row[]): Row[] {
  return rows.map((row) => row.filter((_, column) => rows.some((other) => other[column][1] !== undefined)));
}

function statusTable(advice: Advice, answer: (fact: boolean) => string): CommitteeTable {
  const { benchmark, status, lifeHistory, units, areas = [] } = advice;
  const ssb = spawningName(units);
  const row = (quantity: string, value: number | string | undefined, error?: number): Row => [
    ['Quantity', quantity],
    ['Value', value],
    ['SE', error],
  ];
  const ofStatus = (quantity: string, key: keyof StatusNumbers): Row =>
    row(quantity, status[key], status.standardErrors?.[key]);
  const ofYield = (unit: string, key: 'tonnes' | 'pounds', per = 1): Row => {
    const error = benchmark[key].standardErrors?.yield;
    return row(`Equilibrium yield (${unit})`, benchmark[key].yield / per, error && error / per);
  };
  const several = lifeHistory.length > 1;
  return {
    title: 'Benchmarks and status',
    caption: `On the base benchmarks${several ? ', for all stocks together' : ''}. ${ssb === 'SSB' ? ssb : 'Spawning output'} is in ${units.spawn}.`,
    rows: filled([
      ...lifeHistory.flatMap(({ pool, naturalMortality, steepness }) => [
        row(`M of spawners${several ? `, ${pool}` : ''}`, naturalMortality),
        row(`Steepness${several ? `, ${pool}` : ''}`, steepness),
      ]),
      row('MSY or its proxy', benchmark.label),
      row('SPR at the MFMT', benchmark.spr),
      ofStatus('MFMT', 'threshold'),
      ofStatus(`F current, ${span(status.years)}`, 'fishingMortality'),
      ofStatus('F current / MFMT', 'fRatio'),
      row('Overfishing', answer(status.overfishing)),
      ofStatus(`Target ${ssb}`, 'target'),
      ofStatus('MSST', 'minimumStockSize'),
      ofStatus(`Current ${ssb}, ${status.year}`, 'spawningOutput'),
      ofStatus(`Current ${ssb} / target`, 'targetRatio'),
      ofStatus(`Current ${ssb} / MSST`, 'minimumRatio'),
      row('Overfished', answer(status.overfished)),
      ...areas.map(({ area, depletion }) => row(`Current / unfished ${ssb}, ${area}`, depletion)),
      ofYield('tonnes', 'tonnes'),
      ofYield('million lb', 'pounds', 1e6),
    ]),
  };
}

/** The status over the replicates of a bootstrap. It has no rows unless the stochastic runs start from those. */
export function replicatesTable({ stochastic, units }: Pick<Projections, 'stochastic' | 'units'>): CommitteeTable {
  const title = 'Status over the bootstrap replicates';
  if (!stochastic?.status) return { title, rows: [] };
  const { replicates, intervals, probability } = stochastic.status;
  const ssb = spawningName(units);
  const labels: Record<keyof StatusNumbers, string> = {
    ...{ threshold: 'MFMT', fishingMortality: 'F current', fRatio: 'F current / MFMT', target: `Target ${ssb}` },
    ...{ minimumStockSize: 'MSST', spawningOutput: `Current ${ssb}` },
    ...{ targetRatio: `Current ${ssb} / target`, minimumRatio: `Current ${ssb} / MSST` },
  };
  const [low, high] = [-1, 1].map((side) => percent((1 + side * stochastic.interval) / 2));
  return {
    title,
    caption: `Each of the ${replicates} has its own inputs and benchmarks. The probability of overfishing is ${probability.overfishing.toFixed(3)}, and that of being overfished ${probability.overfished.toFixed(3)}.`,
    rows: Object.entries(labels).map(([key, label]): Row => {
      const { lower, median, upper } = intervals[key as keyof StatusNumbers] ?? {};
      return [
        ['Quantity', label],
        [low, lower],
        ['Median', median],
        [high, upper],
      ];
    }),
  };
}

/** Each stock at the one F that sets them all, and at the F that meets its own target. */
export function stocksTable(
  { status, units }: Pick<Advice, 'status' | 'units'>,
  answer: (fact: boolean) => string,
): CommitteeTable {
  const ssb = spawningName(units);
  const row = (stock: string, benchmarks: string, standing: Standing & { spr?: number }): Row => [
    ['Stock', stock],
    ['Benchmarks', benchmarks],
    ['Its SPR there', standing.spr],
    ['F current / MFMT', standing.fRatio],
    ['Overfishing', answer(standing.overfishing)],
    [`${ssb} / target`, standing.targetRatio],
    [`${ssb} / MSST`, standing.minimumRatio],
    ['Overfished', answer(standing.overfished)],
  ];
  return {
    title: 'Status of each stock',
    caption:
      'One F sets all stocks, so each has another SPR there. Its own target is the F at which it alone meets the benchmark.',
    rows: (status.pools.length > 1 ? status.pools : []).flatMap(({ own, ...pool }) => [
      row(pool.pool, 'one F for all', pool),
      ...(own ? [row(pool.pool, `its own target${own.outcome === 'reached' ? '' : ` (${own.outcome})`}`, own)] : []),
    ]),
  };
}

function limitCells(limits: CatchLimits): Row {
  const units = [
    ['tonnes', 'Tonnes', 1],
    ['million lb', 'Pounds', 1e6],
    ['1000 fish', 'Numbers', 1e3],
  ] as const;
  return units.flatMap(([unit, key, per]): Row => [
    [`OFL (${unit})`, limits[`ofl${key}`] / per],
    [`ABC (${unit})`, limits[`abc${key}`] / per],
  ]);
}

function limitTables({ scenarios: [base], units }: Advice): CommitteeTable[] {
  const open = base.years.filter(({ interim }) => !interim);
  const years = (open.length > 0 ? open : base.years).slice(0, yearsShown);
  const isMixed = years.some(({ benchmarks }) => benchmarks !== years[0].benchmarks);
  const leading = ({ year, benchmarks }: AdvisedYear): Row => [
    ['Year', String(year)],
    ['Benchmarks', isMixed ? benchmarks : undefined],
  ];
  const interim = years[0] === base.years[0] ? '' : ` The catches before ${years[0].year} are taken as settled.`;
  const caption = `Scenario "${base.name}": ${base.description}.${isMixed ? '' : ` On ${benchmarksInWords(years[0].benchmarks)} benchmarks.`}`;
  return [
    {
      title: 'OFL and ABC',
      caption: `${caption}${interim} The OFL is that if the scenario's rule is followed, and ${spawningName(units)} is that once the rule is cut to the ABC. A given F or quota is not cut.`,
      rows: filled(
        years.map((year) => [
          ...leading(year),
          ...limitCells(year),
          [`${spawningName(units)} / target`, year.targetRatio],
        ]),
      ),
    },
    {
      title: 'OFL and ABC by sector',
      caption,
      rows: filled(
        (years[0].sectors.length > 1 ? years.slice(0, yearsShown / 2) : []).flatMap((year) =>
          year.sectors.map((sector): Row => [...leading(year), ['Sector', sector.sector], ...limitCells(sector)]),
        ),
      ),
    },
  ];
}

/** A row for each scenario or request, in the first year whose limits can be set. */
export function scenarioRows({ firstLimitYear, units, projections }: Advice, scenarios: AdvisedScenario[]): Row[] {
  const limitsOf = ({ years }: AdvisedScenario): AdvisedYear =>
    years.find(({ year }) => year === firstLimitYear) ?? years[0];
  const sectors = new Set(scenarios.flatMap((scenario) => limitsOf(scenario).sectors.map(({ sector }) => sector)));
  return filled(
    scenarios.map((scenario): Row => {
      const { name, request, status, years, rebuildYear, rebuildProbability } = scenario;
      const limits = limitsOf(scenario);
      return [
        ['Scenario', request ? undefined : name],
        ['Allocation', request?.allocation],
        ['Size limit', request?.sizeLimit],
        ['Bycatch effort', request?.bycatchEffort],
        ['Recruitment', request?.recruitment],
        [
          'Benchmarks',
          scenario.benchmarks === limits.benchmarks
            ? scenario.benchmarks
            : `${limits.benchmarks}, later ${scenario.benchmarks}`,
        ],
        ['MFMT', status.threshold],
        [`${spawningName(units)} / MSST`, status.minimumRatio],
        ['OFL', limits.oflPounds / 1e6],
        ['ABC', limits.abcPounds / 1e6],
        ...[...(sectors.size > 1 ? sectors : [])].map((name): Row[number] => {
          const own = limits.sectors.find(({ sector }) => sector === name);
          return [`ABC ${name}`, own && own.abcPounds / 1e6];
        }),
        ['Yield', request ? undefined : (units.pounds * limits.yield) / 1e6],
        ['At target from', String(rebuildYear ?? `after ${years[years.length - 1].year}`)],
        [`P(rebuilt) in ${projections.rebuilding.by}`, rebuildProbability?.toFixed(2)],
      ];
    }),
  );
}

/** `answer` words a status, which may be in doubt. Tables with no rows are left out. */
export function committeeTables(advice: Advice, answer: (fact: boolean) => string): CommitteeTable[] {
  const { scenarios, firstLimitYear, projections } = advice;
  const runs = projections.stochastic?.runs;
  const odds = runs
    ? ` Probabilities are over ${runs} runs, with a Monte Carlo error of up to ${(0.5 / Math.sqrt(runs)).toFixed(2)}.`
    : '';
  const caption = `Catches are those of ${firstLimitYear}, in millions of pounds. Each row's rule is cut to its ABC, unless it is a given F or quota, and rebuilds to the target of its benchmarks.${odds}`;
  return [
    statusTable(advice, answer),
    replicatesTable(projections),
    stocksTable(advice, answer),
    ...limitTables(advice),
    {
      title: 'Scenarios',
      caption,
      rows: scenarioRows(
        advice,
        scenarios.filter(({ request }) => !request),
      ),
    },
    {
      title: "The council's requests",
      caption,
      rows: scenarioRows(
        advice,
        scenarios.filter(({ request }) => request),
      ),
    },
  ].filter(({ rows }) => rows.length > 0);
}
