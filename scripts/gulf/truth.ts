import type { Parameter } from '../../src/model/parameters/registry.js';
import type { Random } from '../../src/numerics/random.js';
import { regions } from './sampling.js';

/** Apical F in the east and the west, in chosen years. Its logarithm runs straight between them. */
const fishingMortality: Record<string, Record<number, [number, number]>> = {
  handline: {
    1872: [0.002, 0.0002],
    1890: [0.03, 0.001],
    1905: [0.08, 0.004],
    1945: [0.06, 0.01],
    1965: [0.16, 0.06],
    1983: [0.3, 0.2],
    1992: [0.15, 0.25],
    2003: [0.1, 0.3],
  },
  longline: { 1979: [0.02, 0.005], 1984: [0.12, 0.05], 1990: [0.05, 0.03], 2003: [0.03, 0.07] },
  recreational: { 1946: [0.02, 0.005], 1965: [0.12, 0.04], 1983: [0.45, 0.18], 1995: [0.7, 0.22], 2003: [0.55, 0.18] },
  closed_season: { 1991: [0.01, 0.02], 2003: [0.03, 0.08] },
  shrimp: { 1950: [0.05, 0.15], 1960: [0.22, 0.6], 1980: [0.28, 0.95], 2003: [0.22, 1] },
};

const catchability: Record<string, [number, number]> = {
  handline: [0.02, 0.02],
  longline: [0.05, 0.05],
  recreational: [0.05, 0.05],
  closed_season: [0.05, 0.05],
  shrimp: [0.2, 0.7],
};

/** The same in both regions, by the end of the parameter's name. */
const vulnerability: Record<string, Record<string, number>> = {
  handline: { 2: 0.25, 3: 0.75, 9: 0.55, 15: 0.3 },
  longline: { midpoint: 7, width95: 3.5 },
  recreational: { 1: 0.6, 3: 0.8, 5: 0.35, 10: 0.12 },
  closed_season: { 2: 0.3, 12: 0.6 },
  shrimp: { 2: 0.08 },
};

const others: Record<string, number> = {
  'parameters.adultVelocity': 60,
  processVariance: 0.04,
  'recruitment.east.logR0': Math.log(2000),
  'recruitment.west.logR0': Math.log(6000),
  'recruitment.east.alpha': 60,
  'recruitment.west.alpha': 60,
};

function smoothF(gear: string, region: number, year: number): number {
  const knots = Object.keys(fishingMortality[gear]).map(Number);
  const next = Math.max(
    1,
    knots.findIndex((knot) => knot >= year),
  );
  const [from, to] = [knots[next - 1], knots[next]].map((knot) => fishingMortality[gear][knot][region]);
  return from * (to / from) ** ((year - knots[next - 1]) / (knots[next] - knots[next - 1]));
}

/** The true value of a parameter of model 6, or nothing for a recruitment deviation, which is drawn from its process. */
export function trueValue({ name, year = NaN }: Parameter, random: Random): number | undefined {
  const [, gear, side, rest] = /^fleets\.(\w+)_(east|west)\.(.*)$/.exec(name) ?? [];
  if (!gear) return others[name];
  const region = regions.indexOf(side);
  if (rest.startsWith('selectivity')) return vulnerability[gear][rest.split('.').at(-1) ?? ''];
  if (rest.endsWith('catchability')) return catchability[gear][region];
  return Math.log(smoothF(gear, region, year) / catchability[gear][region]) + random.normal(0, 0.1);
}
