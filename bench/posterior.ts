/** `sample` on the two Gulf assessments, each as a whole process. */
import { join } from 'node:path';
import type { PosteriorResult, PosteriorSpread } from '../src/diagnostics/results.js';
import { total } from '../src/numerics/lists.js';
import { inCopyOf, isSkipped, sedar, sedarFitAndHessianSeconds, timed, timeFit } from './processes.js';

/** With the defaults. Gives the processor time. */
function timeSampler(name: string, run: string): number {
  const { processor, json } = timed('sample', run);
  const { quantities, parameters, chains, draws, divergences }: PosteriorResult = JSON.parse(json);
  const worst = (entries: PosteriorSpread[]): string => {
    const rHat = Math.max(...entries.flatMap((entry) => entry.rHat ?? []));
    const size = Math.min(...entries.flatMap((entry) => entry.effectiveSize ?? []));
    return `R-hat up to ${rHat.toFixed(3)}, and ${size.toFixed(0)} effective draws or more`;
  };
  const mixed = parameters.filter(({ rHat = 1 }) => rHat < 1.05).length;
  console.log(`${name}, ${chains.length} chains of ${draws}: ${processor.toFixed(0)} s of processor time,`);
  console.log(`  ${total(chains.map(({ gradients }) => gradients))} gradients, ${divergences} divergences`);
  console.log(`  quantities: ${worst(quantities)}`);
  console.log(`  parameters: ${worst(parameters)}. R-hat is under 1.05 for ${mixed} of ${parameters.length}`);
  return processor;
}

export default async function benchmark({ ss3 }: { ss3?: string }): Promise<void> {
  if (isSkipped()) return;
  const peer = ss3 === undefined ? undefined : sedarFitAndHessianSeconds(ss3);
  const timeOn = (model: string): Promise<number> =>
    inCopyOf(model, async (folder) => {
      await timeFit(folder, []);
      return timeSampler(model, join(folder, 'run'));
    });
  await timeOn('vermilion-snapper');
  const [ours, theirs] = [await timeOn(sedar), await peer];
  if (theirs)
    console.log(
      `That is ${(ours / theirs).toFixed(2)} of the ${theirs.toFixed(0)} s of SS3's fit with standard errors.`,
    );
}
