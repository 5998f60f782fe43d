import { execFileSync } from 'node:child_process';
import { simulateData } from '../src/diagnostics/simulation/simulate.js';
import { range } from '../src/numerics/lists.js';
import { randomStream } from '../src/numerics/random.js';
import { parseSpec } from '../src/spec/parse.js';
import type { Spec } from '../src/spec/spec.js';

/** A model that is quick to fit, with simulated data: log R0, and a deviation of selectivity for each year and age. */
export function manyParameters(years: number, ages: number): Spec {
  const byAge = (value: (age: number) => number): number[] => range(1, ages).map(value);
  const rows = range(1, years).map((year) => ({ fleet: 'trawl', year }));
  const template = parseSpec({
    formatVersion: 1,
    units: { numbers: 'thousands', weight: 'kg' },
    years: { first: 1, last: years },
    ages: { first: 1, last: ages },
    stocks: { fish: { naturalMortality: 1 / ages, weight: byAge(Math.sqrt), fecundity: { age: byAge(Math.log) } } },
    recruitment: { fish: { curve: 'beverton-holt', logR0: { value: 8, phase: 1 }, alpha: 20 } },
    fleets: {
      trawl: {
        fishing: { method: 'effort', catchability: 1 / ages, effort: 1 },
        selectivity: { age: byAge(() => 1), ageDeviations: { sd: 0.2 } },
      },
    },
    data: {
      catches: rows.map((row) => ({ ...row, unit: 'weight', value: 1, sd: 0.1 })),
      ageCompositions: rows.map((row) => ({ ...row, sampleSize: 1000, bins: range(1, ages), counts: byAge(() => 1) })),
    },
  });
  return simulateData(template, { random: randomStream(1) }).spec;
}

export interface Peak {
  /** A fit has converged with a covariance, or a batch is complete. */
  isDone: boolean;
  /** The most memory that was resident. */
  bytes: number;
  /** Of processor time. */
  seconds: number;
}

/** Runs a function of the built library in a process of its own. */
export function peakOf(command: string, path: string, options: object): Peak {
  const script = `
    const library = await import(${JSON.stringify(new URL('../dist/index.js', import.meta.url))});
    const { fit, complete } = await library.${command}(...${JSON.stringify([path, options])});
    const isDone = complete ?? (fit.converged && fit.covariance !== undefined);
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    console.log(JSON.stringify({ isDone, bytes: 1024 * maxRSS, seconds: (userCPUTime + systemCPUTime) / 1e6 }));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));
}
