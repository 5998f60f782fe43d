/** The numbers that a profile steps through or a bootstrap draws, found by the names that users give them. */
import type { Bounds } from '../numerics/sampler/unbounded.js';
import { isNumberDetails, type ModelNumber } from '../spec/number.js';
import { InputError, suggest } from '../spec/problems.js';
import { numberFinder, placedNumbers, type PlacedNumber } from '../spec/walk.js';
import type { FittedSpec } from './task.js';

/** One number, or several that move in proportion. */
export interface VariedParameter {
  name: string;
  /** In the base run. For several numbers, their median. */
  value: number;
  /** The base value of each, by its full name. */
  members: Record<string, number>;
}

/** The values of a target's numbers when it is at `value`. */
export function membersAt(target: VariedParameter, value: number): Record<string, number> {
  const at = (base: number): number => (base === target.value ? value : (base * value) / target.value);
  return Object.fromEntries(Object.entries(target.members).map(([name, base]) => [name, at(base)]));
}

const aliases: [RegExp, RegExp][] = [
  [/^(ln|log)?[_(]?r0\)?$/i, /^recruitment\..+\.logR0$/],
  [/^(h|steepness)$/i, /^recruitment\..+\.(steepness|alpha|logAlpha|mortalityRelief)$/],
  [/^sigma_?r$/i, /^recruitment\.[^.]+\.deviations\.sd$/],
];

/** The numbers to which M is proportional: a rate, the rates at age, or Lorenzen's at its reference age. */
const ofMortality = /^naturalMortality(\.(lorenzen|byAge|byClass|bySeason|blocks|value|plus|step|[\d.]+))*$/;

function ownValueOf(number: ModelNumber): number | undefined {
  return isNumberDetails(number) ? number.value : (number as number);
}

/** The number at the end of a chain of ties. */
function sourceOf(entry: PlacedNumber, find: ReturnType<typeof numberFinder>): PlacedNumber {
  const next = isNumberDetails(entry.number) && entry.number.sameAs !== undefined && find(entry.number.sameAs);
  return next ? sourceOf(next, find) : entry;
}

/** Every name that has a value, with that value in the base run. */
function valuesByName({ fit }: FittedSpec, placed: PlacedNumber[]): Map<string, number> {
  const given = placed.flatMap(({ name, number }): [string, number][] => {
    const value = ownValueOf(number);
    return value === undefined ? [] : [[name, value]];
  });
  return new Map([...given, ...fit.parameters.map(({ name, value }): [string, number] => [name, value])]);
}

function mortalityTarget(placed: PlacedNumber[], values: Map<string, number>): VariedParameter {
  const find = numberFinder(placed);
  const names = placed
    .filter(({ path }) => path[0] === 'stocks' && ofMortality.test(path.slice(2).join('.')))
    .map((entry) => sourceOf(entry, find).name);
  const members = Object.fromEntries(names.map((name) => [name, values.get(name) ?? NaN]));
  const stocksOf = (entries: PlacedNumber[]): number => new Set(entries.map(({ path }) => path[1])).size;
  const ofStocks = placed.filter(({ path }) => path[0] === 'stocks');
  const covered = ofStocks.filter(({ path }) => ofMortality.test(path.slice(2).join('.')));
  const sorted = Object.values(members).sort((a, b) => a - b);
  const value = sorted[Math.floor((sorted.length - 1) / 2)];
  if (stocksOf(covered) < stocksOf(ofStocks) || sorted.some(Number.isNaN) || !(value > 0)) {
    throw new InputError(
      '"M" needs M to be given as values, not by a table, series or curve. Name a parameter in full.',
    );
  }
  return { name: sorted.length === 1 ? names[0] : 'M', value, members };
}

/** The full names that a name may mean: itself, an alias, or the end of a full name. */
function meaningsOf(given: string, names: string[]): string[] {
  if (names.includes(given)) return [given];
  const pattern = aliases.find(([alias]) => alias.test(given))?.[1];
  const ending = `.${given.toLowerCase()}`;
  return names.filter((name) => pattern?.test(name) ?? `.${name.toLowerCase()}`.endsWith(ending));
}

/** Finds a number, fixed or estimated, by its full name, a unique end of that, or R0, steepness, sigmaR or M. */
export function findVariedParameter(assessment: FittedSpec, given: string): VariedParameter {
  const placed = placedNumbers(assessment.spec);
  const values = valuesByName(assessment, placed);
  if (/^(m|naturalMortality)$/i.test(given) && !values.has(`parameters.${given}`))
    return mortalityTarget(placed, values);

  const find = numberFinder(placed);
  const known = [...new Set([...values.keys(), ...placed.map(({ name }) => name)])];
  const meant = meaningsOf(given, known).map((name) => {
    const entry = find(name);
    return entry && !values.has(name) ? sourceOf(entry, find).name : name;
  });
  const [name, ...others] = new Set(meant);
  if (name === undefined) {
    const usual = ['R0', 'steepness', 'M', 'sigmaR'];
    const hint = usual.includes(given) ? '' : suggest(given, [...usual, ...known]);
    throw new InputError(`The model has no parameter called "${given}".${hint}`);
  }
  if (others.length > 0) {
    const listed = [name, ...others].slice(0, 8).join(', ');
    throw new InputError(`"${given}" could be ${listed}${others.length > 7 ? ', …' : ''}. Name one in full.`);
  }
  const value = values.get(name);
  if (value === undefined) {
    throw new InputError(`"${name}" is a series, with no one value. Give it a \`times\`, and name that.`);
  }
  return { name, value, members: { [name]: value } };
}

/** The values of a target at which each of its numbers is within its bounds as a parameter. */
export function boundsOf(target: VariedParameter, parameters: readonly (Bounds & { name: string })[]): Bounds {
  const limits = parameters.flatMap(({ name, lower, upper }) => {
    const base = target.members[name];
    if (base === undefined || (base === 0 && target.value !== 0)) return [];
    const ratio = base === target.value ? 1 : target.value / base;
    return [[lower * ratio, upper * ratio].sort((a, b) => a - b)];
  });
  return {
    lower: Math.max(...limits.map(([lower]) => lower)),
    upper: Math.min(...limits.map(([, upper]) => upper)),
  };
}
