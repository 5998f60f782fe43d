import type { Flag } from './options.js';
import type { Terminal } from './terminal.js';

/** What a command hands back for standard output. */
export interface Outcome {
  /** For `--json`. */
  json: unknown;
  /** For people. */
  text: string;
  /** `false` gives exit status 1. */
  converged?: boolean;
}

type BareName<Name> = Name extends `${infer Bare}${'...' | '?'}` ? BareName<Bare> : Name;

/** `run` is needed, `folder?` may be left out, `runs...` takes one or more, and `more...?` any number. */
type ArgumentValues<Names> = {
  [Name in keyof Names as BareName<Name>]: Name extends `${string}...${string}`
    ? string[]
    : Name extends `${string}?`
      ? string | undefined
      : string;
};

type FlagValues<Flags> = { [Key in keyof Flags]: Flags[Key] extends Flag<infer Value> ? Value : never };

/** One command of the command line. It gets `--json` and `--help` without asking. */
export interface CommandDefinition<Names = Record<string, string>, Flags = Record<string, Flag<unknown>>> {
  /** For its `--help`, below the summary in commands.ts. */
  description?: string;
  /** The description of each, in order. */
  arguments: Names;
  options: Flags;
  /** Whole command lines. */
  examples: [string, ...string[]];
  run(values: ArgumentValues<Names> & FlagValues<Flags>, terminal: Terminal): Outcome | Promise<Outcome>;
}

/** Declares a command, so that `run` gets typed values. A command's file exports this as its default. */
export function command<Names extends Record<string, string>, Flags extends Record<string, Flag<unknown>>>(
  definition: CommandDefinition<Names, Flags>,
): CommandDefinition {
  return definition as unknown as CommandDefinition;
}
