/** The page's end of a thread. */
import { InputError } from '../../spec/problems.js';
import { tooLarge, useCommandLine, type FromThread, type ToThread } from '../messages.js';
import type { InputOf, JobName, OutputOf, ProgressOf } from '../thread/jobs.js';
import { apply, changesFor, type Files } from './files.js';

/** The text that the page holds under a name. */
export const held = (name: string): string =>
  (document.getElementById(name) as HTMLTemplateElement).content.textContent ?? '';

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place);
  return bytes;
}

let script: Promise<Blob> | undefined;

function threadScript(): Promise<Blob> {
  const text = (): ReadableStream =>
    new Blob([bytesOf(held('thread'))]).stream().pipeThrough(new DecompressionStream('gzip'));
  return (script ??= new Response(text(), { headers: { 'Content-Type': 'text/javascript' } }).blob());
}

async function paint(svg: string, scale: number): Promise<Uint8Array> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(image.width * scale), Math.round(image.height * scale));
  canvas.getContext('2d', { willReadFrequently: true })?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

export interface JobOptions<Name extends JobName> {
  /** The folders that the job reads. */
  reads?: string[];
  onProgress?(progress: ProgressOf<Name>): void;
}

/** Does one job after another. A job that fails throws an `InputError`, which has no problems if it was stopped. */
export class Thread {
  private worker?: Worker;
  private copy: Files = new Map();
  private last: Promise<unknown> = Promise.resolve();
  private stops = 0;
  private fail?: (error: InputError) => void;

  /** What it writes is kept only if it is the `writer`. */
  constructor(private readonly role: 'writer' | 'reader') {}

  run<Name extends JobName>(name: Name, input: InputOf<Name>, options: JobOptions<Name> = {}): Promise<OutputOf<Name>> {
    const { stops } = this;
    const result = this.last.then(() =>
      stops === this.stops ? this.start(name, input, options) : Promise.reject(new InputError([])),
    );
    this.last = result.catch(() => {});
    return result;
  }

  /** Asks the job under way to stop when it can, and drops those that wait. */
  stop(): void {
    this.stops++;
    this.send({ kind: 'stop' });
  }

  /** Ends the job under way at once, with all that it has done. */
  end(error = new InputError([])): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.copy = new Map();
    this.fail?.(error);
  }

  private send(message: ToThread): void {
    this.worker?.postMessage(message);
  }

  private async start<Name extends JobName>(
    name: Name,
    input: InputOf<Name>,
    { reads = [], onProgress }: JobOptions<Name>,
  ): Promise<OutputOf<Name>> {
    const blob = await threadScript();
    if (!this.worker) {
      this.worker = new Worker(URL.createObjectURL(blob));
      this.send({ kind: 'script', script: blob });
    }
    const { worker } = this;
    return new Promise((resolve, reject) => {
      this.fail = reject;
      worker.onerror = ({ message = '' }) =>
        this.end(
          new InputError(
            /memory/i.test(message)
              ? `${tooLarge} ${useCommandLine}`
              : `The browser stopped otolith's thread. ${message}`,
          ),
        );
      worker.onmessage = async ({ data }: MessageEvent<FromThread>) => {
        if (data.kind === 'progress') return onProgress?.(data.progress as ProgressOf<Name>);
        if (data.kind === 'paint')
          return this.send({ kind: 'painted', picture: await paint(data.svg, data.scale).catch(() => undefined) });
        apply(data.changes, this.copy);
        if (this.role === 'writer') apply(data.changes);
        if (data.problems) reject(new InputError(data.problems));
        else resolve(data.output as OutputOf<Name>);
      };
      this.send({ kind: 'job', name, input, changes: changesFor(this.copy, reads) });
    });
  }
}

/** Fits, and all else that writes. */
export const writer = new Thread('writer');
/** Draws the report, which may take seconds. */
export const reporter = new Thread('reader');
/** Draws what must follow a search or a control. */
export const sketcher = new Thread('reader');

/** Gives a function that runs `work` soon. Calls that come while it runs lead to one more run, so it never falls behind. */
export function latest(work: () => Promise<void>): () => void {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    for (isRunning = true; isWanted;) {
      isWanted = false;
      await work().catch(reportError);
    }
    isRunning = false;
  };
}

export function problemsOf(error: unknown): InputError['problems'] {
  return error instanceof InputError ? error.problems : [{ message: String(error) }];
}
