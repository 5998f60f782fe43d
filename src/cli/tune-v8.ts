import { setFlagsFromString } from 'node:v8';

// Recording and compiling a model runs hundreds of functions for a few milliseconds each. V8 11 optimises them all, at
// more cost than the work itself, unless it is told to wait ten times as long. Later versions have no such flag.
if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=1500000');
