import { setFlagsFromString } from 'node:v8';

/**
 * Suits V8 to a process that is over in seconds. Call it after loading: bytecode that was stored under other flags,
 * Node's own included, is refused. V8 complains of a flag that it does not know, so each goes to the versions tried.
 */
export function tuneV8(): void {
  const version = parseInt(process.versions.v8);
  // Recording and compiling a model runs hundreds of functions for a few milliseconds each. V8 11 optimises them all, at
  // more cost than the work itself, unless it is told to wait ten times as long. Later versions have no such flag.
  if (version === 11) setFlagsFromString('--interrupt-budget=1500000');
  // The young generation takes its full size at once, and not by doubling, with a collection or more at every size.
  if (version <= 14) setFlagsFromString('--semi-space-growth-factor=64');
}
