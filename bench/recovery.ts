import { mean, median, quantile } from 'simple-statistics';
import { recover } from './recovery-model.js';

const replicates = 200;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** The bias of estimates, and the coverage of their intervals, over simulated data sets of a two-stock model. */
export default async function benchmark(): Promise<void> {
  const { converged, byQuantity } = await recover(replicates);
  console.log(`${converged} of ${replicates} fits converged. ± is one Monte Carlo standard error.`);
  for (const [name, { errors, covered }] of Object.entries(byQuantity)) {
    // The sample quantiles one binomial sd either side of the middle.
    const step = 0.5 / Math.sqrt(replicates);
    const medianError = (quantile(errors, 0.5 + step) - quantile(errors, 0.5 - step)) / 2;
    const coverage = mean(covered.map(Number));
    const coverageError = Math.sqrt((coverage * (1 - coverage)) / replicates);
    console.log(
      `  ${name}: median error ${percent(median(errors))} ± ${percent(medianError)}, 95% intervals cover ${percent(coverage)} ± ${percent(coverageError)}`,
    );
  }
}
