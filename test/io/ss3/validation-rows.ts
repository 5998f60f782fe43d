/**
 * Prints a row of docs/validation.md for each folder that has SS3's input files, and its output in `ss3-output`.
 * Differences that are over their limits follow on standard error.
 *
 *     npx tsx test/io/ss3/validation-rows.ts FOLDER...
 */
import { basename } from 'node:path';
import '../../../src/node/index.js';
import { gapsOf, excesses, type Gap } from './gaps.js';

const percent = (gap?: Gap) => (!gap ? 'none' : gap.size < 1e-5 ? '<0.001%' : `${(100 * gap.size).toPrecision(1)}%`);

console.log(
  '| model | objective | spawning output | recruits | forecast spawning output | forecast catch | reference points |',
);
console.log(`|${' --- |'.repeat(7)}`);
for (const folder of process.argv.slice(2)) {
  const name = basename(folder);
  try {
    const gaps = gapsOf(folder);
    const { objective, spawn, recruits, forecastSpawn, forecastCatch, points, failedSearches } = gaps;
    const note = failedSearches.length > 0 ? ` (SS3's search failed for ${failedSearches.join(', ')})` : '';
    const cells = [spawn, recruits, forecastSpawn, forecastCatch, points].map(percent);
    console.log(`| ${name} | ${objective.size.toExponential(0)} | ${cells.join(' | ')}${note} |`);
    for (const excess of excesses(gaps)) console.error(`${name}: ${excess}`);
  } catch (error) {
    console.error(`${name}: ${String(error).split('\n')[0]}`);
    process.exitCode = 1;
  }
}
