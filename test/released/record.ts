// Stores the names of a release: tsx test/released/record.ts CHECKOUT test/fixtures/released/COMMIT.json
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { namesIn } from './names.js';
import { shapesOf } from './shapes.js';

const [checkout, file] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), 'otolith-'));
const lines = [];
for (const [kind, find] of Object.entries(namesIn(resolve(checkout), scratch))) {
  lines.push(`${JSON.stringify(kind)}:${JSON.stringify(shapesOf(await find()))}`);
}
writeFileSync(file, `{\n${lines.join(',\n')}\n}\n`, { flag: 'wx' });
rmSync(scratch, { recursive: true });
