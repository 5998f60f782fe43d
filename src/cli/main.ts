import { Command, CommanderError, Option } from 'commander';
import { version } from '../io/files/package.js';
import { formatJson } from '../io/json.js';
import { useRunWarnings } from '../io/run/warnings.js';
import { withWorkbooks } from '../io/workbook/workbooks.js';
import { formatProblem, InputError, type Problem } from '../spec/problems.js';
import type { CommandDefinition, Outcome } from './command.js';
import { commands } from './commands.js';
import type { Flag } from './options.js';
import { printable } from './table.js';
import { openTerminal, type Stream, type Terminal } from './terminal.js';
import '../node/index.js';

const exitStatus = { done: 0, notConverged: 1, badInput: 2, fault: 70 };
const problemsShown = 100;

const overview = `
Examples:
  otolith init snapper
  otolith fit snapper --out runs/snapper
  otolith fit path/to/ss3-folder --out runs/base
  otolith fit --help

Exit status: 0 done, 1 ran but did not converge, 2 bad input.`;

function optionOf(key: string, { placeholder, description, required }: Flag<unknown>): Option {
  const name = key.replace(/[A-Z]/g, '-$&').toLowerCase();
  const option = new Option(`--${name}${placeholder ? ` <${placeholder}>` : ''}`, description);
  // Commander would take `--no-hessian` for the opposite of a `--hessian`.
  option.negate = false;
  return option.makeOptionMandatory(required === true);
}

/** Gives a command its arguments, flags and help. `act` gets their values by the keys of the definition. */
function declare(command: Command, definition: CommandDefinition, act: (values: never) => Promise<void>): void {
  const values: Record<string, unknown> = {};
  const names = Object.entries(definition.arguments).map(([name, description]) => {
    command.argument(name.endsWith('?') ? `[${name.slice(0, -1)}]` : `<${name}>`, description);
    return name.replace(/(\.\.\.)?\??$/, '');
  });
  for (const [key, flag] of Object.entries(definition.options)) {
    const option = optionOf(key, flag);
    values[key] = flag.absent;
    command.addOption(option.argParser((given) => (values[key] = flag.read(given, values[key]))));
  }
  command
    .description([command.summary(), definition.description].filter(Boolean).join('\n\n'))
    .option('--json', 'Print the result as JSON.')
    .addHelpText('after', `\nExamples:\n${definition.examples.map((example) => `  ${example}`).join('\n')}`)
    .action(() => {
      names.forEach((name, place) => (values[name] = command.processedArgs[place]));
      return act(values as never);
    });
}

/** Reads the arguments and runs the command that they name. */
async function dispatch(args: string[], streams: Streams, terminal: Terminal): Promise<Outcome | undefined> {
  const program = new Command('otolith')
    .description('A fish stock assessment engine: seasonal, spatial and age-structured.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => streams.stdout.write(text), writeErr: (text) => streams.stderr.write(text) })
    .addHelpText('after', overview);
  const chosen = args[0] === 'help' ? args[1] : args[0];
  let outcome: Outcome | undefined;
  for (const [name, { summary, hidden, load }] of Object.entries(commands)) {
    const command = program.command(name, { hidden }).summary(summary);
    if (name !== chosen) continue;
    const { default: definition } = await load();
    command.showHelpAfterError(`Run "otolith ${name} --help" for its options and an example.`);
    declare(
      command,
      definition,
      async (values) => void (outcome = await withWorkbooks(() => definition.run(values, terminal))),
    );
  }
  await program.parseAsync(args, { from: 'user' });
  return outcome;
}

function problemsText(problems: readonly Problem[]): string {
  const lines = problems.slice(0, problemsShown).map(formatProblem);
  if (problems.length > problemsShown) lines.push(`${problems.length} problems in all. --json lists every one.`);
  return lines.join('\n');
}

export interface Streams {
  stdout: Stream;
  stderr: Stream;
}

/** Runs one command line, and gives its exit status. */
export async function main(args: string[], streams: Streams = process): Promise<number> {
  const terminal = openTerminal(streams.stderr);
  useRunWarnings(terminal.warn);
  const json = args.includes('--json');
  try {
    const outcome = await dispatch(args, streams, terminal).finally(terminal.close);
    if (outcome) streams.stdout.write(json ? formatJson(outcome.json) : `${printable(outcome.text.trimEnd())}\n`);
    return outcome?.converged === false ? exitStatus.notConverged : exitStatus.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? exitStatus.done : exitStatus.badInput;
    if (error instanceof InputError) {
      terminal.note(problemsText(error.problems));
      if (json) streams.stdout.write(formatJson({ problems: error.problems }));
      return exitStatus.badInput;
    }
    const detail = process.env.OTOLITH_DEBUG && error instanceof Error ? error.stack : String(error);
    terminal.note(`otolith ${version} failed through a fault of its own. OTOLITH_DEBUG=1 shows where.\n${detail}`);
    return exitStatus.fault;
  }
}
