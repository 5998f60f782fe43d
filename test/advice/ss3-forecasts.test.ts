import { expect, it } from 'vitest';
import { readSs3 } from '../../src/io/formats/ss3/index.js';
import expected from '../fixtures/ss3/expected-forecasts.json';
import { forecasts } from '../fixtures/ss3/forecasts.js';
import { memoryFiles } from '../io/ss3/compare.js';
import { expectClose } from '../models.js';
import { projected } from './advise.js';

it.each(Object.keys(forecasts))("has SS3's target and forecast for: %s", (name) => {
  const { reference, scenarios } = projected(readSs3(memoryFiles(forecasts[name])).spec);
  const [{ years }] = scenarios;
  const theirs = expected[name];
  expect(years.at(-1).year).toBe(2018);
  expectClose(
    [
      reference.spawningOutput,
      reference.fishingMortality,
      ...years.map((year) => year.spawningOutput),
      ...years.map((year) => year.yield),
    ],
    [...theirs[reference.name], ...theirs.spawn, ...theirs.catch],
    // The mix of a plus group's lengths stays that of the last fitted year, where SS3's follows the forecast.
    name.includes('mixed plus group') ? 2e-2 : 1e-3,
  );
});
