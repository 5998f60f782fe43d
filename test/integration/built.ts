import { spawn } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import { scratchFolder } from '../folders.js';

/** Starts the built command in a process of its own. */
export function startOtolith(args: string[], env = process.env) {
  const child = spawn(process.execPath, [packagePath('dist', 'otolith.js'), ...args], { env });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return { child, output, ended };
}

export const runOtolith = (args: string[], env = process.env) => startOtolith(args, env).ended;

export function copyOf(run: string, name = 'run') {
  const copy = join(scratchFolder(), name);
  cpSync(run, copy, { recursive: true });
  return copy;
}

export const until = (test) => vi.waitUntil(test, { timeout: 120_000, interval: 10 });
