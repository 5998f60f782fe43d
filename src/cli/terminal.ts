import { formatProblem, type Problem } from '../spec/problems.js';
import { printable } from './table.js';

/** Where a command tells the user how it is going. All of it goes to standard error. */
export interface Terminal {
  /** A line that the next one replaces. Call it as often as you like: a log file gets one every few seconds. */
  progress(text: string): void;
  /** A line that stays. */
  note(text: string): void;
  /** Each warning is shown once. */
  warn(warning: string | Problem): void;
  /** Makes the first Ctrl-C abort this signal, in place of ending the process. The event loop must get a turn. */
  interruption(): AbortSignal;
}

export interface Stream {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

/** A terminal on a stream. `close` wipes the line of progress and gives Ctrl-C back. */
export function openTerminal(stream: Stream): Terminal & { close(): void } {
  const interval = stream.isTTY ? 100 : 3000;
  const controller = new AbortController();
  let shownAt = performance.now();
  let showing = false;
  let listening = false;
  const warned = new Set<string>();

  function wipe(): void {
    if (showing) stream.write('\r\x1b[K');
    showing = false;
  }

  function note(text: string): void {
    wipe();
    stream.write(`${printable(text)}\n`);
  }

  function interrupt(): void {
    note('Stopping, and keeping what is done. Ctrl-C again quits at once.');
    controller.abort();
  }

  return {
    note,
    warn(warning) {
      const text = typeof warning === 'string' ? warning : formatProblem(warning);
      if (!warned.has(text)) note(`warning: ${text}`);
      warned.add(text);
    },
    progress(text) {
      if (performance.now() - shownAt < interval) return;
      shownAt = performance.now();
      if (!stream.isTTY) return note(text);
      stream.write(`\r${printable(text).slice(0, (stream.columns || 80) - 1)}\x1b[K`);
      showing = true;
    },
    interruption() {
      if (!listening) process.once('SIGINT', interrupt);
      listening = true;
      return controller.signal;
    },
    close() {
      wipe();
      process.off('SIGINT', interrupt);
    },
  };
}
