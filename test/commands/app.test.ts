import { strToU8, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { unzip } from '../../src/io/files/archive.js';
import { packagePath } from '../../src/io/files/package.js';
import { filesIn, otolith, scratchFolder } from '../folders.js';

describe('app', () => {
  it('writes a page of under 5 MB, and again with a run inside', async () => {
    const [out, run] = [join(scratchFolder(), 'page.html'), packagePath('test/fixtures/version-2/run')];
    expect(await otolith('app', '--out', out)).toMatchObject({ status: 0, stdout: expect.stringContaining(out) });
    expect(readFileSync(out).length).toBeLessThan(5e6);
    await otolith('app', run, '--out', out);
    const [, held] = /<template id="run">(.*?)</.exec(readFileSync(out, 'utf8'));
    const files = unzip(Buffer.from(held, 'base64'), 'run.zip');
    expect([...files.keys()].sort()).toEqual(Object.keys(filesIn(run)).map((name) => `run/${name}`));
    expect(Buffer.from(files.get('run/covariance.bin'))).toEqual(readFileSync(join(run, 'covariance.bin')));
  });

  it("leaves a user's own file alone", async () => {
    const folder = scratchFolder({ 'notes.html': 'Mine' });
    const refused = await otolith('app', '--out', join(folder, 'notes.html'));
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('left alone') });
    expect(filesIn(folder)).toEqual({ 'notes.html': 'Mine' });
  });
});

describe('a zip', () => {
  const text = strToU8('fleet,year,value\nvideo,2001,1.5\n');

  it("may have Windows's backslashes, and entries for its folders", () => {
    expect([...unzip(zipSync({ 'a/': new Uint8Array(), 'a\\b.csv': text, './a/c..csv': text }), 'z').keys()]).toEqual([
      'a/b.csv',
      'a/c..csv',
    ]);
  });

  it.each(['../b.csv', 'a/../../b.csv', 'a\\..\\..\\b.csv', '/b.csv', 'C:\\b.csv'])(
    'is refused for the path %s',
    (path) => {
      expect(() => unzip(zipSync({ 'a.csv': text, [path]: text }), 'z')).toThrow('a path that leaves it');
    },
  );

  it('is refused if a digit has changed, if it is cut short, or if it says that it is too large', () => {
    const zip = Buffer.from(zipSync({ 'a.csv': text }, { level: 0 }));
    expect(() => unzip(Buffer.from(zip).fill('7', zip.indexOf('1.5'), zip.indexOf('1.5') + 1), 'z')).toThrow('damaged');
    expect(() => unzip(zip.subarray(0, 50), 'z')).toThrow('damaged');
    zip.writeUInt32LE(2 ** 30, zip.indexOf('PK\x01\x02') + 24);
    expect(() => unzip(zip, 'z')).toThrow('256 MB');
  });
});
