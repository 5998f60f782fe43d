#!/usr/bin/env node
import { loadScript } from '../node/bytecode.js';
import type * as CommandLine from './main.js';
import { tuneV8 } from './tune-v8.js';

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

const args = process.argv.slice(2);
const { main } =
  args[0] === 'fit' && import.meta.url.endsWith('.js')
    ? loadScript<typeof CommandLine>(new URL('fit.cjs', import.meta.url)).exports
    : await import('./main.js');
tuneV8();
process.exitCode = await main(args);
