import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import { loadScript } from '../../src/node/bytecode.js';
import { scratchFolder } from '../folders.js';

describe('the built script of fit', () => {
  const dist = packagePath('dist');
  const name = readdirSync(dist).find((file) => file.endsWith('.bytecode'))!;
  const [script, bytecode] = ['fit.cjs', name].map((file) => readFileSync(join(dist, file)));

  it.each([
    ['its bytecode', { [name]: bytecode }, true],
    ['no bytecode', {}, false],
    ['bytecode that is cut short', { [name]: bytecode.subarray(0, 10_000) }, false],
    ['the bytecode of another Node', { [name.replace(process.version, 'v20.0.0-other')]: bytecode }, false],
  ])('loads with %s', (_, files, fromBytecode) => {
    const folder = scratchFolder({ 'fit.cjs': script, ...files });
    expect(loadScript(pathToFileURL(join(folder, 'fit.cjs')))).toEqual({
      exports: { main: expect.any(Function) },
      fromBytecode,
    });
  });
});
