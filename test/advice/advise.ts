import { committeeAdviceOf } from '../../src/advice/committee/advice.js';
import { projectionsOf, referencePointsOf } from '../../src/advice/index.js';
import { buildModel } from '../../src/model/model.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallFleet, smallModel, smallStock } from '../models.js';

/** A model at its starting values, as if they had been fitted. `sds` give a diagonal covariance. */
export function atStart(input: unknown, sds?: (start: number) => number) {
  const model = buildModel(parseSpec(input));
  const parameters = model.parameters.map((parameter) => ({ ...parameter, value: parameter.start }));
  const size = parameters.length;
  const covariance = sds && new Float64Array(size ** 2);
  parameters.forEach(({ start }, place) => covariance && (covariance[place * (size + 1)] = sds(start) ** 2));
  return [model, { converged: true, parameters, covariance, flatDirections: [] }] as const;
}

export const pointsOf = (input: unknown) => referencePointsOf(...atStart(input));
export const projected = (input: unknown, projections = undefined) => projectionsOf(...atStart(input), { projections });

export const advised = (input: unknown, settings = {}) =>
  committeeAdviceOf(...atStart(input), { settings, settingsName: 'a test' });

/** The years of each scenario, by its name. */
export const yearsOf = ({ scenarios }) => Object.fromEntries(scenarios.map(({ name, years }) => [name, years]));

export const atF = (effort: number, changes = {}) => smallFleet({ fishing: { method: 'effort', effort }, ...changes });

export const trawl = (effort: number, changes = {}) =>
  atF(effort, { type: 'bycatch', selectivity: { age: [1, 1, 0, 0, 0, 0] }, ...changes });

export const growth = { curve: 'von-bertalanffy', k: 0.4, asymptoticLength: 60, t0: 0, spread: { young: 0.1 } };

/** An overfished stock with two directed fleets, a size limit, and a trawl that kills young fish. */
export function mixedFishery(changes = {}) {
  return smallModel({
    stocks: { snapper: smallStock({ growth }) },
    fleets: {
      line: atF(0.4),
      sport: atF(0.2, { selectivity: 1, sizeLimit: 35, releaseMortality: 0.3 }),
      trawl: trawl(0.1),
    },
    ...changes,
  });
}

export const halves = {
  groups: { commercial: { fleets: ['line'], share: 51 }, recreational: { fleets: ['sport'], share: 49 } },
};
