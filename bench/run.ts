import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

/** Every other file here whose default export is a function is a benchmark. */
const benchmarks = new Map<string, (options: { ss3?: string }) => Promise<void>>();
for (const file of readdirSync(new URL('.', import.meta.url)).filter(
  (name) => name.endsWith('.ts') && name !== 'run.ts',
)) {
  const { default: benchmark } = await import(new URL(file, import.meta.url).href);
  if (typeof benchmark === 'function') benchmarks.set(file.slice(0, -3), benchmark);
}

const { values, positionals } = parseArgs({ options: { ss3: { type: 'boolean' } }, allowPositionals: true });
const unknown = positionals.find((name) => !benchmarks.has(name));
if (unknown || (values.ss3 && !process.env.SS3_PATH)) {
  console.error(`Usage: npm run bench -- [${[...benchmarks.keys()].join('|')} ...] [--ss3]`);
  console.error('--ss3 runs Stock Synthesis too, from the path in SS3_PATH. That takes most of an hour.');
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of positionals.length > 0 ? positionals : benchmarks.keys()) {
  console.log(`\n## ${name}`);
  await benchmarks.get(name)?.({ ss3: values.ss3 ? process.env.SS3_PATH : undefined });
}
