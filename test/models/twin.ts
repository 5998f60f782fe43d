import { readFileSync } from 'node:fs';
import { loadModel } from '../../src/io/model/read.js';
import { parseSpec } from '../../src/spec/parse.js';
import { sharedPath } from '../shared-path.js';

const overlays = {
  iid: [],
  ar1: ['ar1.yaml'],
  ar1Stationary: ['ar1.yaml', 'ar1-stationary.yaml'],
  fewAges: ['few-ages.yaml'],
  noAges: ['no-ages.yaml'],
};
export const twinVariants = Object.keys(overlays);
export const twinPath = (name: string) => sharedPath('data', 'state-space', 'twin', name);
export const twinAnswers = (variant: string) =>
  JSON.parse(readFileSync(twinPath('answers.json'), 'utf8')).variants[variant];

/** The simulated stock that has a twin in TMB, with its recruitment deviations integrated out. */
export function twinModel(variant: string, deviations = {}) {
  const { spec } = loadModel(twinPath('model.yaml'), { overlays: overlays[variant].map(twinPath) });
  Object.assign(spec.recruitment.stock.deviations, { integrated: true, ...deviations });
  return parseSpec(spec);
}

const same = { natural: (x) => x, slope: () => 1 };
const logged = { natural: Math.exp, slope: Math.exp };
const counterparts = {
  logR0: ['recruitment.stock.logR0', same],
  logQ: ['fleets.survey.observations.index.logCatchability', same],
  fleetMidpoint: ['fleets.fleet.selectivity.age.midpoint', same],
  fleetSlope: ['fleets.fleet.selectivity.age.slope', same],
  surveyMidpoint: ['fleets.survey.selectivity.age.midpoint', same],
  surveySlope: ['fleets.survey.selectivity.age.slope', same],
  logSd: ['recruitment.stock.deviations.sd', logged],
  atanhRho: ['recruitment.stock.deviations.correlation', { natural: Math.tanh, slope: (x) => 1 - Math.tanh(x) ** 2 }],
  logF: ['fleets.fleet.fishing', logged, 1],
  deviation: ['recruitment.stock.deviations', same, 2],
};

/** TMB's parameters under our names, each with its natural value, its slope against TMB's, and its entry in another table. */
export function inOurTerms(parameters, beside = {}) {
  return new Map(
    Object.entries(counterparts).flatMap(([key, [name, { natural, slope }, firstYear]]) =>
      [parameters[key]]
        .flat()
        .map((x, i) => [
          firstYear ? `${name}.${firstYear + i}` : name,
          { value: natural(x), slope: slope(x), beside: [beside[key]].flat()[i] },
        ]),
    ),
  );
}

/** What our marginal objective leaves out. It has no ½·log 2π for the 29 deviations, in their density or their integral. */
export const twinConstant = ({ constants }) =>
  constants.normal + constants.multinomial - (29 / 2) * Math.log(2 * Math.PI);
