import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeEach } from 'vitest';
import '../src/node/index.js';

// The built program caches what it compiles, and the user's own cache is left alone.
process.env.OTOLITH_CACHE = join(tmpdir(), 'otolith-test-cache');

// A vitest worker fails if its messages go unanswered for a minute, and it reads no answers while tests compute.
beforeEach(() => setTimeout(1));
