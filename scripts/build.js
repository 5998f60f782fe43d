// Builds dist/: the scripts, their licence notices and the JSON Schemas, and unless --no-types is given, the types.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installIfMissing, mendGlobalGitInstall, root } from './install.js';

mendGlobalGitInstall();
installIfMissing();
const { tsImport } = await import('tsx/esm/api');
const { bundle } = await import('./bundle.js');
const { licenceNotices } = await import('./licences.js');

const out = join(root, 'dist');
writeFileSync(join(out, 'LICENCES.txt'), licenceNotices(await bundle(out)));

const { jsonSchemas } = await tsImport('./json-schema.ts', import.meta.url);
for (const [name, schema] of Object.entries(jsonSchemas()))
  writeFileSync(join(out, name), `${JSON.stringify(schema)}\n`);

if (!process.argv.includes('--no-types')) (await import('./types.js')).writeTypes(join(out, 'types'));
