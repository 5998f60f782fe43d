// Builds dist/: the scripts, their bytecode and licence notices, the web page, the JSON Schemas, and the types unless --no-types is given.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installIfMissing, mendGlobalGitInstall, root } from './install.js';

mendGlobalGitInstall();
installIfMissing();
const { tsImport } = await import('tsx/esm/api');
const { bundle, bundleFit } = await import('./bundle.js');
const { bundleApp } = await import('./bundle-app.js');
const { licenceNotices } = await import('./licences.js');

const out = join(root, 'dist');
const [sources, page] = await Promise.all([bundle(out), bundleApp()]);
writeFileSync(join(out, 'LICENCES.txt'), licenceNotices(sources));
writeFileSync(join(out, 'app.html'), page);

const { writeBytecode } = await tsImport('../src/node/bytecode.ts', import.meta.url);
await bundleFit(join(out, 'fit.cjs'));
writeBytecode(join(out, 'fit.cjs'));

const { jsonSchemas } = await tsImport('./json-schema.ts', import.meta.url);
for (const [name, schema] of Object.entries(jsonSchemas()))
  writeFileSync(join(out, name), `${JSON.stringify(schema)}\n`);

if (!process.argv.includes('--no-types')) (await import('./types.js')).writeTypes(join(out, 'types'));
