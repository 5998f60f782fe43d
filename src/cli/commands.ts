import type { CommandDefinition } from './command.js';

export interface CommandEntry {
  summary: string;
  /** Only the chosen command is loaded, so that start-up stays quick. */
  load(): Promise<{ default: CommandDefinition }>;
  /** For one that only other commands start. */
  hidden?: boolean;
}

/** Every command, in the order of `otolith --help`. */
export const commands: Record<string, CommandEntry> = {
  // Models
  init: { summary: 'Write a small commented model to start from.', load: () => import('./models/init.js') },
  import: {
    summary: 'Write an SS3 or BAM model as a model file and CSV tables.',
    load: () => import('./models/import.js'),
  },
  update: { summary: 'Roll a model forward to the last year of new data.', load: () => import('./models/update.js') },
  examples: { summary: 'List or copy the bundled examples.', load: () => import('./models/examples.js') },
  check: { summary: 'Find every problem in a model and its data.', load: () => import('./models/check.js') },
  fit: { summary: 'Fit a model, and write its run folder.', load: () => import('./models/fit.js') },
  simulate: { summary: 'Draw a data set from a model or a run.', load: () => import('./models/simulate.js') },

  // Advice
  advise: {
    summary: 'Give benchmarks, status, OFL and ABC in the table that a committee expects.',
    load: () => import('./advice/advise.js'),
  },
  refpoints: {
    summary: 'Find MSY, other reference points, and stock status.',
    load: () => import('./advice/refpoints.js'),
  },
  project: { summary: 'Project scenarios, rebuilding and catch limits.', load: () => import('./advice/project.js') },

  // Diagnostics
  residuals: {
    summary: 'Test the residuals, and find Francis weights.',
    load: () => import('./diagnostics/residuals.js'),
  },
  jitter: { summary: 'Refit from scattered starts.', load: () => import('./diagnostics/jitter.js') },
  retro: {
    summary: "Refit without the last years, for Mohn's rho and MASE.",
    load: () => import('./diagnostics/retro.js'),
  },
  profile: { summary: 'Profile the objective over any parameter.', load: () => import('./diagnostics/profile.js') },
  bootstrap: { summary: 'Refit to data simulated from a run.', load: () => import('./diagnostics/bootstrap.js') },
  sample: { summary: 'Draw from the posterior.', load: () => import('./diagnostics/sample.js') },
  compare: { summary: 'Set runs side by side.', load: () => import('./diagnostics/compare.js') },
  sensitivity: {
    summary: 'Refit under other assumptions, with status and limits for each.',
    load: () => import('./diagnostics/alternatives/sensitivity.js'),
  },
  bridge: {
    summary: 'Fit the steps from one model to the next, and find what changed the advice.',
    load: () => import('./diagnostics/alternatives/bridge.js'),
  },
  replicates: {
    summary: 'Run some replicates of a batch.',
    load: () => import('./diagnostics/replicates.js'),
    hidden: true,
  },

  // Reports
  report: { summary: "Write a run's report, as a web page or for Word.", load: () => import('./report.js') },
  app: { summary: 'Write otolith as one web page, with nothing to install.', load: () => import('./app.js') },
  export: { summary: 'Write a run in the form that another program takes.', load: () => import('./export.js') },

  // Stand-alone analyses
  juveniles: {
    summary: 'Follow eggs to recruits through density dependence and bycatch.',
    load: () => import('./studies/juveniles.js'),
  },
  bycatch: {
    summary: 'Find the yield lost to bycatch, under benthic and reef limitation.',
    load: () => import('./studies/bycatch.js'),
  },
  compensation: {
    summary: 'Refit with early, throughout and late density dependence.',
    load: () => import('./studies/compensation.js'),
  },
  discards: {
    summary: 'Find what discards cost, and the best size limit.',
    load: () => import('./studies/discards.js'),
  },
};
