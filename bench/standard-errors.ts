/** Fits of the two Gulf assessments with standard errors, beside SS3's. */
import { isSkipped, processorTime, sedar, sedarFitAndHessianSeconds, timeOtolith, timeSs3 } from './processes.js';

export default async function benchmark({ ss3 }: { ss3?: string }): Promise<void> {
  if (isSkipped()) return;
  for (const model of [sedar, 'vermilion-snapper']) {
    const ours = await timeOtolith(model, []);
    const seconds = processorTime(ours);
    console.log(`${model}: ${seconds.toFixed(2)} s, ${ours.wall.toFixed(2)} s wall, ${ours.megabytes.toFixed(0)} MB`);
    if (!ss3) continue;
    const peer =
      model === sedar ? await sedarFitAndHessianSeconds(ss3) : (await timeSs3(ss3, model, 'fit and Hessian')).user;
    console.log(`  SS3 takes ${peer.toFixed(0)} s, which is ${(peer / seconds).toFixed(0)} times as long.`);
  }
}
