/** The South Atlantic red snapper with standard errors, beside BAM's stated time. */
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { importModel } from '../src/index.js';
import { data, isSkipped, middleOf, processorTime, timeFit, timeSs3, type Cost } from './processes.js';

/** Processor seconds on one machine: BAM's fit of this stock with its Hessian, and SS3's of vermilion snapper. */
const baseline = { bam: 20.7, ss3: 46 };
const stock = join(data, 'bam', 'red-snapper-s73');

/** The middle one of five first fits, each in a new folder with an empty cache. */
async function timeFirstFits(fill: (folder: string) => unknown): Promise<Cost> {
  const costs: Cost[] = [];
  while (costs.length < 5) {
    const folder = mkdtempSync(join(tmpdir(), 'otolith-bench-'));
    try {
      fill(folder);
      costs.push(await timeFit(folder, []));
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  return middleOf(costs);
}

export default async function benchmark({ ss3 }: { ss3?: string }): Promise<void> {
  if (isSkipped()) return;
  const peer = ss3 ? (await timeSs3(ss3, 'vermilion-snapper', 'fit and Hessian')).user : undefined;
  const bam = (baseline.bam * (peer ?? baseline.ss3)) / baseline.ss3;
  console.log(
    peer
      ? `SS3 took ${peer.toFixed(1)} s for vermilion snapper, so BAM's ${baseline.bam} s stands for ${bam.toFixed(1)} s here.`
      : `BAM's ${bam} s is from another machine. To scale it to this one, set SS3_PATH and add --ss3.`,
  );
  const ways = {
    'the imported model': (folder: string) => importModel(stock, { out: folder }),
    "BAM's files, read and proved first": (folder: string) => {
      for (const ending of ['rdat', 'dat'])
        cpSync(join(stock, `red-snapper-s73.${ending}`), join(folder, `stock.${ending}`));
    },
  };
  console.log('| fitted from | otolith | its objective | times as fast as BAM |');
  for (const [name, fill] of Object.entries(ways)) {
    const cost = await timeFirstFits(fill);
    const objective = `${cost.objective.toFixed(3)}${cost.converged ? '' : ', not converged'}`;
    console.log(
      `| ${name} | ${processorTime(cost).toFixed(2)} s | ${objective} | ${(bam / processorTime(cost)).toFixed(1)} |`,
    );
  }
}
