/** Fits of the real models from their control files, without standard errors, beside SS3's. */
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { total } from '../src/numerics/lists.js';
import {
  data,
  inCopyOf,
  isSkipped,
  middleOf,
  processorTime,
  sedar,
  timeFit,
  timeOtolith,
  timeSedarFit,
  timeSs3,
  type Cost,
} from './processes.js';

const fiveMinutes = 300;
/** SS3 is stopped a little later, as its system time counts towards the limit too. */
const ss3Limit = 330;
/** Each takes SS3 far longer, or is in a format that SS3 3.30 does not fit. */
const leftOut = /sedar52-rs|blackseabass|lingcod|-324|widow-2015/;

interface Pair {
  model: string;
  ours: Cost;
  peer?: Cost;
}

function realModels(): string[] {
  const names = readdirSync(join(data, 'real-ss3')).filter((name) =>
    existsSync(join(data, 'real-ss3', name, 'ss3-output')),
  );
  return [sedar, ...names.filter((name) => !leftOut.test(name)).map((name) => `real-ss3/${name}`)];
}

function rowOf({ model, ours, peer }: Pair): string {
  const cells = [
    model.replace('real-ss3/', ''),
    `${processorTime(ours).toFixed(2)} s`,
    `${ours.megabytes.toFixed(0)} MB`,
  ];
  cells.push(`${ours.objective.toFixed(3)}${ours.converged ? '' : ', not converged'}`);
  if (peer?.converged) {
    const above = ours.objective - peer.objective;
    cells.push(`${peer.user.toFixed(1)} s`, above.toFixed(3), (peer.user / processorTime(ours)).toFixed(1));
  } else if (peer) cells.push(`stopped at ${peer.user.toFixed(0)} s`, '', '');
  return `| ${cells.join(' | ')} |`;
}

/** Two models at a time, so that both programs always have a busy neighbour. */
async function timePairs(ss3?: string): Promise<Pair[]> {
  const waiting = realModels();
  const pairs: Pair[] = [];
  async function work(): Promise<void> {
    for (let model = waiting.shift(); model; model = waiting.shift()) {
      const peer = ss3 ? await (model === sedar ? timeSedarFit(ss3) : timeSs3(ss3, model, 'fit', ss3Limit)) : undefined;
      pairs.push({ model, peer, ours: await timeOtolith(model, ['--no-hessian']) });
      console.log(rowOf(pairs[pairs.length - 1]));
    }
  }
  console.log(`| model | otolith | its memory | its objective |${ss3 ? " SS3 | above SS3's | times as fast |" : ''}`);
  await Promise.all([work(), work()]);
  return pairs;
}

function summarise(pairs: Pair[]): void {
  const counted = pairs.filter(({ model, peer }) => peer?.converged && (model === sedar || peer.user <= fiveMinutes));
  const ratios = counted.map(({ ours, peer }) => peer!.user / processorTime(ours));
  const [mean, least, most] = [
    Math.exp(total(ratios.map(Math.log)) / ratios.length),
    Math.min(...ratios),
    Math.max(...ratios),
  ];
  console.log(
    `Over ${counted.length} models: ${mean.toFixed(1)} times as fast, from ${least.toFixed(1)} to ${most.toFixed(0)}.`,
  );
  const worse = counted.filter(({ ours, peer }) => !ours.converged || ours.objective > peer!.objective + 0.05);
  console.log(`Not converged, or over 0.05 above SS3: ${worse.map(({ model }) => model).join(', ') || 'none'}.`);
}

/** Fits of SEDAR 52 with another steepness than its 0.99, once a fit has filled the cache. None has standard errors. */
async function timeSecondFits(): Promise<void> {
  const first = processorTime(await timeOtolith(sedar, ['--no-hessian']));
  await inCopyOf(sedar, async (folder) => {
    await timeFit(folder, [], 'base');
    for (const steepness of [0.98, 0.95]) {
      writeFileSync(join(folder, 'changed.yaml'), `recruitment: { all: { steepness: ${steepness} } }\n`);
      for (const start of [[], ['--from', 'base']]) {
        const costs: Cost[] = [];
        while (costs.length < 3)
          costs.push(await timeFit(folder, ['--no-hessian', '--with', 'changed.yaml', ...start]));
        const second = middleOf(costs);
        const share = `${(processorTime(second) / first).toFixed(2)} of a first fit's time`;
        console.log(`Steepness ${steepness} ${start.join(' ')}: ${share}${second.converged ? '' : ', not converged'}.`);
      }
    }
  });
}

async function timeThorough(pairs: Pair[]): Promise<void> {
  for (const model of [sedar, 'real-ss3/sedar45-vs-330', 'real-ss3/sedar84-prsttj-yts-rw2']) {
    const cost = await inCopyOf(model, (folder) => timeFit(folder, ['--no-hessian', '--thorough']));
    const peer = pairs.find((pair) => pair.model === model)?.peer;
    const share = peer ? `, ${(processorTime(cost) / peer.user).toFixed(2)} of SS3's one fit` : '';
    console.log(`--thorough on ${model}: ${cost.objective.toFixed(3)} in ${processorTime(cost).toFixed(1)} s${share}.`);
  }
}

export default async function benchmark({ ss3 }: { ss3?: string }): Promise<void> {
  if (isSkipped()) return;
  const pairs = await timePairs(ss3);
  if (ss3) summarise(pairs);
  else console.log('For the ratios to SS3, set SS3_PATH and add --ss3.');
  await timeSecondFits();
  await timeThorough(pairs);
}
