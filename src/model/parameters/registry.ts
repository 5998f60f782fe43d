import { range } from '../../numerics/lists.js';
import {
  isEstimated,
  isNumberDetails,
  type Deviations,
  type Estimation,
  type NumberDetails,
} from '../../spec/number.js';
import type { DeviationPeriod } from '../../spec/recruitment.js';
import { gridsOf, type Grid } from '../../spec/grids.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { isRecruitWalk, periodsOf } from '../../spec/states.js';
import { numberFinder, placedNumbers, type PlacedNumber } from '../../spec/walk.js';
import { rateTimes, type Fishery } from './fisheries.js';
import type { Inputs } from './inputs.js';
import type { Layout } from './layout.js';
import { lastFreeYear, numberStatesOf, type NumberStates, type Seed } from './states.js';
import { domainOf } from '../../spec/domains.js';

/** See docs/files.md. */
const mostParameters = 100_000;

/** One estimated number. */
export interface Parameter {
  /** Its path in the model file, then the year and season if it is one of a series. */
  name: string;
  /** What the model file says that it is called besides, such as another program's name for it. */
  label?: string;
  role: 'number' | 'deviation' | 'fishing-rate';
  start: number;
  /** Infinite where there is no bound. */
  lower: number;
  upper: number;
  phase: number;
  /** The scale on which to search. A `log` parameter is positive, and a `lower` of 0 is no bound to it. */
  scale: 'linear' | 'log';
  year?: number;
  /** From 1. */
  season?: number;
  /** For a fishing rate. */
  fleet?: string;
  /** Whether it is a random effect, which the fit integrates out. */
  integrated?: boolean;
}

/** The values that one entry of the spec owns. They have an `offset` in the parameter vector if they are estimated. */
export interface Holding {
  start: number[];
  offset?: number;
}

export interface Registry {
  parameters: Parameter[];
  /** By the spec's own object: a number, its deviations, a period of recruitment deviations, or a fishery. */
  holdings: Map<object, Holding>;
  /** Every number in object form. */
  numbers: (PlacedNumber & { number: NumberDetails })[];
  find(name: string): PlacedNumber | undefined;
  /** Each pool's periods of deviations. */
  periods: DeviationPeriod[][];
  /** Deviations by year and bin, by their settings. */
  grids: Map<object, Grid>;
  /** The numbers at age that are parameters. */
  states: NumberStates[];
}

export function deviationYears({ years }: Spec, { from, to }: Pick<Deviations, 'from' | 'to'>): number[] {
  return range(from ?? years.first, to ?? years.last);
}

/** A label, with the fields in braces filled in. */
function labelled(label: string | undefined, fields: Record<string, number> = {}): Pick<Parameter, 'label'> {
  return label === undefined
    ? {}
    : { label: label.replaceAll(/\{(\w+)\}/g, (whole, key) => `${fields[key] ?? whole}`) };
}

/** A habitat and a cohort are named where there are several. */
function stateParameters(spec: Spec, layout: Layout, states: NumberStates): Parameter[] {
  const { stock, cohort, habitat, years, ages, starts, grid } = states;
  const where = [
    ...(layout.habitats.length > 1 ? [layout.habitats[habitat]] : []),
    ...(layout.cohorts.length > 1 ? [`cohort-${cohort + 1}`] : []),
  ];
  const name = ['stocks', layout.stocks[stock], 'logNumbers', ...where].join('.');
  const isIntegrated = grid ? grid.settings.integrated : spec.initial.numbers === 'integrated';
  return years.flatMap((year, row) =>
    ages.map((age, column) => ({
      name: `${name}.${year}.${age}`,
      role: 'deviation',
      start: starts[row * ages.length + column],
      ...{ lower: -Infinity, upper: Infinity, phase: grid?.settings.phase ?? 1, scale: 'linear', year },
      ...(isIntegrated && { integrated: true }),
    })),
  );
}

/** Finds every number that the fit may change, and gives it a place in one vector. */
export function registryOf(
  spec: Spec,
  { inputs, fisheries, layout, seed }: { inputs: Inputs; fisheries: Fishery[]; layout: Layout; seed?: Seed },
): Registry {
  const parameters: Parameter[] = [];
  const holdings = new Map<object, Holding>();

  function hold(owner: object, estimated: boolean, entries: Parameter[]): void {
    if (estimated && parameters.length + entries.length > mostParameters) {
      throw new InputError(
        `The limit is ${mostParameters.toLocaleString('en')} parameters, and the model passes it at ${entries[mostParameters - parameters.length].name}. Estimate fewer.`,
      );
    }
    holdings.set(owner, {
      start: entries.map(({ start }) => start),
      offset: estimated ? parameters.length : undefined,
    });
    if (estimated) parameters.push(...entries);
  }

  function yearlyDeviations(
    name: string,
    settings: Estimation &
      Pick<Deviations, 'from' | 'to' | 'values' | 'integrated'> &
      Pick<DeviationPeriod, 'initialLabel'>,
  ): Parameter[] {
    const { values, min = -Infinity, max = Infinity, phase = 1 } = settings;
    return deviationYears(spec, settings).map((year): Parameter => {
      const start = values === undefined ? 0 : (inputs.listed(values, year) ?? 0);
      const age = spec.years.first - year;
      return {
        name: `${name}.${year}`,
        ...labelled((age > 0 && settings.initialLabel) || settings.label, { year, age }),
        role: 'deviation',
        start,
        lower: min,
        upper: max,
        phase,
        scale: 'linear',
        year,
        ...(settings.integrated && { integrated: true }),
      };
    });
  }

  const placed = placedNumbers(spec);
  const numbers = placed.filter((entry): entry is Registry['numbers'][number] => isNumberDetails(entry.number));
  for (const entry of numbers) {
    const { number, name } = entry;
    if (number.value !== undefined) {
      const { value: start, phase = 1 } = number;
      hold(number, isEstimated(number), [
        { name, ...labelled(number.label), role: 'number', start, phase, ...domainOf(spec, entry) },
      ]);
    }
    const { deviations } = number;
    if (deviations) hold(deviations, deviations.estimate ?? true, yearlyDeviations(`${name}.deviations`, deviations));
  }

  const periods = Object.entries(spec.recruitment).map(([name, pool]) =>
    periodsOf(spec, pool.deviations).map((period) => {
      const { phase = pool.deviations?.phase, estimate = pool.deviations?.estimate ?? true } = period;
      const isLevel = isRecruitWalk(spec, pool);
      const path = `recruitment.${name}.${isLevel ? 'logRecruits' : 'deviations'}`;
      const entries = yearlyDeviations(path, { ...pool.deviations, ...period, phase });
      for (const entry of entries) {
        if (isLevel) entry.start = seed?.logRecruits ?? 0;
        if (entry.year! > lastFreeYear({ spec, layout }, pool)) continue;
        if (spec.initial.numbers === 'integrated') entry.integrated = true;
        else delete entry.integrated;
      }
      hold(period, estimate, entries);
      return period;
    }),
  );

  const grids = new Map<object, Grid>(gridsOf(spec).map((grid) => [grid.settings, grid]));
  for (const { settings, name, path, years, bins, of } of grids.values()) {
    const { fishing } = spec.fleets[path[1]];
    const logF = of === 'fishing' && fishing?.method === 'random-walk' ? Math.log(fishing.start) : undefined;
    const { values, min: lower = -Infinity, max: upper = Infinity, phase = 1, estimate = true } = settings;
    const common = { role: 'deviation', lower, upper, phase, scale: 'linear' } as const;
    const entries = years.flatMap((year) =>
      bins.map((bin, place): Parameter => ({
        name: `${logF === undefined ? name : `fleets.${path[1]}.fishing.logF`}.${year}.${bin}`,
        ...labelled(settings.label, { year, bin }),
        start: logF ?? values?.[year]?.[place] ?? 0,
        ...common,
        year,
        ...(settings.integrated && { integrated: true }),
      })),
    );
    hold(settings, estimate, entries);
  }

  const states = seed?.numbers ? numberStatesOf({ spec, layout }, seed.numbers) : [];
  for (const own of states) hold(own, true, stateParameters(spec, layout, own));

  for (const fishery of fisheries) {
    const { fishing, name: fleet } = fishery;
    if (fishing.method !== 'parameters') continue;
    const entries = rateTimes(fishery).map((time): Parameter => {
      const year = spec.years.first + time.year;
      const season = time.season === undefined ? undefined : time.season + 1;
      const listed = fishing.values === undefined ? undefined : inputs.listed(fishing.values, year, time.season);
      const name = `fleets.${fleet}.fishing.${year}${season === undefined ? '' : `.${season}`}`;
      const limits = { lower: 0, upper: fishing.max, phase: fishing.phase ?? 1, scale: 'log' as const };
      const label = labelled(fishing.label, { year, season: season ?? 1 });
      return { name, ...label, role: 'fishing-rate', start: listed ?? fishing.start, ...limits, year, season, fleet };
    });
    hold(fishery, fishing.estimate ?? true, entries);
  }

  return { parameters, holdings, numbers, find: numberFinder(placed), periods, grids, states };
}
