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

  // Advice

  // Diagnostics

  // Reports

  // Stand-alone analyses
  juveniles: {
    summary: 'Follow eggs to recruits through density dependence and bycatch.',
    load: () => import('./juveniles.js'),
  },
};
