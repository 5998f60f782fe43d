import { setTimeout } from 'node:timers/promises';
import { beforeEach } from 'vitest';
import '../src/node/index.js';

// A vitest worker fails if its messages go unanswered for a minute, and it reads no answers while tests compute.
beforeEach(() => setTimeout(1));
