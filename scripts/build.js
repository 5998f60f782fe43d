import { fileURLToPath } from 'node:url';
import { join } from 'node:path';
import { bundle } from './bundle.js';

const root = fileURLToPath(new URL('..', import.meta.url));
await bundle(root, join(root, 'dist'));
