import type { Task } from '../diagnostics/task.js';

/** Every kind of batch. A worker loads only the one that it runs. */
export const tasks = {
  jitter: async () => (await import('../diagnostics/jitter.js')).jitterTask,
  retro: async () => (await import('../diagnostics/retro/retro.js')).retroTask,
  profile: async () => (await import('../diagnostics/profile/profile.js')).profileTask,
  bootstrap: async () => (await import('../diagnostics/simulation/bootstrap.js')).bootstrapTask,
  'warm-up': async () => (await import('../diagnostics/posterior/chains.js')).warmUpTask,
  sample: async () => (await import('../diagnostics/posterior/chains.js')).chainTask,
  sensitivity: async () => (await import('../diagnostics/sensitivity/sensitivity.js')).sensitivityTask,
  bridge: async () => (await import('../diagnostics/bridge/bridge.js')).bridgeTask,
} satisfies Record<string, () => Promise<Task<never, object>>>;

export type TaskName = keyof typeof tasks;

type Loaded<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
export type InputOf<Name extends TaskName> = Parameters<Loaded<Name>>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<ReturnType<Loaded<Name>>>>;
