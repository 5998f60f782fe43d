import { writeFileSync } from 'node:fs';
import { modelKeysPage } from './model-keys.js';

writeFileSync(new URL('../docs/model-keys.md', import.meta.url), modelKeysPage());
