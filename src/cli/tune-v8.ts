import { setFlagsFromString } from 'node:v8';

/**
 * Suits V8 to a process that is over in seconds. Call it after loading: bytecode that was stored under other flags,
 * Node's own included, is refused. V8 complains of a flag that it does not know, so a version after 14 gets none.
 */
export function tuneV8(): void {
  const { v8 } = process.versions;
  const major = parseInt(v8);
  if (major > 14) return;
  // The young generation takes its full size at once, and not by doubling, with a collection or more at every size.
  setFlagsFromString('--semi-space-growth-factor=64');
  // Recording and compiling a model runs hundreds of functions for a few milliseconds each. V8 optimises them all, at
  // more cost than the work itself, unless it is told to wait at least ten times as long.
  if (v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=1500000');
  else if (major >= 12) setFlagsFromString('--invocation-count-for-turbofan=30000 --invocation-count-for-osr=5000');
}
