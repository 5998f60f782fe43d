import { readdirSync } from 'node:fs';
import { createContext, runInContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { fit, project, refpoints } from '../../src/index.js';
import { packagePath } from '../../src/io/files/package.js';
import { filesIn, scratchFolder } from '../folders.js';
import { blankPainter, readDocument } from '../report/documents.js';

/** The page's script with every command in it. For a browser, the bundler fails on any module of Node's. */
async function pageScript() {
  const commands = readdirSync(packagePath('src/commands'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const imports = commands.map((name) => `import ${JSON.stringify(`./src/commands/${name}`)};`);
  const { outputFiles } = await build({
    stdin: { contents: `${imports.join('')} export * from './test/commands/page.ts';`, resolveDir: packagePath() },
    bundle: true,
    platform: 'browser',
    globalName: 'page',
    write: false,
  });
  return outputFiles[0].text;
}

/** The language, and some of what a Web Worker has. It has no `process`, `Buffer` or `require`. */
function workerScope() {
  const standard = { TextEncoder, TextDecoder, atob, btoa, performance, setTimeout, structuredClone, console };
  const scope = createContext(standard);
  runInContext('globalThis.self = globalThis; globalThis.WorkerGlobalScope = class {};', scope);
  return scope;
}

it('a fit, its advice, a batch and its report run in memory without Node, and give what they give on disk', async () => {
  const model = Object.entries(filesIn(packagePath('models/starter')));
  const { assess } = runInContext(`${await pageScript()}; page`, workerScope());
  model.push(['text.md', '# Discussion\n\nIt ends in {{last-year}}.']);
  const files = Object.fromEntries(model.map(([name, text]) => [`snapper/${name}`, text]));
  const { written, refusal, word } = await assess(files, blankPainter);

  const run = await fit('example:starter', { out: scratchFolder() });
  await refpoints(run);
  await project(run);
  const onDisk = filesIn(run.path);
  for (const name of Object.keys(onDisk).filter((name) => /^[\w-]+\.csv$/.test(name))) {
    expect(written[name], name).toBe(onDisk[name]);
  }
  const { inputHash, inputs, objective } = run.results;
  expect(JSON.parse(written['results.json'])).toMatchObject({ converged: true, inputHash, inputs, objective });
  expect(JSON.parse(written['refpoints.json']).msy).toEqual(run.readJson('refpoints.json').msy);
  expect(written['jitter.csv']).toContain(String(objective).slice(0, 6));
  expect(written['report.html']).toMatch(/<svg[^]*MSY[^]*<\/html>/);
  expect(readDocument(word).paragraphs('Normal')).toContain(`It ends in ${run.spec.years.last}.`);
  expect(refusal).toMatch(/Slurm cannot be reached/);
});
