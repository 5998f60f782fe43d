/** The script of every thread. One that the page starts does its jobs, and one that a thread starts helps that. */
import { useProcessors } from '../../batch/processors.js';
import { InputError, type Problem } from '../../spec/problems.js';
import { tooLarge, useCommandLine, type FromThread, type ToThread } from '../messages.js';
import { applyChanges, takeChanges } from './files.js';
import { help, webProcessors, type ToHelper } from './helpers.js';

const send = (message: FromThread): void => postMessage(message);

let stopper = new AbortController();
let onPainted: (picture?: Uint8Array) => void = () => {};

function paint(svg: string, scale: number): Promise<Uint8Array> {
  send({ kind: 'paint', svg, scale });
  return new Promise((resolve, reject) => {
    onPainted = (picture) =>
      picture
        ? resolve(picture)
        : reject(new InputError('This browser cannot draw figures for Word. Save the report as HTML.'));
  });
}

function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof InputError) return error.problems;
  const words = error instanceof Error ? error.message : String(error);
  if (/memory|allocat|invalid (typed )?(array|string) length/i.test(words))
    return [{ message: `${tooLarge} ${useCommandLine}` }];
  return [{ message: `This is a fault in otolith itself: ${words}` }];
}

async function work({ name, input, changes }: ToThread & { kind: 'job' }): Promise<void> {
  stopper = new AbortController();
  applyChanges(changes);
  const context = {
    signal: stopper.signal,
    paint,
    onProgress: (progress: unknown) => send({ kind: 'progress', progress }),
  };
  try {
    const { doJob } = await import('./jobs.js');
    send({ kind: 'done', output: await doJob(name, input, context), changes: takeChanges() });
  } catch (error) {
    send({ kind: 'done', problems: stopper.signal.aborted ? [] : problemsOf(error), changes: takeChanges() });
  }
}

onmessage = ({ data }: MessageEvent<ToThread | ToHelper>) => {
  if (data.kind === 'script') useProcessors(webProcessors(data.script));
  else if (data.kind === 'job') void work(data);
  else if (data.kind === 'stop') stopper.abort();
  else if (data.kind === 'painted') onPainted(data.picture);
  else help(data).catch(reportError);
};
