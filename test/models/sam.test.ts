import { expect, it } from 'vitest';
import { reportedF, spawningOutput } from '../../src/model/history/totals.js';
import { buildModel, traceModel } from '../../src/model/model.js';
import { total } from '../../src/numerics/lists.js';
import { parseSpec } from '../../src/spec/parse.js';
import { constant, knownValues } from '../../src/tensor/index.js';
import { expectClose } from '../models.js';
import { describeShared } from '../shared.js';
import { fleetName, samAnswers, samEstimates, samModel, samStocks } from './sam.js';

const halfLogTwoPi = Math.log(2 * Math.PI) / 2;

describeShared("SAM's stocks at SAM's states", () => {
  it.each(samStocks)('%s has the parts of its joint density, its SSB and its F', (stock) => {
    const [answers, estimates] = [samAnswers(stock), samEstimates(stock)];
    const model = buildModel(parseSpec(samModel(stock)));
    expect(model.parameters.map(({ name }) => name).sort()).toEqual(Object.keys(estimates).sort());
    expect(model.parameters.filter(({ integrated }) => integrated)).toHaveLength(
      answers.counts.logN + answers.counts.logF,
    );

    const { components, comparisons, scope, history } = traceModel(
      model,
      constant(model.parameters.map(({ name }) => estimates[name])),
    );
    const part = (...names) =>
      total(components.flatMap(({ name, value }) => (names.includes(name) ? knownValues(value)![0] : [])));
    const later = 1 - 1 / answers.years.length;
    const { fishingProcess, numbersProcess, observationsByFleet } = answers.jointParts;
    expect(part('fleets.fishery.fishing.deviations') + later * answers.counts.logF * halfLogTwoPi).toBeCloseTo(
      fishingProcess,
      6,
    );
    expect(part('stock', 'stocks.stock.survivalDeviations') + later * answers.counts.logN * halfLogTwoPi).toBeCloseTo(
      numbersProcess,
      6,
    );

    // SAM's states put each missing observation on its prediction, where it has the density 1 / (σ·√2π).
    const { fleet: fleets, age: ages, logObserved } = answers.observations;
    model.datasets.forEach(({ table, rows }, fleet) => {
      const sdAt = (age) =>
        knownValues(comparisons[fleet].sd!)![rows.findIndex((row) => model.spec.data[table][row]['age'] === age)];
      const constants = logObserved.map((value, row) =>
        fleets[row] === fleet + 1 ? halfLogTwoPi + (value === null ? Math.log(sdAt(ages[row])) : 0) : 0,
      );
      expect(part(fleetName(fleet)) + total(constants)).toBeCloseTo(observationsByFleet[fleet], 6);
    });
    expectClose(knownValues(spawningOutput(scope, history))!, answers.ssb.value, 1e-9);
    expectClose(knownValues(reportedF(scope, history))!, answers.fbar.value, 1e-9);
  });
});
